import pytest

from lockfit.procedures.catalogue.capt import flange_for
from lockfit.procedures.catalogue.checks import check_torque, screw_diameter
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.errors import LockfitError

CATALOGUE = Catalogue()


def test_the_bolt_table_is_converted_from_kgf():
    flange = flange_for(CATALOGUE.find("CL36x42E"), "F")
    assert [flange[key].value for key in ("screw", "screws", "dF", "T")] == ["M5", 6, 58, 10]
    assert flange["Ma_Nm"].number == pytest.approx(0.77 * 9.80665, abs=0.05)
    assert flange["clamp_kN"].number == pytest.approx(5400 * 9.80665e-3, abs=0.05)


@pytest.mark.parametrize("kind", "FH")
def test_every_flange_has_screws_that_fit_its_holes_and_can_clamp_its_ring(kind):
    for ring in CATALOGUE.parts("E"):
        flange = flange_for(ring, kind)
        screw = flange["screw"].value
        assert flange["a"].number == pytest.approx(1.1 * screw_diameter(screw), rel=0.03), ring.designation
        assert check_torque(screw, flange["Ma_Nm"].number) == []
        if flange["screws"].value and flange["screws"].reason != "doubt":
            assert flange["clamp_kN"].number > 0.98 * (ring.number("Fo_kN") + ring.number("Fe_kN")), ring.designation


def test_a_count_that_the_slid_table_does_not_settle_is_unknown():
    assert flange_for(CATALOGUE.find("CL100x114E"), "F")["screws"].status == "unknown"


@pytest.mark.parametrize(("designation", "kind"), [("ZJ1-36x42", "F"), ("CL36x42E", "G")])
def test_only_type_e_has_flanges_and_only_two(designation, kind):
    with pytest.raises(LockfitError, match="no flange"):
        flange_for(CATALOGUE.find(designation), kind)
