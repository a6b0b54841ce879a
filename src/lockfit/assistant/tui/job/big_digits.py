"""Solid digits, five rows high or more, to be read from a metre away."""

from textual.content import Content
from textual.widget import Widget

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
    ".": (" ", " ", " ", " ", "#"),
    ":": (" ", "#", " ", "#", " "),
}
_SCALES = ((4, 2), (2, 1), (1, 1))
"""Columns and rows to a dot, largest first."""


class BigDigits(Widget):
    def __init__(self, digits: str = "", *, id: str | None = None, centred: bool = False) -> None:
        super().__init__(id=id)
        self.digits, self._centred = digits, centred

    def show(self, digits: str) -> None:
        if digits != self.digits:
            self.digits = digits
            self.refresh()

    def render(self) -> Content:
        dots = [" ".join(_FONT[digit][row] for digit in self.digits) for row in range(5)]
        width, height = self.size
        scale = next(((x, y) for x, y in _SCALES if x * len(dots[0]) <= width and y * 5 <= height), None)
        if scale is None:
            return Content(self.digits)  # a number with its end cut off would be a wrong number
        across, down = scale
        margin = " " * ((width - across * len(dots[0])) // 2 if self._centred else 0)
        lines = [margin + "".join(("█" if dot == "#" else " ") * across for dot in row) for row in dots]
        return Content("\n".join(line for line in lines for _ in range(down)))
