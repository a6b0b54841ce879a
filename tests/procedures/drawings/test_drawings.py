"""Every step has a drawing, and a gap or a danger is where its clause puts it."""

import pytest

from lockfit.procedures.drawings.choice import drawing_for
from lockfit.procedures.drawings.shapes import WIDTH, Body, Dot, Label, StraightLine, points_of
from lockfit.procedures.job.steps import Acknowledge
from tests.procedures.drawings.every_step import every_step
from tests.workshop import CATALOGUE


def drawn(text, designation="ZJ19-200x260"):
    return drawing_for(Acknowledge("any", text), CATALOGUE.find(designation)).shapes


def look_at(shapes, x, y):
    """What the eye meets at a point."""
    for body in reversed([shape for shape in shapes if isinstance(shape, Body)]):
        edges = zip(body.corners, (*body.corners[1:], body.corners[0]), strict=True)
        if sum((b <= y) != (d <= y) and x < a + (c - a) * (y - b) / (d - b) for (a, b), (c, d) in edges) % 2:
            return body.look
    return "air"


def dimensions(shapes):
    return [shape for shape in shapes if isinstance(shape, StraightLine) and shape.heads == 2]


def across(shapes, line):
    (left, y), (right, _) = line.start, line.end
    return [look_at(shapes, x, y) for x in (left - 0.1, left + 0.1, right - 0.1, right + 0.1)]


def test_every_step_has_a_drawing_inside_its_frame():
    bare = set()
    for step, part in every_step():
        if (drawing := drawing_for(step, part)) is None:
            bare.add(step.text)
            continue
        points = [point for shape in drawing.shapes for point in points_of(shape)]
        assert all(-0.01 <= x <= WIDTH + 0.01 and -0.01 <= y <= drawing.rows + 0.01 for x, y in points), step.text
    assert bare == set()


@pytest.mark.parametrize(
    ("text", "designation", "faces"),
    [
        ("step.gap_s1", "ZJ19-200x260", [("inner", "outer")]),  # D.2.1.1: the inner ring from the outer sleeve
        ("step.gap_se", "ZJ19-200x260", [("inner", "screw")]),  # D.2.1.7: its travel to the adjusting screws
        ("step.gap_s", "ZJ19-200x260", [("outer", "head")]),  # D.2.2.2: the sleeve's travel to the preload screws
        ("step.gap_x", "ZJ1-100x114", [("hub", "inner"), ("shaft", "inner")]),  # C.1, C.3.2: the flange from either
        ("step.disc_gap", "Z7A-165x260/140", [("outer", "outer")]),
    ],
)
def test_a_gap_runs_from_face_to_face(text, designation, faces):
    shapes = drawn(text, designation)
    assert [across(shapes, line) for line in dimensions(shapes)] == [[a, "air", "air", b] for a, b in faces]


@pytest.mark.parametrize("text", ["step.into_hub", "step.dimension_a"])
def test_dimension_a_is_left_to_the_joints_own_drawing(text):
    shapes = drawn(text)
    assert not dimensions(shapes) and any("drawing" in s.text.render() for s in shapes if isinstance(s, Label))


@pytest.mark.parametrize("text", ["step.connect_pump", "step.danger_zone", "hazard.oil.warning", "hazard.oil.safe"])
def test_the_danger_is_on_the_side_of_the_oil_hose_for_the_whole_height_of_the_joint(text):
    shapes = drawn(text)
    bodies = [shape for shape in shapes if isinstance(shape, Body)]
    face = max(x for body in bodies if body.look == "outer" for x, _ in body.corners)
    assert max(x for body in bodies if body.look == "film" for x, _ in body.corners) > face
    assert {look_at(shapes, WIDTH - 1, row + 0.5) for row in range(10)} == {"danger"}
    assert look_at(shapes, face + 0.1, 0.5) == "danger" and look_at(shapes, face - 0.1, 0.5) == "hub"
    assert all(line.end[0] > line.start[0] for line in shapes if isinstance(line, StraightLine))


def test_the_face_has_the_parts_own_number_of_screws_and_screw_1_follows_the_slit():
    assert sum(isinstance(shape, Dot) for shape in drawn("step.match", "ZJ2-100x145")) == 14
    dots = [shape for shape in drawn("step.slit") if isinstance(shape, Dot)]
    top = sorted(sorted(dots, key=lambda dot: dot.at[1])[:2], key=lambda dot: dot.at[0])
    assert [dot.picked for dot in top] == [False, True]
