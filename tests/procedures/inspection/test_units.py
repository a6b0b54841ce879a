import pytest

from lockfit.procedures.inspection.batch import Attempt, Rework, UnitHistory

RESULTS = {"+": "passed", "-": "rejected", "?": "open", "0": "uninspected"}


def history(jobs, **reworks):
    """`a- b+r` is the job a, which rejected the unit, and the job b, which passed it after the rework r."""
    attempts = tuple(Attempt(job[0], "1", RESULTS[job[1]], job[2:]) for job in jobs.split())
    return UnitHistory(
        attempts, tuple(Rework(id, "1", tuple(after), True, "", "", "") for id, after in reworks.items())
    )


@pytest.mark.parametrize(
    ("jobs", "reworks", "result", "awaited", "deciding"),
    [
        ("a- b+", {}, "rejected", None, "a"),
        ("a-", {"r": "a"}, "rejected", "r", "a"),
        ("a- b?r", {"r": "a"}, "rejected", "r", "a"),
        ("a- b0r", {"r": "a"}, "rejected", "r", "a"),
        ("a- b+r", {"r": "a"}, "passed", None, "b"),
        ("a- b-r", {"r": "a"}, "rejected", None, "b"),
        ("a- b-r c+s", {"r": "a", "s": "ab"}, "passed", None, "c"),
        # What a merge can bring.
        ("a- b+r", {}, "rejected", None, "a"),
        ("a- b+", {"r": "a"}, "rejected", "r", "a"),
        ("a- b- c+r", {"r": "a"}, "rejected", None, "a"),
        ("a- b+r c-s", {"r": "a", "s": "a"}, "rejected", None, "c"),
        ("a- b+r c?", {"r": "a"}, "open", None, "c"),
        ("a+ b- c+r", {"r": "b"}, "passed", None, "c"),
    ],
)
def test_only_a_pass_after_a_rework_that_knew_every_rejection_counts(jobs, reworks, result, awaited, deciding):
    unit = history(jobs, **reworks)
    assert (unit.result, unit.awaited and unit.awaited.id, unit.deciding_jobs[0]) == (result, awaited, deciding)
    assert unit.first_result == "rejected"
