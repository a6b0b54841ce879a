"""A hazard is a span of steps. Every way out of the span leads through the step that makes it safe."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace

from lockfit.procedures.job.steps import Acknowledge


@dataclass(frozen=True)
class Hazard:
    name: str
    """Lists call it by the message `hazard.<name>.standing`."""
    first: str
    """The danger is there from the moment that this step is shown."""
    last: str
    """Confirming this step ends it."""
    warning: Acknowledge
    """Shown to whoever comes back into the span."""
    safe: Acknowledge
    """For any other way out than `last`."""

    def span(self, step_ids: Sequence[str]) -> Sequence[str]:
        return step_ids[step_ids.index(self.first) : step_ids.index(self.last) + 1]

    def with_frozen_words(self) -> "Hazard":
        return replace(self, warning=self.warning.with_frozen_words(), safe=self.safe.with_frozen_words())


def _oil_pressure(first: str, last: str, warning: Acknowledge) -> Hazard:
    return Hazard("oil", first, last, warning, Acknowledge("make_safe", "hazard.oil.safe", practice=True))


PUMPING_UP = _oil_pressure("pump", "release", Acknowledge("warning", "hazard.oil.warning", practice=True, danger=True))
PUMPING_APART = _oil_pressure(
    "pump_apart", "stop_pump", Acknowledge("warning", "step.danger_zone", "D.2.2.2", danger=True)
)


def hazards_of_format_1(step_ids: Collection[str]) -> tuple[Hazard, ...]:
    """Format 1 named none, but a job that it left open has the same dangers."""
    return tuple(hazard for hazard in (PUMPING_UP, PUMPING_APART) if {hazard.first, hazard.last} <= set(step_ids))
