"""The ring of screws, seen from the wrench: screw 1 right of the top, the rest clockwise, any slit at the top."""

import math
from collections.abc import Collection
from functools import lru_cache
from itertools import groupby
from operator import itemgetter

from rich.segment import Segment
from rich.style import Style
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from lockfit.assistant.tui.jobs.guide.big_digits import SOLID

# None is of ambiguous width, as ● ○ ◆ are: where those take two cells, they push screws from their places.
DONE, TO_DO, NEXT, LEFT_OUT, SLIT = "✓", "o", "+", "X", "|"
_MOST_FULLY_NUMBERED = 24
_REVERSE = Style(reverse=True)

Cell = tuple[int, int]
Mark = tuple[str, str]
"""A character, and what it belongs to: done, left_out, current, spoke or nothing."""


class Ring(Widget):
    COMPONENT_CLASSES = {"ring--done", "ring--current", "ring--left-out"}

    def __init__(self, count: int, slit: bool, left_out: Collection[int] = ()) -> None:
        super().__init__()
        self._count, self._slit, self._left_out = count, slit, frozenset(left_out)
        self._state: tuple[frozenset[int], tuple[int, ...], int | None] = (frozenset(), (), None)
        self._width, self._drawn, self._inks = 0, dict[Cell, Mark](), dict[str, Style]()

    def show(self, done: Collection[int], current: tuple[int, ...], following: int | None) -> None:
        if self._state == (frozenset(done), current, following):
            return
        before = self._marks() if self.size.area else {}
        self._state = (frozenset(done), current, following)
        changed = {y for (_, y), _ in before.items() ^ self._marks().items()} if before else ()
        self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def render_lines(self, crop: Region) -> list[Strip]:
        """Looks up once what every line needs."""
        current = self.get_component_rich_style("ring--current")
        self._width, self._drawn = self.size.width, self._marks()
        self._inks = {
            "": self.rich_style,
            "done": self.get_component_rich_style("ring--done"),
            "left_out": self.get_component_rich_style("ring--left-out"),
            "current": current + _REVERSE,
            "spoke": Style.from_color(current.color, current.color),
        }
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        row = groupby([self._drawn.get((x, y), (" ", "")) for x in range(self._width)], key=itemgetter(1))
        return Strip([Segment("".join([mark for mark, _ in run]), self._inks[role]) for role, run in row], self._width)

    def _marks(self) -> dict[Cell, Mark]:
        width, height = self.size
        return draw_ring(width, height, self._count, self._slit, *self._state, self._left_out)


@lru_cache(maxsize=2)
def draw_ring(
    width: int,
    height: int,
    count: int,
    slit: bool,
    done: frozenset[int],
    current: tuple[int, ...],
    following: int | None,
    left_out: frozenset[int] = frozenset(),
) -> dict[Cell, Mark]:
    """Each state has a shape of its own, and a solid hand points from the centre to each current screw."""
    places, marks = _places(width, height, count), dict[Cell, Mark]()
    for screw in current:
        for step in range(31):
            marks[_point(width, height, _angle(screw, count), step / 36)] = (SOLID, "spoke")
    if slit:
        marks |= dict.fromkeys(_slit_cells(width, height), (SLIT, ""))
    for screw, place in places.items():
        marks[place] = (DONE, "done") if screw in done else (NEXT if screw == following else TO_DO, "")
    marks |= {places[screw]: (LEFT_OUT, "left_out") for screw in left_out}
    every = 1 if count <= _MOST_FULLY_NUMBERED else 5 if count <= 50 else 10
    numbered = [screw for screw in places if screw == 1 or screw % every == 0]
    for screw in dict.fromkeys(filter(None, [*current, following, *sorted(left_out), *numbered])):
        _label(marks, places, screw, (width, height), "current" if screw in current else "")
    return marks | {places[screw]: ("◉", "current") for screw in current}


def _label(marks: dict[Cell, Mark], places: dict[int, Cell], screw: int, size: Cell, role: str) -> None:
    """Writes a screw's number just outside it, unless that would run into another mark."""
    (x, y), text = places[screw], str(screw)
    angle = _angle(screw, len(places))
    beside = (x + 2 if math.sin(angle) > 0 else x - 1 - len(text), y)
    over = (x - len(text) // 2 * (math.sin(angle) < 0), y - 1 if math.cos(angle) > 0 else y + 1)
    for left, row in (over, beside) if abs(math.cos(angle)) > 0.9 else (beside, over):
        inside = left >= 0 and left + len(text) <= size[0] and 0 <= row < size[1]
        cells = [(column, row) for column in range(left - 1, left + len(text) + 1)]
        crowded = any(marks[cell][0].isdigit() for cell in cells if cell in marks)
        if inside and not crowded and not any(cell in marks for cell in cells[1:-1]):
            marks |= {cell: (digit, role) for cell, digit in zip(cells[1:-1], text, strict=True)}
            return


@lru_cache(maxsize=4)
def _places(width: int, height: int, count: int) -> dict[int, Cell]:
    """A cell for each screw. Where two would share one, the later moves towards the centre."""
    places: dict[int, Cell] = {}
    taken = _slit_cells(width, height)
    for screw in range(1, count + 1):
        inwards = (_point(width, height, _angle(screw, count), 1 - step / 40) for step in range(40))
        places[screw] = next((cell for cell in inwards if cell not in taken), (width // 2, height // 2))
        taken.add(places[screw])
    return places


def _slit_cells(width: int, height: int) -> set[Cell]:
    top = _point(width, height, 0, 1)[1]
    return {(width // 2, y) for y in (top - 1, top, top + 1)}


def _angle(screw: int, count: int) -> float:
    return 2 * math.pi * (screw - 0.5) / count


def _point(width: int, height: int, angle: float, share: float) -> Cell:
    # A cell is about twice as high as it is wide. The margins leave room for the numbers.
    radius = max(1, min((height - 3) / 2, (width - 8) / 4.4))
    across = 2.2 * radius * share * math.sin(angle)
    column = width // 2 + (round(across) or (1 if across > 0 else -1) * (share > 0.85))
    return column, round((height - 1) / 2 - round(radius * share * math.cos(angle), 6))
