import math

import pressfit
import pytest

from lockfit.procedures.catalogue.fits import fit_name, limits, parse_fit
from lockfit.procedures.errors import LockfitError
from tests.refusals import refusal


@pytest.mark.parametrize(
    ("size", "fit", "expected"),
    [
        (100, "h8", (99.946, 100)),
        (145, "H8", (145, 145.063)),
        (100, "E8", (100.072, 100.126)),
        (145, "g6", (144.961, 144.986)),
        (1000, "h8", (999.86, 1000)),
        (1110, "H8", (1110, 1110.165)),
        (630, "E8", (630.145, 630.255)),
        (100, "k6", (100.003, 100.025)),
        (145, "H7", (145, 145.04)),
        (100, "js7", (99.9825, 100.0175)),
        (100, "j6", (99.991, 100.013)),
        (50, "j5", (49.995, 50.006)),
        (200, "j7", (199.979, 200.025)),
        (145, "J7", (144.986, 145.026)),
        (145, "K7", (144.972, 145.012)),
        (100, "K5", (99.987, 100.002)),
        (100, "K8", (99.962, 100.016)),
        (300, "K6", (299.973, 300.005)),
        (3, "K7", (2.99, 3)),
        (600, "K7", (599.93, 600)),
        (600, "m6", (600.026, 600.07)),
    ],
)
def test_limits_from_iso_286(size, fit, expected):
    assert limits(size, fit) == expected


def deviations(size, fit):
    return tuple(round((limit - size) * 1000, 1) for limit in limits(size, fit))


def test_every_class_to_500_mm_agrees_with_pressfit():
    sizes = [edge + beyond for edge in pressfit.tables.IT_BANDS[:-1] for beyond in (0, 0.5)] + [500]
    for size in sizes:
        for grade in range(5, 12):
            for letter in ("e", "f", "g", "h", "js", "k", "m", "n"):
                theirs = pressfit.fit(f"H7/{letter}{grade}", size)
                low, high = theirs.shaft_ei_um, theirs.shaft_es_um
                assert deviations(size, f"{letter}{grade}") == (low, high), (size, letter, grade)
                if letter not in "kmn":  # these holes mirror their shafts
                    assert deviations(size, f"{letter.upper()}{grade}") == (-high, -low), (size, letter, grade)


@pytest.mark.parametrize(("over", "size"), [(500, 630), (630, 800), (800, 1000), (1000, 1250)])
def test_sizes_over_500_mm_agree_with_the_formulas_of_iso_286_1(over, size):
    mean = math.sqrt(over * size)
    for grade, factor in zip(range(5, 12), (7, 10, 16, 25, 40, 64, 100), strict=True):
        assert deviations(size, f"H{grade}")[1] == pytest.approx(factor * (0.004 * mean + 2.1), rel=0.07)
    nearest = {"E": 11 * mean**0.41, "F": 5.5 * mean**0.41, "G": 2.5 * mean**0.34}
    for letter, expected in {**nearest, "k": 0, "m": 0.024 * mean + 12.6, "n": 0.04 * mean + 21}.items():
        assert deviations(size, f"{letter}6")[0] == pytest.approx(expected, rel=0.05), letter


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        *((typed, "k6") for typed in ("k6", " ｋ６ ", "Ø100k6", "φ100 k6")),
        *(
            (typed, "+0.025/+0.003")
            for typed in (
                *("+0.025/+0.003", "+0,003 / +0,025", "100+0.025/+0.003", "Ø100 +0.025 +0.003"),
                *("100.003-100.025", "100.025/100.003 mm", "100.003～100.025"),
            )
        ),
    ],
)
def test_a_fit_is_read_as_drawings_write_it(typed, name):
    fit = parse_fit(typed, "Shaft", hole=False)
    assert (limits(100, fit), fit_name(100, fit)) == ((100.003, 100.025), name)
    assert parse_fit(fit, "Shaft", hole=False) == fit


@pytest.mark.parametrize(
    ("typed", "expected"), [("0/−0.054", (99.946, 100)), ("100 0/-0.054", (99.946, 100)), ("±0.01", (99.99, 100.01))]
)
def test_zero_and_symmetric_deviations(typed, expected):
    assert limits(100, parse_fit(typed, "Shaft", hole=False)) == expected


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ("H7", "fit.of_a_hole"),
        ("s6", "fit.unknown_letter"),
        ("j9", "fit.unknown_grade"),
        ("h12", "fit.unknown_grade"),
        ("+25/+3", "fit.not_in_mm"),
        *((typed, "fit.unreadable") for typed in ("H7/k6", "0.025/0.003", "0/0", "100.003", "10.003-100.025")),
    ],
)
def test_what_is_no_shafts_fit_is_refused(typed, key):
    assert refusal(parse_fit, typed, "Shaft", hole=False) == key


def test_a_fit_that_cannot_be_this_diameters_is_refused():
    assert refusal(limits, 110, "100 k6") == refusal(limits, 110, "100.003–100.025") == "fit.other_size"
    assert refusal(limits, 600, "j6") == "fit.not_defined"


def test_a_size_beyond_the_table_is_refused():
    with pytest.raises(LockfitError, match="1250"):
        limits(1300, "h8")
