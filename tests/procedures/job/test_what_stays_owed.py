"""A deviation is accepted for good, or must be put right, by a day and by somebody."""

import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.wording.entries import entry_text
from tests.procedures.job.pure_job import PureJob


def stripped():
    return PureJob().to("pass_full", "screws").report("stripped", 1)


@pytest.mark.parametrize(
    ("terms", "ending"),
    [
        ({}, ""),
        ({"for_good": True}, " (accepted for good)"),
        ({"due": "2027-01-15"}, " (to be put right by: 2027-01-15)"),
        ({"owner": "Bo"}, " (to be put right by: Bo)"),
        ({"due": "2027-01-15", "owner": "Bo"}, " (to be put right by: 2027-01-15, Bo)"),
    ],
)
def test_the_record_gives_the_terms(terms, ending):
    plain, with_terms = (
        entry_text(job.state.plan, job.state.log[-1]).render("en")
        for job in (stripped().accept(), stripped().accept(**terms))
    )
    assert plain.endswith("it will do") and with_terms == plain + ending


@pytest.mark.parametrize(
    "terms",
    [
        {"for_good": True, "due": "2027-01-15"},
        {"for_good": True, "owner": "Bo"},
        {"due": "20270115"},
        {"due": "2027-02-30"},
    ],
)
def test_terms_that_contradict_each_other_or_name_no_day_are_refused(terms):
    assert stripped().refusal(kinds.Deviation("pass_full", "it will do", "Chief", **terms))
