"""Lockfit: an offline installation and maintenance assistant for locking assemblies (GB/T 28701-2012).

What this module exports is the public API. Each name is imported on first use, so that commands start quickly.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from lockfit.procedures.catalogue.library import Catalogue
    from lockfit.procedures.catalogue.part import Part
    from lockfit.procedures.catalogue.screw_order import cross_order
    from lockfit.procedures.errors import LockfitError
    from lockfit.procedures.selection.choice import select
    from lockfit.procedures.selection.flange import design_zj1
    from lockfit.procedures.selection.hydraulic import design_hydraulic
    from lockfit.procedures.selection.working import NoFit

__version__ = "0.3.0"

__all__ = [
    "Catalogue",
    "LockfitError",
    "NoFit",
    "Part",
    "cross_order",
    "design_hydraulic",
    "design_zj1",
    "find_part",
    "select",
]

_MODULES = {
    "Catalogue": "lockfit.procedures.catalogue.library",
    "LockfitError": "lockfit.procedures.errors",
    "NoFit": "lockfit.procedures.selection.working",
    "Part": "lockfit.procedures.catalogue.part",
    "cross_order": "lockfit.procedures.catalogue.screw_order",
    "design_hydraulic": "lockfit.procedures.selection.hydraulic",
    "design_zj1": "lockfit.procedures.selection.flange",
    "select": "lockfit.procedures.selection.choice",
}


def find_part(designation: str) -> "Part":
    """A built-in part, by its designation as people type it."""
    from lockfit.procedures.catalogue.library import Catalogue

    return Catalogue().find(designation)


def __getattr__(name: str) -> object:
    if name not in _MODULES:
        raise AttributeError(f"module 'lockfit' has no attribute {name!r}")
    return getattr(import_module(_MODULES[name]), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
