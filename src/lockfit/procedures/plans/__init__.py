"""The registry of procedures: every module here that has a `PROCEDURE`. Nothing else compares a procedure's name."""

from functools import cache
from importlib import import_module
from pkgutil import iter_modules

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.plans.procedure import Procedure, Work


@cache
def registry() -> dict[str, Procedure]:
    """By name, in the order of menus."""
    modules = (import_module(f"{__name__}.{module.name}") for module in iter_modules(__path__))
    found: list[Procedure] = [module.PROCEDURE for module in modules if hasattr(module, "PROCEDURE")]
    return {item.name: item for item in sorted(found, key=lambda item: (item.rank, item.name))}


def procedure_named(name: str) -> Procedure:
    if name not in registry():
        raise LockfitError("job.unknown_procedure", name=name[:40])
    return registry()[name]


def names_for(*work: Work) -> list[str]:
    """Those of the procedures that do this kind of work, as for an SQL `IN`."""
    return [name for name, procedure in registry().items() if procedure.work in work]


def usual(work: Work) -> Procedure:
    """The one that is meant where no procedure is named."""
    return registry()[names_for(work)[0]]


def make_plan(procedure: str, part: Part, settings: Settings) -> Plan:
    return procedure_named(procedure).plan(part, settings)
