import pytest

from lockfit.procedures.catalogue.checks import check_part, check_torque
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.site import site_part

CATALOGUE = Catalogue()
OWN = {"type": "K1", "d": "50", "D": "80", "screw": "M8", "screws": "12", "Ma_Nm": "35", "Ft_kN": "71"}


def warnings(**typed):
    part = site_part(typed, "A fitter", "maker's sheet", CATALOGUE)
    found = check_part(part, CATALOGUE)
    assert all(text.render("zh") for text in found)
    return " ".join(text.render() for text in found)


@pytest.mark.parametrize(("screw", "torque"), [("M6", 14), ("M6", 17), ("M12", 125), ("M12", 145), ("M27", 1600)])
def test_usual_torques_pass(screw, torque):
    assert check_torque(screw, torque) == []


@pytest.mark.parametrize(
    ("torque", "said"), [(1250, "too much"), (230, "too much"), (12.5, "kgf·m"), (float("nan"), "M12")]
)
def test_a_slipped_digit_the_next_screws_torque_or_another_unit_is_challenged(torque, said):
    (warning,) = check_torque("M12", torque)
    assert said in warning.render()


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"Ma_Nm": "1250"}, "1250 N·m is too much for an M12 screw"),
        ({"Ma_Nm": "130"}, "take 125 N·m, not 130"),
        ({"screws": "10"}, "the screws' number, size and torque"),
        ({"Mt_kNm": "9600"}, "a factor of 1000"),
        ({"Ft_kN": "192000"}, "a factor of 1000"),
        ({"Mt_kNm": "11"}, "gives 9.6 kN·m"),
        ({"p_shaft_MPa": "1950"}, "no working pressure"),
        ({"p_hub_MPa": "35"}, "the two diameters"),
        ({"mass_kg": "2010"}, "the dimensions"),
    ],
)
def test_a_correction_is_held_to_its_series(typed, said):
    assert said in warnings(designation="ZJ2-100x145", **typed)


def test_a_sound_part_of_a_new_series_passes():
    assert warnings(**OWN, Mt_kNm="1.77", p_shaft_MPa="190", p_hub_MPa="115", l="20", L="24", mass_kg="0.6") == ""
    assert warnings(type="K1", d="50", D="80") == ""


def test_a_new_series_is_held_to_what_any_design_can_give():
    assert "far from what the screws'" in warnings(**OWN | {"Ft_kN": "7100"})
