"""One module per procedure, with a function of the same name: `(part, settings) -> plan`."""

from importlib import import_module

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.steps import Plan, Settings

PROCEDURES = ("installation", "removal", "inspection", "check")


def make_plan(procedure: str, part: Part, settings: Settings) -> Plan:
    if procedure not in PROCEDURES:
        raise ValueError(procedure)
    plan: Plan = getattr(import_module(f"{__name__}.{procedure}"), procedure)(part, settings)
    return plan
