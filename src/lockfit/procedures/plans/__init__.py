"""One module per procedure: `(part, settings) -> steps`."""

from collections.abc import Callable

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.steps import Plan, Settings
from lockfit.procedures.plans.installation import installation
from lockfit.procedures.plans.removal import removal

PROCEDURES: dict[str, Callable[[Part, Settings], Plan]] = {
    "installation": installation,
    "removal": removal,
}


def make_plan(procedure: str, part: Part, settings: Settings) -> Plan:
    return PROCEDURES[procedure](part, settings)
