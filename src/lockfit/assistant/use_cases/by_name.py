"""The functions that a register's declaration names as `folder.module:function`, loaded on first use."""

from collections.abc import Callable
from importlib import import_module
from typing import Any


def use_case(name: str) -> Callable[..., Any]:
    module, function = name.split(":")
    found: Callable[..., Any] = getattr(import_module(f"lockfit.assistant.use_cases.{module}"), function)
    return found
