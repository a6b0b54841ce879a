"""A pass at 125 N·m accepts 120 to 130. Without a slit, its first two screws are 1 and 8."""

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.wording.results import step_result
from tests.procedures.job.pure_job import NUT, PureJob, words


def told(job, step="pass_full"):
    return words(step_result(job.state.progress[step]))


def in_pass(step="pass_full"):
    return PureJob().to(step, "screws")


def test_a_screw_confirmed_by_key_after_a_low_pull_is_told_with_its_last_torque():
    job = in_pass().pull(90, 100).on_step(kinds.WholePass)
    assert told(job)[1:] == ["The last pull on screw 1 measured 100 N·m; it was then confirmed by key"]


def test_a_screw_that_stays_too_tight_is_told_with_its_torque():
    job = in_pass().pull(125, 140).accept().on_step(kinds.WholePass)
    assert told(job)[1] == "The last pull on screw 8 measured 140 N·m"


def test_a_low_pull_that_a_good_one_followed_is_not_told():
    assert len(told(in_pass().pull(100, 125).on_step(kinds.WholePass))) == 1


def test_a_round_with_such_a_pull_is_not_told_as_one_with_the_round_before():
    job = in_pass("check_pass").on_step(kinds.WholePass).on_step(kinds.RoundEnd, True)
    job.pull(100).on_step(kinds.WholePass).on_step(kinds.RoundEnd, True)
    assert [line[:8] for line in told(job, "check_pass")[:3]] == ["Round 1:", "Round 2:", "The last"]


def test_a_nut_is_not_called_a_screw():
    job = PureJob(NUT).to("pass_full", "screws").pull(50).screws(1)
    assert told(job)[1].startswith("The last pull on the round nut measured 50 N·m")
