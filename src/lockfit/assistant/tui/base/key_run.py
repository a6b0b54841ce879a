"""Characters that follow each other without a pause, and the line that they make if a device typed them."""

from dataclasses import dataclass

from lockfit.assistant.tui.base.key_types import DeviceLine, Press, Refuse
from lockfit.procedures.text.typed import normal_width
from lockfit.reports.keyboard_layouts import START_LENGTH, starts_our_code

QUIET = 0.2
"""Seconds without another character that make one stand alone."""
LONGEST_GAP = 0.5
"""Within a device's line."""
NO_FINGERS_PACE = 0.06
"""Seconds a key, on average, that no typist keeps up."""


@dataclass
class Run:
    first: float
    last: float
    count: int = 0
    text: str = ""
    in_fields: bool = False
    withheld: bool = False
    """Known to be a device's, so that none of the rest gets through."""

    @property
    def pace(self) -> float:
        return (self.last - self.first) / max(1, self.count - 1)

    @property
    def ends_at(self) -> float:
        return self.last + min(LONGEST_GAP, max(QUIET, self.pace * (3 if self.withheld else 1.7)))

    def add(self, press: Press) -> None:
        self.last, self.count, self.text = press.time, self.count + 1, self.text + press.character

    def cut_to_our_code(self) -> bool:
        """Once the run ends in the start of one of our QR codes, it is that code, and no field gets more of it."""
        start = self.text[-START_LENGTH:]
        found = starts_our_code(start) or starts_our_code(normal_width(start))
        if found:
            self.text, self.withheld = start, True
        return found

    def take_line(self) -> list[DeviceLine]:
        """The text so far as a line, if it is certainly a device's."""
        text, self.text = self.text.strip("\r\n").rstrip("\t"), ""
        if self.withheld:
            in_fields, self.in_fields = self.in_fields, False
            return [DeviceLine(text, in_fields, Refuse("device"))] if text else []
        return (
            [DeviceLine(text, True, None)] if self.in_fields and len(text) > 2 and self.pace < NO_FINGERS_PACE else []
        )
