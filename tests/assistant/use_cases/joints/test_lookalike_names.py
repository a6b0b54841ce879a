"""A pasted name may hold a character that nobody can see or type."""

import pytest

from lockfit.assistant.use_cases.jobs.job_form import JobForm, request_from
from lockfit.assistant.use_cases.jobs.new_job import review_job, start_job
from lockfit.assistant.use_cases.joints.register import add_joint, all_joints, parse_joint
from lockfit.procedures.errors import LockfitError
from tests.workshop import CATALOGUE, finished

PLAIN = {"machine": "Fan-1", "position": "drive end"}
PASTED = [
    {"machine": "Fan\u20131", "position": "drive end"},
    {"machine": "Fan-1", "position": "drive\u200b end"},
    {"machine": "\u200eFan - 1", "position": "Drive end"},
]


def typed_request(workspace, procedure, names):
    return request_from(workspace, CATALOGUE, JobForm(procedure, typed={**names, "part": "", "wrench": "TW-1"}))


@pytest.mark.parametrize(("stored", "typed"), [*((PLAIN, names) for names in PASTED), (PASTED[0], PLAIN)])
def test_a_job_goes_to_the_joint_that_looks_the_same(workspace, stored, typed):
    installation = finished(workspace, joint=stored)
    assert "job.joint_is_fitted" in [
        w.key for w in review_job(workspace, typed_request(workspace, "installation", typed))
    ]
    check = start_job(workspace, typed_request(workspace, "check", typed))
    [joint] = all_joints(workspace)
    assert (joint.machine, joint.open_job) == (stored["machine"], check.id)
    assert check.state.links["installation"] == installation.id


@pytest.mark.parametrize("typed", PASTED)
def test_neither_a_correction_nor_a_listing_makes_a_second_joint(workspace, typed):
    add_joint(workspace, parse_joint(CATALOGUE, PLAIN))
    finished(workspace).amend(typed, "wrong machine")
    with pytest.raises(LockfitError) as refused:
        add_joint(workspace, parse_joint(CATALOGUE, typed))
    assert refused.value.key == "joint.exists"
    assert [joint.place for joint in all_joints(workspace)] == ["Fan-1 / drive end"]


def test_two_stored_joints_that_look_the_same_stay_apart(workspace):
    jobs = [finished(workspace, joint=names) for names in (PLAIN, PASTED[0])]
    found = [typed_request(workspace, "check", names).links["installation"] for names in (PLAIN, PASTED[0])]
    assert found == [job.id for job in jobs]


@pytest.mark.parametrize(("typed", "count"), [("muller", 1), ("MÜLLER dw-7", 1), ("DW\u20137", 1), ("miller", 0)])
def test_a_search_for_batches_ignores_accents_and_dashes(workspace, cli, typed, count):
    options = "--serials U1 --maker Müller --occasion routine --drawing DW-7 --length-tolerance 0.1 --limits L1=46..47"
    assert cli("batch", "create", "ZJ2-100x145", *options.split()).status == 0
    assert len(cli("batch", "list", typed, "--json").json) == count
