"""Views along the shaft, from the wrench; and the two signs, for steps that are about the machine."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.drawings.shapes import (
    Dot,
    Drawing,
    Label,
    Look,
    Shape,
    StraightLine,
    box,
    disc,
    note,
    on_circle,
)

_CENTRE, _OUTSIDE, _BOLT_CIRCLE, _BORE = (10.5, 4.5), 4.5, 3.5, 2.45
_RIM = _CENTRE[0] + 2 * _OUTSIDE
_UNCOUNTED = 12


def screws(words: str, part: Part) -> Drawing:
    if part.family == "nut":
        return _nut(words)
    return _face(*_ring(), *_screws(int(part.number("screws") or _UNCOUNTED), picked=True), *note(_RIM, 4.5, words))


def _nut(words: str) -> Drawing:
    slots = [box("air", x, y, x + 3, y + 1) for x, y in ((9, 0), (9, 8), (0, 4), (18, 4))]
    return _face(*_ring("head", picked=True), *slots, *note(_RIM, 3.5, words))


def slit() -> Drawing:
    first, *others = _screws(8)
    one = [Dot(first.at, True), *note(first.at[0] + 2, 1.5, "screw_1", 7), Label((23, 3.5), "clockwise")]
    cut: list[Shape] = [
        box("air", 10, 0, 11, 2.1),
        StraightLine((10.5, 4), (10.5, 2)),
        Label(_CENTRE, "slit", "centre", True),
    ]
    return _face(*_ring(name=False), *cut, *others, *one, Label((23, 7.5), "holes_vary"))


def jacking_holes(words: str) -> Drawing:
    """Three stand for however many the part has, and wherever they are."""
    holes = [Dot(on_circle(_CENTRE, _BOLT_CIRCLE, 1 / 4 + number / 3), True) for number in range(3)]
    others = [Dot(on_circle(_CENTRE, _BOLT_CIRCLE, 1 / 4 + number / 12)) for number in range(12) if number % 4]
    return _face(*_ring(), *others, *holes, *note(_RIM - 1, 4.5, words, 4), Label((23.5, 1.5), "holes_vary"))


def outside_diameter(look: Look, name: str, *, hollow: bool = False) -> Drawing:
    """Arrows from outside, as a micrometer's jaws close."""
    body = [disc(look, _CENTRE, 3.5, True), *([disc("air", _CENTRE, 2.2)] if hollow else [])]
    jaws = [((0, 4.5), (3.5, 4.5)), ((21, 4.5), (17.5, 4.5)), ((10.5, 0), (10.5, 1)), ((10.5, 9), (10.5, 8))]
    return _face(*body, *(StraightLine(*jaw) for jaw in jaws), *_two_directions(name))


def inside_diameter(look: Look, name: str) -> Drawing:
    across = [StraightLine((4, 4.5), (17, 4.5), 2), StraightLine((10.5, 1.2), (10.5, 7.8), 2)]
    body = [disc(look, _CENTRE, _OUTSIDE, True), disc("air", _CENTRE, 3.3)]
    return _face(*body, *across, *_two_directions(name))


def padlock() -> Drawing:
    shackle = [disc("inner", (10, 3), 3), disc("air", (10, 3), 2)]
    lock: list[Shape] = [box("head", 2, 3, 18, 9, True), disc("air", (10, 5.3), 0.9), box("air", 9, 5.5, 11, 8)]
    return Drawing((*shackle, *lock, Label((22, 3.5), "lock_out", picked=True)), "sign", 9)


def tag(words: str) -> Drawing:
    card: list[Shape] = [
        box("head", 7, 1, 35, 7, True),
        disc("air", (10, 3.5), 0.7),
        StraightLine((3, 3.5), (10, 3.5), 0),
    ]
    return Drawing((*card, Label((23, 3.5), words, "centre")), "sign", 8)


def _face(*shapes: Shape) -> Drawing:
    return Drawing(shapes, "face", 9)


def _ring(look: Look = "outer", *, picked: bool = False, name: bool = True) -> list[Shape]:
    named = [Label(_CENTRE, "shaft", "centre")] if name else []
    return [disc(look, _CENTRE, _OUTSIDE, picked), disc("shaft", _CENTRE, _BORE), *named]


def _screws(count: int, *, picked: bool = False) -> list[Dot]:
    """Placed as on the tightening screen: screw 1 right of the top, the rest clockwise."""
    return [Dot(on_circle(_CENTRE, _BOLT_CIRCLE, (number + 0.5) / count), picked) for number in range(count)]


def _two_directions(name: str) -> list[Shape]:
    return [Label((23, 1.5), name), Label((23, 3.5), "two_directions", picked=True)]
