"""What a method or a site's setting adds to a plan, and how the plan says whose each figure is."""

from dataclasses import replace

import pytest

from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.wording.steps import field_limits, step_title
from lockfit.procedures.plans import make_plan
from tests.method_tools import method, site_step
from tests.procedures.job.pure_job import DISC, NUT, ZJ19, plan_of, words
from tests.procedures.plans.rows import FLANGE, rows, table
from tests.refusals import error_of
from tests.workshop import CATALOGUE

ZJ2, RINGS = "ZJ2-100x145", "ZJ1-50x57"
HALVES = "stages = [0.5, 1]"


def fitted(keys, designation=ZJ2, **settings):
    return rows("installation", designation, FLANGE if designation == RINGS else {}, method=method(keys), **settings)


def test_a_job_begins_by_naming_its_method_and_its_source_as_they_were_written():
    step = make_plan("installation", CATALOGUE.find(ZJ2), Settings(method=method())).steps[0]
    assert step.text == "" and step.say("title").to_json() == ["Method: Ours", "安装方法：Ours", "verbatim"]
    assert step.say("body").render() == "Source: Drawing 12-345 rev C"


def test_a_methods_figures():
    plan = fitted("rating = 0.6667\nretorque_after_hours = 100")
    assert [plan.lines()[0], plan.lines()[-1]] == table("""
    method        | method | acknowledge | shows rating_share=66.7 %
    plan_retorque | method | acknowledge | shows retorque_after=100 h
    """)


def test_each_figure_that_no_table_gives_says_who_set_it():
    def origins(designation=ZJ2, **settings):
        figures = (figure for step in plan_of(designation, **settings).steps for figure in step.figures)
        return {figure.name: figure.value[1:3] for figure in figures if figure.name.startswith("field.")}

    ours = method('rating = 0.5\nretorque_after_hours = 9\nroughness = 0.8\nlubricant = "VG 32"')
    assert origins(RINGS) == {"field.roughness_limit": ("read", ""), "field.rings": ("read", "job_setting")}
    assert origins(method=ours) == {
        "field.rating_share": ("read", "by_method"),
        "field.roughness_limit": ("read", "by_method"),
        "field.lubricant": ("read", "job_setting"),
        "field.retorque_after": ("read", "by_method"),
    }


def test_an_oil_tolerance_is_called_the_sites_only_if_the_site_has_set_it():
    plan = plan_of(ZJ19, site_has_set=("oil_tolerance_percent",))
    assert [plan.step(name).fields[0].basis for name in ("oil_pressure", "gap_se")] == ["site", "default"]


def test_a_drawing_may_give_limits_and_a_method_a_fit():
    """100 g6 is −12 to −34 µm."""
    plans = (plan_of(shaft_fit="99.98–100.01"), plan_of(method=method('shaft_fit = "g6"')))
    assert words(field_limits(plan.step("shaft").fields[0]) for plan in plans) == [
        "99.980 – 100.010 mm (+0.01/-0.02) (drawing)",
        "99.966 – 99.988 mm (g6) (method)",
    ]


@pytest.mark.parametrize("designation", ["CL60x90B", DISC])
@pytest.mark.parametrize("maker", ["CAPT", "site"])
def test_the_seats_of_any_part_outside_the_standard_are_checked_by_practice(designation, maker):
    plan = make_plan("installation", replace(CATALOGUE.find(designation), maker=maker), Settings(shaft_fit="k6"))
    assert {(step.clause, step.practice) for step in map(plan.step, ("shaft", "bore", "roughness"))} == {("", True)}


def test_a_methods_passes_are_titled_with_their_share():
    plan = plan_of(method=method(HALVES))
    assert words(map(step_title, plan.torque_passes))[:2] == ["Pass 1, at 1/2 M_a", "Pass 2, at M_a"]
    assert (plan.step("stage_1").text, plan.step("stage_1").clause) == ("step.pass_by_method", "")


@pytest.mark.parametrize(
    ("designation", "keys", "first"),
    [
        (NUT, HALVES, "stage_1 | method | tighten 1 nut at 47.5 sets_wrench"),
        (RINGS, 'order = "circle"', "stage_1 | method | tighten 8 circle at 11.7 sets_wrench"),
    ],
)
def test_a_nut_and_a_flange_follow_a_method_too(designation, keys, first):
    assert fitted(keys, designation)["stage_1"].line == first


def test_a_shrink_disc_has_one_stage_unless_the_method_has_more():
    assert [name for name in fitted("over_torque = 1.05", DISC) if name.startswith("stage")] == ["stage_1"]
    assert "disc_tighten" in fitted("stages = [1]", DISC)


def test_each_kind_of_site_step():
    steps = site_step("acknowledge") + site_step("photo") + site_step("measure", more='unit = "°C"\nlow = 5\nhigh = 40')
    assert fitted(steps).lines("site_1", "site_3") == table("""
    site_1 | method | acknowledge
    site_2 | method | acknowledge
    site_3 | method | measure reading 5..40 °C
    """)
    assert [plan_of(method=method(steps)).step(name).photo for name in ("site_1", "site_2")] == [False, True]


@pytest.mark.parametrize(
    ("designation", "keys", "place", "before"),
    [
        (ZJ2, "", "match", "match"),
        (ZJ19, "", "match", "confirm_values"),
        (ZJ2, "", "roughness", "measured_ra"),
        (ZJ2, 'lubrication = "dry"\n', "oil", "dry"),
    ],
)
def test_a_site_step_follows_the_whole_of_its_place(designation, keys, place, before):
    ids = [step.id for step in plan_of(designation, method=method(keys + site_step("photo", place))).steps]
    assert ids[ids.index("site_1") - 1] == before


def test_a_site_step_belongs_to_the_end_that_it_follows():
    step = plan_of(ends=("non_drive", "drive"), method=method(site_step("photo", "insert"))).step("site_1@2")
    assert (step.unit, step.end) == (2, "drive")


def test_the_check_is_no_numbered_pass_even_where_the_wrench_is_set_for_it():
    refused = str(error_of(fitted, "over_torque = 1.05\n" + site_step("photo", "pass_4")))
    assert all(name in refused for name in ("Ours", "ZJ2-100×145", "pass_4"))


def test_only_capts_own_double_cones_come_out_as_its_catalogue_says():
    for part in (replace(CATALOGUE.find("CL60x90B"), maker="site"), CATALOGUE.parts("Z3")[0]):
        assert make_plan("removal", part, Settings()).step("move_screws")


def test_a_methods_roughness_holds_for_a_measured_ra_too():
    line = fitted("roughness = 0.8")["measured_ra"].line
    assert line.startswith("measured_ra | B.1.1 method | measure shaft_Ra ..0.8 µm, bore_Ra ..0.8 µm")
