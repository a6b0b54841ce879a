"""Expected settings are worked from 1 lbf·ft = 1.355818 N·m, 1 lbf·in = 0.112985 N·m and 1 kgf·m = 9.80665 N·m."""

import pytest

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.tools.dial import Dial, TableRow
from lockfit.procedures.tools.typed_dial import parse_dial, typed_dial
from tests.refusals import error_of

TABLE = "100=500; 300=1600; 700=3640"
PUMP = {"pressure_scale": "bar", "table": TABLE}


@pytest.mark.parametrize(
    ("drive", "typed", "torque", "shown", "delivers"),
    [
        ("wrench", {}, 333.3, "333.3 N·m", 333.3),
        ("wrench", {"scale": "ft-lb"}, 333.3, "245.8 lbf·ft", 333.3),
        ("wrench", {"scale": "lbf·ft", "graduation": "5"}, 333.3, "245 lbf·ft", 332.2),
        ("wrench", {"scale": "in-lb", "graduation": "1"}, 14, "124 lbf·in", 14),
        ("wrench", {"scale": "kgf.m", "graduation": "0,1"}, 125, "12.7 kgf·m", 124.5),
        ("wrench", {"graduation": "1"}, 62.5, "63 N·m", 63),
        ("wrench", {"graduation": "0.1"}, 4.35, "4.4 N·m", 4.4),
        ("multiplier", {"ratio": "1:4.8"}, 1000, "208.3 N·m", 1000),
        ("multiplier", {"ratio": "25：1", "scale": "lbf·ft"}, 2000, "59 lbf·ft", 2000),
        ("hydraulic", PUMP, 1050, "200 bar", 1050),
        ("hydraulic", PUMP, 3640, "700 bar", 3640),
        ("hydraulic", PUMP | {"graduation": "10"}, 2000, "380 bar", 2008),
        ("hydraulic", PUMP | {"graduation": "40"}, 3640, "700 bar", 3640),
        (
            "hydraulic",
            {"pressure_scale": "PSI", "scale": "lbf·ft", "table": "2000=400,10000=2000"},
            1000,
            "3688 psi",
            1000,
        ),
    ],
)
def test_the_setting_is_on_the_tools_own_scale(drive, typed, torque, shown, delivers):
    dial = parse_dial(drive, typed)
    assert (str(dial.setting(torque)), dial.setting(torque).delivers) == (shown, delivers)
    assert parse_dial(drive, typed_dial(dial)) == dial


@pytest.mark.parametrize("torque", [499, 3641])
def test_no_pressure_is_given_beyond_the_table(torque):
    assert parse_dial("hydraulic", PUMP).setting(torque).unit == "N·m"


@pytest.mark.parametrize(
    ("drive", "typed", "key"),
    [
        ("wrench", {"scale": "lbf"}, "dial.bad_unit"),
        ("wrench", {"ratio": "5"}, "dial.not_for_kind"),
        ("wrench", {"graduation": "-1"}, "number.out_of_range"),
        ("multiplier", {}, "error.required"),
        ("multiplier", {"ratio": "0.2"}, "number.out_of_range"),
        ("hydraulic", {"table": TABLE}, "error.required"),
        ("hydraulic", PUMP | {"table": "100=500"}, "dial.bad_table"),
        ("hydraulic", PUMP | {"table": "100 500 200 1000"}, "dial.bad_table"),
        ("hydraulic", PUMP | {"table": "100=500; 200=1,040"}, "number.ambiguous"),
        ("hydraulic", PUMP | {"table": "100=500; 300=1600; 700=36400"}, "dial.odd_row"),
        ("hydraulic", PUMP | {"table": "100=500; 100=510"}, "dial.odd_row"),
        ("hydraulic", PUMP | {"table": "500=100; 3640=700"}, "dial.pressure_too_high"),
    ],
)
def test_a_dial_that_would_mislead_is_refused(drive, typed, key):
    with pytest.raises(LockfitError) as refused:
        parse_dial(drive, typed)
    assert refused.value.key == key and refused.value.text.render("zh")


@pytest.mark.parametrize("stored", [{"scale": "psi"}, {"ratio": -5}, {"table": (TableRow(1, 2), TableRow(2, 4))}])
def test_an_unsound_stored_dial_cannot_be_made(stored):
    with pytest.raises(ValueError):
        Dial(**stored)


