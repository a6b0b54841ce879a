import pressfit
import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.fits import limits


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
    ],
)
def test_limits_from_iso_286(size, fit, expected):
    assert limits(size, fit) == expected


def test_every_size_to_500_mm_agrees_with_pressfit():
    for size in range(1, 501):
        loose, close, sliding = (pressfit.fit(spec, size) for spec in ("H8/e8", "H7/h6", "H8/g6"))
        expected = {
            "H8": (0, loose.hole_es_um),
            "h8": (-loose.hole_es_um, 0),
            "E8": (-loose.shaft_es_um, -loose.shaft_ei_um),
            "H7": (0, close.hole_es_um),
            "h6": (close.shaft_ei_um, 0),
            "g6": (sliding.shaft_ei_um, sliding.shaft_es_um),
        }
        for fit, deviations in expected.items():
            assert tuple(round((limit - size) * 1000) for limit in limits(size, fit)) == deviations, (size, fit)


def test_a_size_beyond_the_table_is_refused():
    with pytest.raises(LockfitError, match="1250"):
        limits(1300, "h8")
