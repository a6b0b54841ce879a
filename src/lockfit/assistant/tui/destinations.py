"""Screens named as `folder.module:function` and loaded on first use, which keeps the launch quick.

Screens of different subjects also lead to one another this way, so that their modules need not import each other.
"""

from collections.abc import Awaitable, Callable
from importlib import import_module
from typing import Any


def destination(name: str) -> Callable[..., Awaitable[Any]]:
    """A coroutine function whose first argument is the page it is called from."""
    module, function = name.split(":")
    found: Callable[..., Awaitable[Any]] = getattr(import_module(f"lockfit.assistant.tui.{module}"), function)
    return found
