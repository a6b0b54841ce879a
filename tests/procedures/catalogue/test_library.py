import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError

CATALOGUE = Catalogue()


def names(parts):
    return [part.designation for part in parts]


@pytest.mark.parametrize(
    ("designation", "spellings"),
    [
        ("ZJ2-100×145", ["zj2 100*145", "ZJ2 100 145", " ZJ 2 - 100 X 145 ", "ZJ2-100/145", "ZJ2-100.0x145,0"]),
        ("ZJ2-100×145", ["胀紧套 ZJ2-100×145 GB/T 28701—2012", "ＺＪ２－１００×１４５", "ZJ2型 φ100×φ145mm\u200b"]),
        ("ZJ9A-100×145", ["zj9a100x145", "ZJ9 A 100 145"]),
        ("CL60×90B", ["CL 60 X 90 B", "CL 60 X 90 B (Z2)", "cl60x90b（z2）", "CAPT B 60x90", "60x90B"]),
        ("CL10×13EP", ["CL10X13EP"]),
        ("Z3-100×145", ["z3 100x145 JB/T 7934"]),
        ("Z7A-125×185/95", ["z7a 125 185 95", "Z7A-125x185-95", "Z7A-125x185x95"]),
        ("ZJ8-20×28/A", ["ZJ8-20x28", "zj8 20x28a"]),
        ("ZJ8-20×28/B", ["ZJ8-20x28/b", "ZJ8 20 28 B", "ZJ8-20x28(B)"]),
    ],
)
def test_designations_are_taken_as_people_type_them(designation, spellings):
    assert {CATALOGUE.find(typed).designation for typed in spellings} == {designation}


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("ZJ2-101x145", "Nearest: ZJ2-100×145,"),
        ("ZJ2-145x100", "Nearest: ZJ2-100×145,"),
        ("JZ2-100x145", "Nearest: ZJ2-100×145"),
        ("ZJ2-100x145/B", "Nearest: ZJ2-100×145."),
        ("ZJ9-100x145", "ZJ9A-100×145, ZJ9B-100×145, ZJ9C-100×145."),
        ("CL100x1110B", "Nearest: CL1000×1110B."),
        ("ZJ2-38", "needs both diameters, as in: ZJ2-38×63, ZJ2-38×65"),
        ("100x145", "needs its type"),
        ("Z7A-125x185", "Z7A-125×185/95, Z7A-125×185/100, Z7A-125×185/105?"),
        ("Z7A-125x185/96", "rated by its shaft"),
        ("Z2-100x145", "not ZJ2 of GB/T 28701. CAPT sells it as its type B."),
        ("Z2-100x145", "choose: CL100×145B."),
        ("Z8-20x28", "type FA2, which is not listed here"),
        ("Z14-20x47", "not ZJ14"),
        ("CL 60 X 90 B (Z1)", "type B is not Z1"),
        ("ZJ2-10²x145", "ZJ2-10²x145"),
        ("pump", "is not a designation"),
        (" ", "Give a designation"),
        pytest.param("ZJ2-100x145" + " " * 10**6, "at most 120", id="huge"),
    ],
)
def test_what_names_no_single_part_is_refused_with_the_way_on(typed, said):
    with pytest.raises(LockfitError) as refusal:
        CATALOGUE.find(typed)
    assert said in str(refusal.value)


def test_a_type_is_taken_as_typed_and_a_series_lists_its_sub_series():
    def types(typed):
        return list(dict.fromkeys(part.type for part in CATALOGUE.parts(typed)))

    assert types("zj1") == ["ZJ1"]
    assert types("ZJ9") == ["ZJ9A", "ZJ9B", "ZJ9C"]
    assert types("zj15") == ["ZJ15A", "ZJ15B"]
    assert types("b") == ["B"]
    assert types("Z7") == ["Z7A", "Z7B", "Z7C"]
    with pytest.raises(LockfitError, match="not ZJ2"):
        types("Z2")
    with pytest.raises(LockfitError, match="The types are: ZJ1, ZJ2"):
        types("ZJ20")


