import pytest

from lockfit.assistant.use_cases.keys.people import acting_as
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.procedures.job.wording.steps import field_limits
from tests.crew import colleague
from tests.refusals import refusal
from tests.workshop import run_to, start


def test_a_tolerance_applies_to_jobs_started_after_it(workspace):
    before = run_to(start(workspace, "ZJ19-200x260"), "gap_s1")
    change_site_settings(workspace, {"gap_tolerance_mm": "0,3"})
    after = run_to(start(workspace, "ZJ19-200x260"), "gap_s1")
    shown = [field_limits(job.state.current.step.fields[0]).render("en") for job in (before, after)]
    assert "14.9 – 15.1 mm" in shown[0] and "14.7 – 15.3 mm" in shown[1]


@pytest.mark.parametrize(
    ("typed", "key"),
    [
        ({"gap_tolerance_mm": "5"}, "number.out_of_range"),
        ({"check_months_indoor": "0"}, "number.not_a_count"),
        ({"countersign": "maybe"}, "cli.bad_choice"),
        ({"colour": "red"}, "setting.unknown"),
    ],
)
def test_one_bad_setting_changes_none(workspace, typed, key):
    assert refusal(change_site_settings, workspace, {"check_months_outdoor": "2", **typed}) == key
    assert site_settings(workspace).check_months_outdoor == 6


def test_a_technician_can_tighten_the_countersigning_rule_but_not_relax_it(workspace):
    technician = acting_as(workspace, colleague(workspace, "Second fitter")[0])
    change_site_settings(technician, {"countersign": "always"})
    assert refusal(change_site_settings, technician, {"countersign": "never"}) == "setting.may_not_relax"
    change_site_settings(workspace, {"countersign": "deviations"})
    assert site_settings(workspace).countersign == "deviations"
