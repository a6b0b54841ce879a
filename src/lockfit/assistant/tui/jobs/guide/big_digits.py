"""Solid digits, five rows high or more, to be read from a metre away."""

from functools import lru_cache
from itertools import groupby

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget

SOLID = "#"
"""Shown in its own colour on its own colour. A block character would take two cells in the Chinese classic console."""

_FONT = {
    "0": ("###", "# #", "# #", "# #", "###"),
    "1": (" # ", "## ", " # ", " # ", "###"),
    "2": ("###", "  #", "###", "#  ", "###"),
    "3": ("###", "  #", "###", "  #", "###"),
    "4": ("# #", "# #", "###", "  #", "  #"),
    "5": ("###", "#  ", "###", "  #", "###"),
    "6": ("###", "#  ", "###", "# #", "###"),
    "7": ("###", "  #", "  #", "  #", "  #"),
    "8": ("###", "# #", "###", "# #", "###"),
    "9": ("###", "# #", "###", "  #", "###"),
    "+": ("   ", " # ", "###", " # ", "   "),
    ".": (" ", " ", " ", " ", "#"),
    ":": (" ", "#", " ", "#", " "),
}
_SCALES = ((4, 2), (2, 1), (1, 1))
"""Columns and rows to a dot, largest first."""


class BigDigits(Widget):
    def __init__(self, digits: str = "", *, id: str | None = None, centred: bool = False) -> None:
        super().__init__(id=id)
        self.digits, self._centred = digits, centred
        self._area, self._paper = Size(0, 0), Style()

    def show(self, digits: str) -> None:
        if digits != self.digits:
            self.digits = digits
            self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        """Looks up once what every line needs."""
        self._area, self._paper = self.size, self.rich_style
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        (width, height), paper = self._area, self._paper
        lines = _enlarged(self.digits, width, height, self._centred)
        if not lines:
            # A number with its end or its foot cut off would be another number.
            plain = self.digits.center(width) if self._centred else self.digits
            return Strip([Segment((plain if y == 0 else "").ljust(width), paper + Style(bold=True))])
        ink = Style.from_color(paper.color, paper.color)
        runs = groupby((lines[y] if y < len(lines) else "").ljust(width))
        return Strip([Segment("".join(run), ink if dot == SOLID else paper) for dot, run in runs], width)


@lru_cache(maxsize=4)
def _enlarged(digits: str, width: int, height: int, centred: bool) -> list[str]:
    """Empty if even the smallest size does not fit."""
    dots = [" ".join(_FONT[digit][row] for digit in digits) for row in range(5)]
    across, down = next(((x, y) for x, y in _SCALES if x * len(dots[0]) <= width and y * 5 <= height), (0, 0))
    margin = " " * ((width - across * len(dots[0])) // 2 if centred else 0)
    return [margin + "".join(dot * across for dot in row) for row in dots for _ in range(down)]
