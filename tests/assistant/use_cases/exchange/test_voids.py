"""A void on one laptop, and another document for the same job on a second."""

import random

import pytest

from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.documents.issued import (
    document_status,
    documents_of,
    find_document,
    void_document,
    write_document,
)
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.exchange.conflicts import item_conflicts, settle
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.work.handover import write_handover_pack
from tests.assistant.use_cases.exchange.tools import carry, records, swap
from tests.workshop import finished, issue


def status(laptop, document):
    return document_status(laptop, find_document(laptop, document.number))


@pytest.fixture
def certified(crew):
    """Two laptops that both hold one job and its certificate."""
    one, other, _ = crew
    job = finished(one, joint={"work_order": "WO-1"})
    first = issue(job, one.key)
    carry(one, other)
    return one, other, Job(other, job.id), first


@pytest.mark.parametrize("reason", ["", "for the customer"])
def test_a_void_holds_what_another_laptop_issued_meanwhile(certified, reason):
    one, other, job, first = certified
    void_document(one, first.number, "screws found loose")
    one.clock.pass_time(hours=1)
    chinese = issue(job, other.key, lang="zh", reason=reason)
    swap(one, other)
    assert records(one) == records(other)
    assert (status(other, first), status(other, chinese)) == ("void", "void")
    verdict = verify(other.folder, str(write_document(other, chinese)))
    assert not verdict.valid and "screws found loose" in verdict.problems[0].render()
    lines = write_handover_pack(other, "WO-1")[1].lines
    assert [(line.status, line.reason) for line in lines if line.document] == [("void", "screws found loose")] * 2
    assert not any(line.file for line in lines)
    assert [found.key for found in item_conflicts(one)] == [chinese.number] and audit(one).valid


@pytest.mark.parametrize(("sides", "outcome"), [((0,), "void"), ((1,), "standing"), ((1, 0), "void")])
def test_it_is_settled_either_way_and_a_void_beats_a_clearance(certified, sides, outcome):
    one, other, job, first = certified
    void_document(one, first.number, "wrong language")
    chinese = issue(job, other.key, lang="zh")
    swap(one, other)
    for laptop, side in zip((one, other), sides, strict=False):
        settle(laptop, item_conflicts(laptop)[0].id, side, "asked")
    swap(one, other)
    assert (status(other, first), status(other, chinese), item_conflicts(other)) == ("void", outcome, [])


@pytest.mark.parametrize("met_first", [True, False])
def test_voiding_one_of_two_signatures_of_a_job_voids_its_twin(crew, met_first):
    one, other, _ = crew
    job = finished(one)
    carry(one, other)
    first, twin = issue(job, one.key), issue(Job(other, job.id), other.key)
    if met_first:
        swap(one, other)
    assert void_document(one, first.number, "loose") == ([twin.number] if met_first else [])
    swap(one, other)
    assert status(other, twin) == "void" and len(item_conflicts(other)) == (0 if met_first else 1)


def test_a_document_issued_knowing_of_the_void_stands_but_not_against_another_void(certified):
    one, other, job, first = certified
    void_document(other, first.number, "wrong paper")
    again = issue(job, other.key)
    assert (status(other, again), item_conflicts(other)) == ("standing", [])
    void_document(one, first.number, "screws found loose")
    swap(one, other)
    assert find_document(one, again.number).withdrawal.value["reason"] == "screws found loose"
    third = issue(job, other.key)
    carry(other, one)
    assert status(one, third) == "standing"


@pytest.mark.parametrize("seed", range(2))
def test_in_any_history_a_document_is_void_exactly_where_a_void_that_it_did_not_know_has_arrived(crew, seed):
    dice, job_id = random.Random(seed), finished(crew[0]).id
    carry(*crew)
    heard, knew = {laptop: set() for laptop in crew}, {}
    for turn in range(16):
        here, there = dice.sample(crew, 2)
        here.clock.set_by(minutes=dice.randint(-60, 60))
        action = dice.choice(["issue", "void", "merge"])
        not_void = [found for found in documents_of(here, job_id) if not found.is_withdrawn]
        if action == "merge":
            carry(there, here)
            heard[here] |= heard[there]
        elif action == "void" and not_void:
            void_document(here, dice.choice(not_void).number, "loose")
            heard[here].add(turn)
        else:
            issued = issue(Job(here, job_id), here.key, lang=dice.choice(["en", "zh"]))
            knew.setdefault(issued.number, set(heard[here]))
        for found in documents_of(here, job_id):
            assert status(here, found) == ("void" if heard[here] - knew[found.number] else "standing")
