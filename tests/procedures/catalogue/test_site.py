import pytest
from hypothesis import given
from hypothesis import strategies as st

from lockfit.procedures.catalogue.checks import check_part
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.site import FAMILIES, NAMING_FIELDS, columns_of, new_part, site_part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.quantities.values import Value

BUILT_IN = Catalogue()
OWN = {"type": "K1", "d": "５０", "D": "80", "screw": "m8", "screws": "12", "Ma_Nm": "34,5", "Ft_kN": " "}


def entered(typed, catalogue=BUILT_IN):
    return site_part(typed, "王喆", "label", catalogue)


def test_a_new_part_is_entered_and_what_was_left_blank_is_unknown():
    part = entered(OWN)
    assert (part.designation, part.maker, part.fastening()) == ("K1-50×80", "site", "12 × M8")
    assert part.value("Ma_Nm") == Value(34.5, "entered", by="王喆", source="label")
    assert part.values["Ft_kN"].status == "unknown"
    assert Part.from_json(part.to_json()) == part


def test_a_new_part_is_listed_searched_and_found_however_it_is_typed():
    part = entered(OWN | {"designation": "泵 K1 [b] 50x80"})
    catalogue = Catalogue([part])
    assert catalogue.types()[-1] == "K1"
    assert catalogue.parts("k1") == catalogue.search("泵") == [part]
    assert catalogue.find("泵k1 [B] 50*80") == part
    assert part in catalogue.for_shaft(50)


def test_a_new_size_takes_its_place_and_family_in_a_built_in_series():
    catalogue = Catalogue(entered({"designation": name}) for name in ("zj2 32*60", "ZJ17A-70x84", "ZJ8-100x125/B"))
    assert [part.d for part in catalogue.parts("ZJ2")][6:9] == [30, 32, 35]
    assert catalogue.find("ZJ17A 70 84").family == "nut"
    assert catalogue.parts("ZJ8")[-1].designation == "ZJ8-100×125/B"


def test_a_site_may_add_a_part_under_an_old_number():
    part = entered({"designation": "Z2-100x145"})
    assert Catalogue([part]).find("z2 100 145") == part
    assert Catalogue([part]).find("ZJ2 100 145").maker == ""


def test_a_correction_replaces_only_what_was_typed():
    catalogue = Catalogue([entered({"type": "zj19", "d": "100", "D": "145", "screws": "12", "Ma_Nm": "83"})])
    part = catalogue.find("ZJ19-100x145")
    assert [key for key, value in part.values.items() if value.status == "entered"] == ["screws"]
    assert (part.number("screws"), part.table) == (12, "24")
    assert catalogue.parts("ZJ19")[0] == part and len(catalogue.parts()) == len(BUILT_IN.parts())
    assert BUILT_IN.find("ZJ19-100x145").number("screws") is None


def test_typing_an_inferred_value_again_confirms_it():
    assert entered({"designation": "CL120x165B", "screws": "16"}).value("screws").status == "entered"


def test_a_corrected_torque_holds_for_both_forms_and_a_rating_for_one():
    a = entered({"designation": "ZJ8-6x14", "Ma_Nm": "2.1", "Ft_kN": "6"})
    b = entered({"designation": "ZJ8-6x14/B", "mass_kg": "0.07"})
    catalogue = Catalogue([a, b])
    forms = catalogue.forms(catalogue.find("ZJ8-6x14"))
    assert [[form.number(key) for key in ("Ma_Nm", "mass_kg", "Ft_kN")] for form in forms] == [
        [2.1, 0.07, 6],
        [2.1, 0.07, 4.2],
    ]


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ({"type": ""}, "Type is required"),
        ({"D": ""}, "Outside diameter D is required"),
        ({"D": "50"}, "Bore d must be smaller than Outside diameter D"),
        ({"d": "-5"}, "Bore d: give a value from"),
        ({"Ma_Nm": "0"}, "Tightening torque M_a: give a value from"),
        ({"Ma_Nm": "nan"}, "Tightening torque M_a: “nan” is not a number"),
        ({"Ma_Nm": "1,250"}, "1250 or 1.250"),
        ({"screws": "2.5"}, "Number of screws: give a whole number"),
        ({"screw": "M8x12"}, "Screw size: give a metric thread"),
        ({"nut": "M20x1"}, "has no value “nut”"),
        ({"family": "glue"}, "Tightened by: give one of"),
        ({"type": "ZJ2", "family": "nut"}, "ZJ2 is tightened by its own screws"),
        ({"family": "shrink_disc"}, "Shaft diameter d_w is required"),
        ({"family": "shrink_disc", "dw": "60"}, "Shaft diameter d_w must be smaller"),
        ({"designation": "ZJ2-51x80"}, "does not agree"),
        ({"designation": "ZJ2-50x80"}, "does not agree"),
        ({"designation": "ZJ2-55x85", "type": ""}, "Bore d is not that of ZJ2-55×85"),
        ({"designation": "--"}, "Designation is required"),
        ({"designation": "a\x1b[2J"}, "cannot be printed"),
        ({"designation": "K" * 200}, "longer than 120"),
    ],
)
def test_nonsense_is_refused_by_field_name(typed, said):
    with pytest.raises(LockfitError) as refusal:
        entered(OWN | typed)
    assert said in str(refusal.value)


@pytest.mark.parametrize(("by", "source", "said"), [(" ", "label", "Entered by"), ("王喆", "", "Source of the values")])
def test_every_entry_says_who_and_from_what(by, source, said):
    with pytest.raises(LockfitError, match=said):
        new_part(OWN, by, source)


FIELDS = sorted({*NAMING_FIELDS, *(column for family in FAMILIES for column in columns_of(family))})
TEXTS = st.text(max_size=8) | st.sampled_from(
    ["", "0", "40", "60.1234", "M8", "ZJ8", "Z7A", "B", "nut", "ZJ8-50x80/95"]
)


@given(st.dictionaries(st.sampled_from(FIELDS), TEXTS, max_size=3))
def test_any_entry_is_refused_or_gives_a_part_that_can_be_found_and_checked(typed):
    try:
        part = entered(OWN | typed)
    except LockfitError as refusal:
        assert refusal.text.render("zh")
    else:
        catalogue = Catalogue([part])
        assert catalogue.find(part.designation) == part
        assert part in catalogue.for_shaft(part.shaft)
        assert all(warning.render("zh") for warning in check_part(part, catalogue))