@pytest.mark.parametrize(
    ("typed", "first"),
    [
        ("zj2 10", ["ZJ2-100×145", "ZJ2-105×150", "ZJ2-1000×1110"]),
        ("zj2-100x", ["ZJ2-100×145", "ZJ2-1000×1110"]),
        ("zj9 100x145", ["ZJ9A-100×145", "ZJ9B-100×145", "ZJ9C-100×145"]),
        ("cl 60x90", ["CL60×90B"]),
        ("z2 60", ["CL60×90B", "CL600×710B"]),
        ("z7a 125x185/1", ["Z7A-125×185/100", "Z7A-125×185/105"]),
        ("zj8 20x28/b", ["ZJ8-20×28/B"]),
        ("%", []),
    ],
)
def test_search_follows_a_designation_as_it_is_typed(typed, first):
    assert names(CATALOGUE.search(typed)) == first


def test_a_bare_number_finds_the_bore_first_and_nothing_typed_finds_everything():
    assert names(CATALOGUE.search("100"))[:2] == ["ZJ1-100×114", "ZJ2-100×145"]
    assert CATALOGUE.search("") == CATALOGUE.parts()


@pytest.mark.parametrize("designation", ["ZJ15A-100×145", "CL60×90B", "CL50×57EP", "Z7A-125×185/95", "ZJ8-20×28/A"])
def test_a_part_stays_in_the_results_at_every_key(designation):
    for end in range(2, len(designation) + 1):
        assert designation in names(CATALOGUE.search(designation[:end])), designation[:end]


def test_a_shaft_takes_both_forms_of_zj8_and_shrink_discs_by_their_shaft():
    assert {"ZJ8-20×28/A", "ZJ8-20×28/B", "ZJ2-20×47"} <= set(names(CATALOGUE.for_shaft(20.0)))
    on_125 = names(CATALOGUE.for_shaft(125))
    assert "Z7A-140×220/125" in on_125 and "Z7A-125×185/95" not in on_125
    assert CATALOGUE.for_shaft(float("nan")) == []


def test_forms_change_the_ratings_only():
    a = CATALOGUE.find("ZJ8-8x15")
    b = CATALOGUE.find("ZJ8-8x15/B")
    assert {key for key in a.values if a.values[key] != b.values[key]} == {
        "Ft_kN",
        "Mt_kNm",
        "p_shaft_MPa",
        "p_hub_MPa",
    }
    assert CATALOGUE.forms(b) == [a, b]
    assert Part.from_json(b.to_json()) == b
    assert CATALOGUE.forms(plain := CATALOGUE.find("ZJ2-100x145")) == [plain]


PIECES = ["ZJ", "Z", "CL", "B", "A", "2", "7", "8", "100", "145", "0", "x", "-", "/", " ", "(", ")", ".", ",", "²", "٣"]
PIECES += ["\x00", "\x1b[2J", "\ud800", "{0}", "[/b]", "胀紧套", "9" * 60, "nan", "\n"]


@settings(max_examples=150)
@given(st.text(max_size=150) | st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_any_text_gives_a_part_or_one_clean_line(typed):
    assert isinstance(CATALOGUE.search(typed), list)
    for look_up in (CATALOGUE.find, CATALOGUE.parts):
        try:
            assert look_up(typed)
        except LockfitError as refusal:
            for lang in ("en", "zh"):
                line = refusal.text.render(lang)
                assert line.isprintable() and len(line) < 400


@pytest.mark.parametrize(
    "typed",
    ["KTR 100 100x145", "TLK200 100x145", "RfN 7012 100×145", "PL100x145AS", "MAV 2005 60x90", "B400", "B112 100x145"],
)
def test_another_makers_name_gets_no_substitute(typed):
    with pytest.raises(LockfitError, match="add this one from its maker's sheet"):
        CATALOGUE.find(typed)
