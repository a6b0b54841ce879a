"""Screens named as `folder.module:function` and loaded on first use, which keeps the launch quick."""

from collections.abc import Awaitable, Callable
from importlib import import_module


def destination(name: str) -> Callable[..., Awaitable[None]]:
    """A coroutine function whose first argument is the page it is called from."""
    module, function = name.split(":")
    found: Callable[..., Awaitable[None]] = getattr(import_module(f"lockfit.assistant.tui.screens.{module}"), function)
    return found
