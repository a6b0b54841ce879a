import pytest

from lockfit.procedures.tools.line_formats import parse_sent
from lockfit.procedures.tools.open_protocol import FrameReader, parse_result
from tests.simulators import Result, new_result, old_result


def read(make, revision, **more):
    return parse_result(FrameReader().feed(make(Result(1, 124.7, **more), revision))[0], "N·m")


@pytest.mark.parametrize(
    ("make", "revision"), [*((new_result, n) for n in (1, 2, 3, 7, 999)), *((old_result, n) for n in (1, 2, 3, 7))]
)
def test_the_verdict_the_angle_and_the_serial(make, revision):
    bad = read(make, revision, ok=0, angle=720, serial="A 17")
    assert (bad.rejected, bad.angle, bad.serial) == (True, 720, "" if revision in (1, 999) else "A 17")
    assert not read(make, revision).rejected


def test_any_error_but_already_tight_is_a_bad_verdict():
    assert read(new_result, 3, errors=1 << 24).rejected and not read(new_result, 3, ok=0, errors=1 << 17).rejected


@pytest.mark.parametrize(("verdict", "rejected"), [("OO", False), ("O ", False), ("OH", True), ("DN", False)])
def test_a_tohnichi_line(verdict, rejected):
    found = parse_sent(f"RE,014,+125.6,nm   ,+031,deg,{verdict},123456A,26/01/15,09:30:05", "N·m")
    assert (found.rejected, found.angle, found.serial) == (rejected, 31, "123456A")
