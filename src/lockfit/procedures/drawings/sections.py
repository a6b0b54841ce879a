"""Sections for the steps that several families share."""

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.drawings.joint import FACE, assembly, fitted, head_of, hollow_hub, hub, shaft
from lockfit.procedures.drawings.shapes import (
    Body,
    Drawing,
    Label,
    Shape,
    StraightLine,
    box,
    moved,
    note,
    picking,
    points_of,
    section,
)

_FILM = 0.6


def seats(words: str) -> Drawing:
    """The two faces that carry the load."""
    return section(*_bare_seats(), Label((FACE + 2, 4.5), words, picked=True))


def seats_and_part(words: str) -> Drawing:
    """B.1.2 has the assembly's own inner and outer faces treated with them."""
    body = [box("film", 26, 3 - _FILM, 40, 3, True), box("outer", 26, 3, 40, 8)]
    body += [box("film", 26, 8, 40, 8 + _FILM, True)]
    return section(*_bare_seats(), *body, Label((33, 5.5), "assembly", "centre"), Label((23, 0.5), words, picked=True))


def _bare_seats() -> list[Shape]:
    films = [box("film", 4, 3, FACE, 3 + _FILM, True), box("film", 4, 8 - _FILM, FACE, 8, True)]
    named: list[Shape] = [
        StraightLine((12.5, 5), (12.5, 3.6)),
        Label((12.5, 5.5), "seats", "centre"),
        StraightLine((12.5, 6), (12.5, 7.4)),
    ]
    return [*shaft(FACE + 2), *hub(), *films, *named]


def position() -> Drawing:
    where = Label((FACE + 3, 1.5), "as_drawn", picked=True)
    return section(*shaft(38), *hub(picked=True), StraightLine((6, 4.5), (16, 4.5), 2), where)


def insert(part: Part) -> Drawing:
    unit = picking(moved(assembly(part, 2 * (part.family != "nut")), 14), "outer", "inner")
    return section(
        *shaft(42), *hub(), *unit, StraightLine((17, 5.5), (8, 5.5)), Label((24, 1.5), "square", picked=True)
    )


def fasteners(words: str, part: Part, slack: int = 0) -> Drawing:
    return section(*picking(fitted(part, slack), "screw", "head"), *note(*head_of(part, slack), words, 2))


def cones(words: str, part: Part) -> Drawing:
    return section(*picking(fitted(part), "outer", "inner"), Label((28, 1.5), words, picked=True))


def exposed_face(words: str, part: Part) -> Drawing:
    shapes, (x, y) = fitted(part), head_of(part)
    face = x - (3 if part.family == "nut" else 2)
    top, bottom = {"flange": (1, 7), "shrink_disc": (1, 6)}.get(part.family, (3, 7 if part.family == "nut" else 8))
    heads = picking((shape for shape in shapes if isinstance(shape, Body) and shape.look == "head"), "head")
    return section(*shapes, box("film", face, top, face + 1, bottom, True), *heads, *note(x, y, words, 2))


def slip(words: str, part: Part) -> Drawing:
    """Where hub and shaft meet the open air, which is where a slip shows."""
    edge = 26 if part.family in ("shrink_disc", "nut") else FACE
    band = box("film", edge, 8 - _FILM, edge + 3, 8, True)
    return section(
        *fitted(part), band, StraightLine((edge + 7, 7.5), (edge + 3, 7.5)), Label((29, 4.5), words, picked=True)
    )


def runout() -> Drawing:
    """The shaft is drawn whole, since R is measured from its axis."""
    body: list[Shape] = [box("shaft", 0, 7, 30, 10), box("hub", 1, 3, FACE, 7), Label((2, 3.5), "hub")]
    rim: list[Shape] = [StraightLine((15.5, 1), (15.5, 3)), Label((17, 1.5), "dial_on_rim", picked=True)]
    radius: list[Shape] = [StraightLine((11.5, 3), (11.5, 8.5), 2), Label((13, 5.5), "R", picked=True)]
    axis: list[Shape] = [StraightLine((0, 8.5), (32, 8.5), 0), Label((33, 8.5), "axis")]
    return section(*body, *rim, *axis, *radius, *note(FACE, 4.5, "dial_on_face"))


def support(part: Part) -> Drawing:
    lift: list[Shape] = [StraightLine((4.5, 1), (4.5, 0)), Label((7, 0.5), "take_the_weight", picked=True)]
    return section(*picking(fitted(part), "hub"), *lift)


def tap(part: Part) -> Drawing:
    """The hub is tapped on its rim: which way along the shaft would free it depends on the design."""
    on_the_rim: list[Shape] = [StraightLine((12.5, 0), (12.5, 1)), Label((14, 0.5), "soft_hammer", picked=True)]
    if part.family == "flange":  # which is off by now
        return section(*shaft(), *hub(5, picked=True), *assembly(part), *on_the_rim)
    on_heads = note(*head_of(part, 2), "soft_hammer") if part.family == "screws" else []
    return section(*picking(fitted(part, 2), "hub"), *on_the_rim, *on_heads)


def take_out(part: Part) -> Drawing:
    unit = picking(moved(assembly(part), 14), "outer", "inner")
    if part.family == "shrink_disc":
        return section(*shaft(), *hollow_hub(), *unit, StraightLine((10, 3.5), (20, 3.5)))
    return section(*shaft(42), *hub(5 if part.family == "flange" else 3), *unit, StraightLine((8, 6.5), (17, 6.5)))


def pull_cone(part: Part) -> Drawing:
    """The front cone is the last body before the screw."""
    *rest, front, _, head = assembly(part)
    pulled = picking(moved([front], 7), "inner")
    jack = [box("screw", 22, 5.2, 31, 5.8), *moved([head], 10)]
    return section(
        *shaft(), *hub(), *rest, *pulled, *jack, StraightLine((34, 5.5), (40, 5.5)), Label((24, 2.5), "front_cone")
    )


def loose_part(words: str, part: Part) -> Drawing:
    shapes = picking(assembly(part), "outer", "inner")
    heights = [y for shape in shapes for _, y in points_of(shape)]
    shapes = moved([*shapes, Label((28, min(heights) + 0.5), words, picked=True)], 0, 10 - max(heights))
    return section(*shapes)


def lengths(part: Part) -> Drawing:
    """Which length has which symbol differs by type, so only their direction is shown."""
    loose = loose_part("along_the_axis", part)
    rings = (shape for shape in loose.shapes if isinstance(shape, Body) and shape.picked)
    ends = [x for ring in rings for x, _ in ring.corners]
    return Drawing(
        (*moved(loose.shapes, 0, 1), StraightLine((min(ends), 0.5), (max(ends), 0.5), 2)), rows=loose.rows + 1
    )