def rows(*pairs):
    return tuple(TableRow(*pair) for pair in pairs)


def pump(*pairs, **more):
    return {"pressure_scale": "bar", "table": rows(*pairs or [(100, 500), (200, 1000)]), **more}


@pytest.mark.parametrize(
    "stored",
    [
        {"graduation": -0.5},
        {"ratio": 1},
        {"pressure_scale": "bar"},
        pump((100, 500)),
        pump(ratio=5),
        pump(pressure_scale="kPa"),
        pump((0, 500), (200, 1000)),
        pump((100, 0), (200, 1000)),
        pump((100, 500), (100, 1000)),
        pump((100, 500), (200, 500)),
    ],
)
def test_nor_can_one_whose_ratio_or_table_makes_no_sense(stored):
    with pytest.raises(ValueError, match=r"^not a dial$"):
        Dial(**stored)


@pytest.mark.parametrize(
    ("dial", "drive", "unit"),
    [
        ({}, "wrench", "N·m"),
        ({"scale": "kgf·m", "ratio": 1.5}, "multiplier", "kgf·m"),
        (pump((0.5, 0.5), (1, 1), pressure_scale="MPa"), "hydraulic", "MPa"),
    ],
)
def test_a_dial_knows_its_drive_and_the_unit_that_is_set(dial, drive, unit):
    assert (Dial(**dial).drive, Dial(**dial).unit) == (drive, unit)


def test_a_torque_goes_to_a_scale_and_comes_back_as_it_was_typed():
    feet, metric = Dial("lbf·ft"), Dial()
    assert (feet.in_newton_metres(250), feet.on_scale(338.954), feet.on_scale(100)) == (338.954, 250, 73.756)
    assert metric.in_newton_metres(1234.5678) == metric.on_scale(1234.5678) == 1234.5678


def test_only_an_unrecorded_scale_is_taken_to_be_the_sites_second_unit():
    assert Dial(ratio=5).or_marked_in("lbf·ft") == Dial("lbf·ft", ratio=5)
    for dial, second in ((Dial("N·m"), "lbf·ft"), (Dial(**pump()), "lbf·ft"), (Dial(), "none")):
        assert dial.or_marked_in(second) == dial


@pytest.mark.parametrize(
    ("dial", "torque", "setting"),
    [
        ({}, 41.667, (41.667, "N·m", 41.667)),
        # Two decimals below 10, one below 1000, and then none.
        ({"ratio": 2}, 19.752, (9.88, "N·m", 19.752)),
        ({"ratio": 2}, 21.12, (10.6, "N·m", 21.12)),
        ({"ratio": 2}, 1998.88, (999.4, "N·m", 1998.88)),
        ({"ratio": 2}, 2000.8, (1000, "N·m", 2000.8)),
        ({"ratio": 5, "graduation": 10}, 1020, (200, "N·m", 1000)),
        ({"graduation": 0.1}, 0.35, (0.4, "N·m", 0.4)),
        (pump(), 499, (499, "N·m", 499)),
        (pump(), 500, (100, "bar", 500)),
        (pump(), 1001, (1001, "N·m", 1001)),
        (pump(graduation=80), 500, (100, "bar", 500)),
        (pump((100, 500), (200, 1100), (300, 1500)), 1300, (250, "bar", 1300)),
    ],
)
def test_the_setting_is_the_nearest_that_can_be_made(dial, torque, setting):
    assert Dial(**dial).setting(torque) == setting


@pytest.mark.parametrize(
    ("dial", "arguments", "words"),
    [
        ({}, (125,), "125 N·m"),
        ({"graduation": 10}, (123, "lbf·ft"), "120 N·m (88.5 lbf·ft)"),
        ({"scale": "lbf·ft", "graduation": 1}, (333.3,), "246 lbf·ft (333.5 N·m)"),
        ({"ratio": 4.8}, (1000,), "208.3 N·m × 4.8 (1000 N·m)"),
        (pump(), (750,), "150 bar (750 N·m)"),
    ],
)
def test_a_setting_is_spelt_out_with_what_it_gives(dial, arguments, words):
    assert Dial(**dial).spelt_out(*arguments) == words


