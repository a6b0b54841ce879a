from dataclasses import replace
from datetime import date

import pytest

from lockfit.assistant.use_cases.inspection.batches import record_rework
from lockfit.assistant.use_cases.inspection.traceability import inspection_jobs
from lockfit.assistant.use_cases.jobs.new_job import request_like, review_job, start_job
from lockfit.assistant.use_cases.jobs.problems import put_right
from lockfit.assistant.use_cases.jobs.unit_inspection import record_readings
from lockfit.procedures.errors import LockfitError
from tests.inspection_tools import inspect_round, new_batch, record
from tests.pdf_tools import body_text, squeezed
from tests.workshop import deviate, finished, issue, request, run_to, start


@pytest.fixture
def batch(workspace):
    """00123 passed, 00124 was rejected, 00125 is not inspected yet. They left the factory on 2026-03-01."""
    state = record(workspace, new_batch(workspace, "00123..00125", reason="routine"), "00123")
    return record(workspace, state, "00124", contact="60")


def warnings(workspace, serial, position="tail pulley", **more):
    found = review_job(workspace, request(joint={"serial": serial, "position": position}, **more))
    return " ".join(text.render() for text in found)


def remove(workspace, serial, reuse):
    job = run_to(start(workspace, procedure="removal", joint={"serial": serial}), "reuse")
    job.choose(reuse)
    job.finish()


def test_an_installation_is_linked_to_its_units_inspection_and_to_no_other(workspace, batch):
    assert warnings(workspace, "00123") == ""
    job = start(workspace, joint={"serial": " ００１２３"})
    assert job.state.links == {"batch": batch.batch.id, "inspection": batch.deciding_job("00123")}
    copied = replace(request_like(job.state), joint={"machine": "Mill", "serial": "123"})
    assert start_job(workspace, copied).state.links == {}
    assert inspection_jobs(workspace, job.state.plan.part, "00124、00123") == [a.job for a in batch.attempts[::-1]]


def test_a_rejected_unit_needs_a_deviation_that_stands_on_the_certificate(workspace, batch, key):
    assert "failed its inspection (Serial: 00124" in warnings(workspace, "00123, 00124")
    assert (
        warnings(workspace, "00124", designation="ZJ2-110x155") == warnings(workspace, "00124", mode="practice") == ""
    )
    job = start(workspace, joint={"serial": "00124"})
    with pytest.raises(LockfitError):
        job.acknowledge()
    deviate(job, "no other in stock", "Chief engineer")
    assert run_to(job).state.outcome == "deviations"
    text = body_text(workspace.logbook.file(issue(job, key).sha256))
    assert all(squeezed(words) in text for words in ("failed its inspection", "no other in stock", batch.batch.id))


def test_an_unfinished_inspection_is_warned_of_and_a_fault_in_it_counts_at_once(workspace, batch):
    assert "not finished" in warnings(workspace, "00125")
    record_readings(workspace, batch.batch.id, "00125", {"label": "bad"})
    assert "failed its inspection" in warnings(workspace, "00125")


def test_a_unit_that_was_not_drawn_needs_its_makers_certificate_or_a_deviation(workspace):
    state = inspect_round(workspace, new_batch(workspace, "1..5"))
    serial = state.units("uninspected")[0]
    assert "No factory inspection" in warnings(workspace, serial)
    job = start(workspace, joint={"serial": serial})
    assert job.state.links == {"batch": state.batch.id}
    job.choose("uncertified")
    assert job.state.current.phase == "decide"
    put_right(job, "the certificate was in the crate")
    job.choose("certified")
    assert run_to(job).state.outcome == "conforming"


def test_a_reworked_unit_is_warned_of_until_it_has_passed(workspace, batch):
    record_rework(workspace, batch.batch.id, "00124", "cones lapped")
    workspace.clock.pass_time(minutes=5)
    record_readings(workspace, batch.batch.id, "00124", {"label": "good"})
    assert "failed its inspection" in warnings(workspace, "00124")
    state = record(workspace, batch, "00124")
    assert warnings(workspace, "00124") == ""
    assert start(workspace, joint={"serial": "00124"}).state.links["inspection"] == state.jobs_of("00124")[1]


def test_a_serial_is_in_use_until_it_is_removed(workspace, batch):
    start(workspace, joint={"serial": "00123", "position": "wrong one"}).abandon("wrong joint")
    assert warnings(workspace, "00123") == ""
    finished(workspace, joint={"serial": "00123"})
    assert "already in use (Serial: 00123, Joint: Conveyor 3 / head pulley" in warnings(workspace, "00123")
    same_joint = review_job(workspace, request(joint={"serial": "00123", "position": "head pulley"}))
    assert [text.key for text in same_joint] == ["job.joint_is_fitted"]
    remove(workspace, "00123", "yes")
    assert warnings(workspace, "00123") == ""


def test_a_scrapped_part_is_warned_of(workspace, batch):
    finished(workspace, joint={"serial": "00123"})
    remove(workspace, "00123", "no")
    assert "scrapped at removal" in warnings(workspace, "00123", position="head pulley")


def test_a_batch_number_is_asked_about_once_and_is_no_deviation(workspace):
    finished(workspace, joint={"serial": "Lot 7"})
    assert "already in use" in warnings(workspace, "lot 7")
    assert warnings(workspace, "Lot") == ""
    job = start(workspace, joint={"serial": "Lot 7", "position": "bend pulley"})
    job.choose("same")
    assert job.state.current.phase == "decide"
    put_right(job, "asked the stores")
    job.choose("lot")
    assert run_to(job).state.outcome == "conforming"
    assert warnings(workspace, "lot 7") == ""


def test_storage_counts_from_the_factory_or_from_the_last_removal(workspace, batch):
    workspace.clock.pass_time(days=364)
    assert workspace.clock.now().date() == date(2027, 3, 1)
    assert warnings(workspace, "00123") == ""
    workspace.clock.pass_time(days=1)
    assert "a year in storage (Serial: 00123, In storage since: 2026-03-01)" in warnings(workspace, "00123")
    assert warnings(workspace, "00123", paper_date=date(2027, 2, 1), paper_by="Li") == ""
    remove(workspace, "00123", "yes")
    assert warnings(workspace, "00123") == ""
    workspace.clock.pass_time(days=367)
    assert "since: 2027-03-02" in warnings(workspace, "00123")
