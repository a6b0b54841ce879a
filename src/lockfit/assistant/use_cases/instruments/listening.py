"""Trying a link: what it brings is shown, and nothing is stored."""

from collections.abc import Callable, Sequence

from lockfit.assistant.links.connection import Receiver, Status
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.units import quantity
from lockfit.procedures.tools.link_kinds import KINDS, Link
from lockfit.procedures.tools.reading import Fault, Reading


class Listener(Receiver):
    """Passes on each result once, and in the order in which they were made."""

    def __init__(
        self,
        on_reading: Callable[[Reading], object],
        on_status: Callable[[Status], object],
        on_warning: Callable[[Text], object],
    ) -> None:
        self._on_reading, self._on_status, self._on_warning = on_reading, on_status, on_warning
        self._held: list[Reading] = []
        self._identities: set[str] = set()

    def keep(self, readings: Sequence[Reading], bookmark: int | None) -> None:
        for reading in readings:
            if reading.identity not in self._identities:
                self._held.append(reading)
            if reading.identity:
                self._identities.add(reading.identity)

    def caught_up(self) -> None:
        held, self._held = self._held, []
        if any(reading.missed for reading in held):
            held.sort(key=lambda reading: reading.number or 0)
        for reading in held:
            self._on_reading(reading)

    def changed(self, status: Status) -> None:
        self._on_status(status)

    def warned(self, warning: Text) -> None:
        self._on_warning(warning)


def described(reading: Reading, link: Link) -> Text | str:
    if reading.fault is Fault.UNREADABLE and KINDS[link.kind].needs_pattern:
        return Text("instrument.no_match" if link.pattern else "instrument.captured", raw=reading.raw)
    if reading.fault:
        return reading.why_not()
    figure = quantity(reading.value, reading.unit)
    return Text("instrument.fetched", figure=figure) if reading.missed else figure


def status_line(tool: str, status: Status | None) -> Text:
    """An instrument that types has no status."""
    if status is None:
        return Text("instrument.status.keyboard", tool=tool)
    if status.cause:
        return Text("instrument.status.down", tool=tool, cause=status.cause)
    return Text("instrument.status.up" if status.is_up else "instrument.status.opening", tool=tool)