@pytest.mark.parametrize(
    ("drive", "typed", "dial"),
    [
        ("gauge", {"scale": " "}, {}),
        ("wrench", {"graduation": "0.001 Nm"}, {"scale": "N·m", "graduation": 0.001}),
        ("wrench", {"scale": "ft-lb", "graduation": "1000 lbf·ft"}, {"scale": "lbf·ft", "graduation": 1000}),
        ("multiplier", {"ratio": "1.1"}, {"ratio": 1.1}),
        ("multiplier", {"ratio": "1 : 1000"}, {"ratio": 1000}),
        ("hydraulic", PUMP | {"table": "200 : 1000、100 = 500;"}, pump()),
        ("hydraulic", PUMP | {"table": "100=500, 200=1000", "graduation": "5 bar"}, pump(graduation=5, scale="N·m")),
        ("hydraulic", PUMP | {"table": "0.1=0.1 0.2=0.2"}, pump((0.1, 0.1), (0.2, 0.2))),
        ("hydraulic", PUMP | {"table": "1000=500000 2000=1000000"}, pump((1000, 5e5), (2000, 1e6))),
        ("hydraulic", PUMP | {"table": "100=400 200=800 300=1500"}, pump((100, 400), (200, 800), (300, 1500))),
    ],
)
def test_a_dial_is_read_as_people_type_it(drive, typed, dial):
    assert parse_dial(drive, typed) == Dial(**dial)


def test_a_dial_is_offered_for_editing_with_blanks_for_what_it_lacks():
    blank = {"scale": "", "graduation": "", "ratio": "", "pressure_scale": "", "table": ""}
    assert typed_dial(Dial()) == blank
    assert typed_dial(parse_dial("hydraulic", PUMP)) == blank | PUMP


def test_a_table_has_at_most_a_hundred_rows():
    table = [f"{pressure}={5 * pressure}" for pressure in range(1, 102)]
    assert len(parse_dial("hydraulic", PUMP | {"table": " ".join(table[:100])}).table) == 100
    assert error_of(parse_dial, "hydraulic", PUMP | {"table": " ".join(table)}).key == "dial.bad_table"


SCALES = "N·m, lbf·ft, lbf·in, kgf·m"


@pytest.mark.parametrize(
    ("drive", "typed", "words"),
    [
        ("gauge", {"scale": "Nm"}, "Torque scale does not apply to this kind of tool: Gauge."),
        ("multiplier", {}, "Torque ratio is required."),
        ("hydraulic", {"pressure_scale": "bar"}, "Pressure table is required."),
        ("wrench", {"scale": "kgf·cm"}, f"Torque scale: “kgf·cm” is not one of {SCALES}."),
        ("wrench", {"scale": "x" * 50}, f"Torque scale: “{'x' * 40}” is not one of {SCALES}."),
        ("hydraulic", PUMP | {"pressure_scale": "kPa"}, "Pump's scale: “kPa” is not one of bar, psi, MPa."),
        ("wrench", {"graduation": "5 ft-lb"}, "Graduation: “ft-lb” is not one of N·m."),
        ("wrench", {"graduation": "5" + "x" * 50}, f"Graduation: “{'x' * 40}” is not one of N·m."),
        ("wrench", {"graduation": "fine"}, "Graduation: “fine” is not a number."),
        ("wrench", {"graduation": "0"}, "Graduation: give a value from 0.001 to 1000, not 0."),
        ("multiplier", {"ratio": "1"}, "Torque ratio: give a value from 1.1 to 1000, not 1."),
        ("hydraulic", PUMP | {"table": "0=5 2=10"}, "Pressure table: give a value from 0.1 to 1000000, not 0."),
        ("hydraulic", PUMP | {"table": "1=0 2=10"}, "Pressure table: give a value from 0.1 to 1000000, not 0."),
        ("hydraulic", PUMP | {"table": "1=5 2=10=3"}, "Pressure table: give two or more rows"),
        ("hydraulic", PUMP | {"table": "1=5 2=10 2001=10005"}, "Pressure table: no wrench's pump gives 2001 bar."),
        ("hydraulic", PUMP | {"table": "100=400 200=800 300=1501"}, "Pressure table: the row 300=1501 is out of line"),
        ("hydraulic", PUMP | {"table": "100=299 200=800 300=1200"}, "Pressure table: the row 100=299 is out of line"),
        ("hydraulic", PUMP | {"table": "100=500 101=500"}, "Pressure table: the row 101=500 is out of line"),
    ],
)
def test_a_refusal_names_the_field_and_the_cause(drive, typed, words):
    assert str(error_of(parse_dial, drive, typed)).startswith(words)
