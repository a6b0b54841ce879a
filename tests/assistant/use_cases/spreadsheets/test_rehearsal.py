"""A long table of measurements is imported on a copy, while work in another window goes on."""

import pytest

from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.inspection.batches import batch_state
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.jobs.unit_inspection import record_readings
from lockfit.assistant.use_cases.site.settings import change_site_settings
from lockfit.assistant.use_cases.spreadsheets import importing
from lockfit.assistant.use_cases.spreadsheets.kind import Target
from tests.inspection_tools import GOOD, new_batch
from tests.workshop import start


@pytest.fixture
def sample(workspace, reviewed, monkeypatch):
    """A batch, and a way to import its first sample, one unit of which fails. `meanwhile` runs in another window."""
    monkeypatch.setattr(importing, "MANY_UNITS", 1)
    state = new_batch(workspace)
    readings = [{**GOOD, "d": "100.071"}, *[GOOD] * (len(state.standing.due) - 1)]
    rows = [",".join([serial, *each.values()]) for serial, each in zip(state.standing.due, readings, strict=True)]
    table = reviewed("measurements", "\n".join([",".join(["serial", *GOOD]), *rows]), batch=state.batch.id)

    def run(meanwhile, apply=True):
        pending, target = [meanwhile], Target(state.batch.id)

        def progress(*_):
            if pending:
                with workspace.reopened() as other:
                    pending.pop()(other)

        return importing.import_table(workspace, "measurements", table, target, apply=apply, progress=progress)

    return state, run


@pytest.mark.parametrize("apply", [False, True])
def test_a_fitter_records_meanwhile_and_only_an_applied_import_stays(workspace, sample, apply):
    (before, run), job = sample, start(workspace)
    report = run(lambda other: Job(other, job.id).note("still working"), apply)
    after = batch_state(workspace, before.batch.id)
    assert (report.applied, report.counts["new"]) == (apply, len(before.standing.due))
    assert Job(workspace, job.id).state.head.kind == "note"
    assert (len(after.attempts), len(after.draws)) == ((len(before.standing.due), 2) if apply else (0, 1))
    assert audit(workspace).valid


def test_a_unit_that_was_recorded_meanwhile_is_not_inspected_twice(workspace, sample):
    before, run = sample
    report = run(lambda other: record_readings(other, before.batch.id, before.standing.due[-1], GOOD))
    assert (report.applied, report.counts["same"]) == (True, 1)
    assert len(batch_state(workspace, before.batch.id).attempts) == len(before.standing.due)


def test_a_register_that_changed_meanwhile_does_not_fork_the_laptops_chain(workspace, sample):
    assert sample[1](lambda other: change_site_settings(other, {"countersign": "always"})).applied
    numbers = [entry.seq for entry in workspace.logbook.entries(f"laptop:{workspace.logbook.device}")]
    assert numbers == list(range(len(numbers))) and audit(workspace).valid
