"""Sections through a joint, along its shaft."""

from lockfit.procedures.catalogue.part import Part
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
    screw,
    section,
)

# Each family in its joint. All have the shaft in the two lowest rows, and the exposed face at about `FACE`.

FACE, SHAFT_TOP = 21, 8
_DOUBLE_CONES = ("ZJ2", "B", "BH")


def shaft(end: float = 30, picked: bool = False) -> list[Shape]:
    return [box("shaft", 0, SHAFT_TOP, end, 10, picked), Label((2, 9.5), "shaft")]


def hub(bore: float = 3, face: float = FACE, picked: bool = False) -> list[Shape]:
    return [box("hub", 1, 1, face, bore, picked), Label((2, 1.5), "hub")]


def _assembly(part: Part, slack: int = 0) -> list[Shape]:
    """The part alone. `slack` is how far its screws or its nut are backed off."""
    match part.family:
        case "nut":
            sleeve = Body("inner", ((7, 4), (19, 7), (26, 7), (26, 8), (7, 8)))
            ring = Body("outer", ((9, 3), (FACE, 3), (FACE, 7), (19, 7), (9, 4.5)))
            return [sleeve, ring, box("head", FACE + slack, 4, FACE + slack + 3, 7)]
        case "flange":
            return rings(9, 17, 5)
        case "shrink_disc":
            return shrink_disc(slack)
    return [*(_double_cones() if part.type in _DOUBLE_CONES else _one_cone()), *screw(8, FACE + slack, 5.5)]


def fitted(part: Part, slack: int = 0) -> list[Shape]:
    if part.family == "shrink_disc":
        return [*shaft(), *hollow_hub(), *_assembly(part, slack)]
    if part.family == "flange":
        flange = [box("inner", 17, 6, FACE, 7), box("inner", FACE, 1, FACE + 2, 7)]
        return [*shaft(), *hub(5, FACE - 2), *_assembly(part), *flange, *screw(12, FACE + 2 + slack, 3.5)]
    return [*shaft(), *hub(), *_assembly(part, slack)]


def _head_of(part: Part, slack: int = 0) -> tuple[float, float]:
    """Where an arrow from the right meets a screw's head, or the nut."""
    x, y = {"nut": (3, 5.5), "flange": (4, 3.5), "shrink_disc": (3, 2.5)}.get(part.family, (2, 5.5))
    return FACE + x + slack, y


def rings(left: float, right: float, top: float) -> list[Shape]:
    """A pair of plain rings."""
    low, high = (left, top + 0.8), (right, top + 2.2)
    return [
        Body("inner", (low, high, (right, top + 3), (left, top + 3))),
        Body("outer", ((left, top), (right, top), high, low)),
    ]


def hollow_hub(picked: bool = False) -> list[Shape]:
    outline = ((0, 1), (6, 1), (6, 6), (26, 6), (26, SHAFT_TOP), (0, SHAFT_TOP))
    return [Body("hub", outline, picked), Label((1, 1.5), "hub")]


def shrink_disc(slack: int = 0) -> list[Shape]:
    """Two outer rings, drawn together up the two cones of the inner ring. Their gap is from 13 to 18."""
    return [
        Body("inner", ((9, 5.2), (15.5, 3.9), (22, 5.2), (22, 6), (9, 6))),
        Body("outer", ((9, 1), (13, 1), (13, 4.4), (9, 5.2))),
        Body("outer", ((18, 1), (22, 1), (22, 5.2), (18, 4.4))),
        *screw(9, 22 + slack, 2.5),
    ]


def _one_cone() -> list[Shape]:
    return [
        Body("inner", ((5, 4), (18, 7), (18, 8), (5, 8))),
        Body("outer", ((5, 3), (FACE, 3), (FACE, 7), (18, 7), (5, 4))),
    ]


def _double_cones() -> list[Shape]:
    """A rear and a front cone, drawn together between an outer and an inner ring."""
    return [
        Body("outer", ((6, 3), (20, 3), (20, 3.6), (13, 4.9), (6, 3.6))),
        Body("outer", ((6, 8), (20, 8), (20, 7.4), (13, 6.1), (6, 7.4))),
        Body("inner", ((5, 3.6), (6, 3.6), (11, 4.53), (11, 6.47), (6, 7.4), (5, 7.4))),
        Body("inner", ((FACE, 3.6), (20, 3.6), (15, 4.53), (15, 6.47), (20, 7.4), (FACE, 7.4))),
    ]


# Sections for the steps that several families share.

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
    unit = picking(moved(_assembly(part, 2 * (part.family != "nut")), 14), "outer", "inner")
    return section(
        *shaft(42), *hub(), *unit, StraightLine((17, 5.5), (8, 5.5)), Label((24, 1.5), "square", picked=True)
    )


def fasteners(words: str, part: Part, slack: int = 0) -> Drawing:
    return section(*picking(fitted(part, slack), "screw", "head"), *note(*_head_of(part, slack), words, 2))


def cones(words: str, part: Part) -> Drawing:
    return section(*picking(fitted(part), "outer", "inner"), Label((28, 1.5), words, picked=True))


def exposed_face(words: str, part: Part) -> Drawing:
    shapes, (x, y) = fitted(part), _head_of(part)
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
        return section(*shaft(), *hub(5, picked=True), *_assembly(part), *on_the_rim)
    on_heads = note(*_head_of(part, 2), "soft_hammer") if part.family == "screws" else []
    return section(*picking(fitted(part, 2), "hub"), *on_the_rim, *on_heads)


def take_out(part: Part) -> Drawing:
    unit = picking(moved(_assembly(part), 14), "outer", "inner")
    if part.family == "shrink_disc":
        return section(*shaft(), *hollow_hub(), *unit, StraightLine((10, 3.5), (20, 3.5)))
    return section(*shaft(42), *hub(5 if part.family == "flange" else 3), *unit, StraightLine((8, 6.5), (17, 6.5)))


def pull_cone(part: Part) -> Drawing:
    """The front cone is the last body before the screw."""
    *rest, front, _, head = _assembly(part)
    pulled = picking(moved([front], 7), "inner")
    jack = [box("screw", 22, 5.2, 31, 5.8), *moved([head], 10)]
    return section(
        *shaft(), *hub(), *rest, *pulled, *jack, StraightLine((34, 5.5), (40, 5.5)), Label((24, 2.5), "front_cone")
    )


def loose_part(words: str, part: Part) -> Drawing:
    shapes = picking(_assembly(part), "outer", "inner")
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
