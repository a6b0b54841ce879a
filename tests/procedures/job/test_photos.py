import pytest

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.photos import photos_at, photos_of
from lockfit.procedures.job.steps import Acknowledge
from lockfit.procedures.job.wording.job import described_entries, findings_and_notes, remarks
from lockfit.procedures.job.wording.photos import photo_name, photo_place, photo_references
from tests.procedures.job.pure_job import NUT, PureJob, plan_of, words
from tests.refusals import error_of

ONE, TWO = "1" * 64, "2" * 64
ASKING = Acknowledge("site_1", "step.clean", photo=True)


def places(job):
    return {photo.number: photo_place(job.state, photo).render() for photo in photos_of(job.state)}


def test_a_step_that_asks_for_a_photo_needs_one_of_its_own():
    job, done = PureJob(first=[ASKING]), kinds.Answer("site_1")
    assert job.refusal(done) == job.add(kinds.Photo("", ONE)).refusal(done) == "photo.missing"
    assert job.add(kinds.Photo("site_1", ONE)).refusal(done) is None
    assert job.add(kinds.PhotoWithdrawn(2, "blurred")).refusal(done) == "photo.missing"


def test_a_confirmed_step_keeps_its_last_photo():
    job = PureJob(first=[ASKING]).add(kinds.Photo("site_1", ONE), kinds.Answer("site_1"))
    assert job.refusal(kinds.PhotoWithdrawn(1, "blurred")) == "photo.is_needed"
    job.add(kinds.Photo("site_1", TWO), kinds.PhotoWithdrawn(1, "blurred"))
    assert [(photo.number, photo.data.sha256) for photo in photos_of(job.state)] == [(2, TWO)]
    assert [remark.label.render() for remark in remarks(job.state)] == ["Photo 1 withdrawn: blurred"]


def test_with_no_photo_to_be_had_the_step_is_not_done():
    job = PureJob(first=[ASKING]).on_step(kinds.Problem, "cannot", "no camera").on_step(kinds.NotDone, "none", "Bo")
    assert job.finished().outcome == "deviations"


def test_a_photo_from_before_a_fresh_start_does_not_count_for_the_step():
    job = PureJob(first=[ASKING]).add(kinds.Photo("site_1", ONE), kinds.Answer("site_1"))
    job.on_step(kinds.Answer, "no").add(kinds.Replan(job.state.plan, (), {}, {}))
    assert job.refusal(kinds.Answer("site_1")) == "photo.missing"
    assert places(job)[1].endswith("before the steps began afresh")


def test_a_findings_photo_stays_when_the_finding_is_taken_back():
    job = PureJob().to("clean").on_step(kinds.Problem, "other", "grit\n" * 100)
    job.add(kinds.Photo("clean", ONE, "in the bore", job.state.head.seq), kinds.Photo("", TWO))
    assert findings_and_notes(job.state)[0].lines[-1].render() == "See photo 1."
    assert "See photo 1." not in words(findings_and_notes(job.state, cite_photos=False)[0].lines)
    assert "grit " * 12 + "…" in places(job)[1] and [photo.number for photo in photos_at(job.state, "clean")] == [1]
    assert described_entries(job.state)[-2][1].render().endswith(": Photo attached: in the bore")
    assert places(job.take_back())[1].startswith("A finding that was taken back")


@pytest.mark.parametrize(
    "data",
    [
        kinds.Photo("protect", ONE),
        kinds.Photo("nowhere", ONE),
        kinds.Photo("", "../../etc"),
        kinds.Photo("", ONE + "1"),
        kinds.Photo("clean", ONE, finding=1),
        kinds.PhotoWithdrawn(1, " "),
        kinds.PhotoWithdrawn(2, "again"),
        kinds.PhotoWithdrawn(3, "none such"),
    ],
)
def test_what_is_refused(data):
    job = PureJob().to("clean").add(kinds.Photo("", ONE), kinds.Photo("", TWO), kinds.PhotoWithdrawn(2, "wrong"))
    assert job.refusal(data) == "job.out_of_turn"


def test_fifty_photos_and_no_more():
    job = PureJob().add(*[kinds.Photo("", ONE)] * 50, kinds.PhotoWithdrawn(1, "wrong"))
    assert "at most 50 photos" in str(error_of(job.add, kinds.Photo("", TWO)))


def test_a_photo_alters_an_ended_jobs_record():
    job = PureJob()
    head = job.finished().head.hash
    assert not job.add(kinds.Photo("", ONE)).state.unchanged_since(head)
    head = job.state.head.hash
    assert not job.add(kinds.PhotoWithdrawn(1, "wrong")).state.unchanged_since(head)


def test_a_photo_needs_format_2():
    job = PureJob(format=2)
    assert job.refusal(kinds.Photo("", ONE)) is None
    job.format = 1
    assert job.refusal(kinds.Photo("", ONE)) == "job.entry_damaged"


def test_a_photo_is_named_by_its_number_and_placed_in_the_plan_that_it_was_taken_under():
    job = PureJob(first=[ASKING]).add(kinds.Photo("site_1", ONE), kinds.Photo("", TWO))
    assert places(job) == {1: "Clean the seats", 2: "The job as a whole"}
    photos = photos_of(job.state)
    assert (photo_name(photos[1]).render(), photos[1].entry) == ("Photo 2", job.state.head)
    assert words(photo_references(photos)) == ["See photos 1, 2."]
    job.on_step(kinds.Answer).on_step(kinds.Answer, "no").add(kinds.Replan(plan_of(), (), {}, {}))
    assert places(job)[1] == "Clean the seats, before the steps began afresh"


def test_a_findings_photo_quotes_it_and_says_where_it_was():
    job = PureJob(NUT).to("pass_half").report("stripped", 1, text="x" * 60)
    job.add(kinds.Photo("pass_half", ONE, finding=job.state.head.seq))
    assert places(job)[1] == f"Finding: Thread or head stripped (the round nut): {'x' * 60} (Pass 2, at 1/2 M_a)"
    assert places(job.take_back())[1] == "A finding that was taken back (Pass 2, at 1/2 M_a)"
    job.to().report("other", text="dent").add(kinds.Photo("", TWO, finding=job.state.head.seq))
    assert places(job)[2] == "Finding: Other problem: dent (The job as a whole)"
