"""Plain rings under a flange (C.1, C.3.2).

A job does not know whether its flange is bolted to the hub or to the shaft's end, so gap X is shown for both.
"""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.drawings.sections import FACE, fitted, hub, rings, shaft
from lockfit.procedures.drawings.shapes import (
    Drawing,
    Label,
    Shape,
    StraightLine,
    box,
    gap,
    moved,
    picking,
    screw,
    section,
)


def insert_rings() -> Drawing:
    pair = picking(rings(22, 30, 5), "outer", "inner")
    names = [Label((26, 4.5), "rings", "centre", picked=True), Label((36, 4.5), "spacer", "centre")]
    return section(*shaft(42), *hub(5), *pair, box("inner", 33, 6, 39, 7), *names, StraightLine((19, 6.5), (10, 6.5)))


def both_ways(*, measured: bool) -> Drawing:
    """With X picked out, or else the flange."""

    def mark(y: float) -> list[Shape]:
        return gap(10, 15, y, "X") if measured else []

    on_hub = [
        *shaft(20),
        box("hub", 0, 1, 10, 5),
        *rings(2, 8, 5),
        box("inner", 8, 6, 15, 7, not measured),
        box("inner", 15, 1, 18, 7, not measured),
        *screw(5, 18, 3.5),
        *mark(1.5),
        Label((1, 1.5), "hub"),
        Label((19, 7.5), "flange", "right"),
        Label((0, 0.5), "on_the_hub"),
    ]
    on_shaft = [
        box("shaft", 0, 6, 10, 10),
        box("hub", 0, 1, 9, 3),
        *rings(2, 8, 3),
        box("inner", 8, 4, 15, 5, not measured),
        box("inner", 15, 3, 18, 10, not measured),
        *screw(5, 18, 7.5),
        *mark(9.5),
        Label((1, 1.5), "hub"),
        Label((1, 9.5), "shaft"),
        Label((0, 0.5), "on_the_shaft"),
    ]
    return section(*on_hub, *moved(on_shaft, 22))


def flange_off(part: Part) -> Drawing:
    *joint, spacer, flange, _, _ = fitted(part)
    off = picking(moved([spacer, flange], 6), "inner")
    return section(*joint, *off, StraightLine((FACE + 10, 3.5), (FACE + 17, 3.5)), Label((FACE + 10, 1.5), "flange"))
