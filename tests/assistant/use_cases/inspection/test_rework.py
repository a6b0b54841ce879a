import pytest

from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.documents.batch_documents import conformity_drafts, write_cards
from lockfit.assistant.use_cases.documents.issued import document_status
from lockfit.assistant.use_cases.documents.issuing import issue_document
from lockfit.assistant.use_cases.exchange.exporting import write_bundle
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.inspection.batches import batch_state, record_rework
from lockfit.assistant.use_cases.inspection.certifying import type_warnings
from lockfit.procedures.errors import LockfitError
from tests.crew import second_laptop
from tests.inspection_tools import inspect_round, new_batch, record


def send(source, key, target, path):
    write_bundle(source, key, path)
    import_bundles(target, [path])


def test_rework_changes_no_draw_and_no_verdict(workspace):
    failed = inspect_round(workspace, new_batch(workspace), failing=1)
    (serial,) = failed.units("rejected")
    state = record(workspace, record_rework(workspace, failed.batch.id, serial, "bore honed"), serial)
    assert (state.results[serial], state.standing, state.draws) == ("passed", failed.standing, failed.draws)
    assert inspect_round(workspace, state, failing=1).failed_as_a_type


def test_each_reinspection_needs_a_rework_with_a_reason_and_a_factory_batch_can_then_pass(workspace):
    state = record(workspace, new_batch(workspace, "1", reason="routine"), "1", label="bad")
    with pytest.raises(LockfitError, match="Reason"):
        record_rework(workspace, state.batch.id, "1", " ")
    record_rework(workspace, state.batch.id, "1", "label applied")
    with pytest.raises(LockfitError, match="already recorded"):
        record_rework(workspace, state.batch.id, "1", "again")
    assert record(workspace, state, "1", contact="84").standing.outcome == "not_conforming"
    with pytest.raises(LockfitError, match="first record its rework"):
        record(workspace, state, "1")
    record_rework(workspace, state.batch.id, "1", "the blue had dried", reworked=False)
    assert record(workspace, state, "1").standing.outcome == "conforming"


def test_a_failed_reinspection_on_another_laptop_outdates_the_certificate(workspace, key, tmp_path):
    state = inspect_round(workspace, new_batch(workspace, "1", heat="H-1"), failing=1)
    batch, (other, other_key) = state.batch.id, second_laptop(workspace, tmp_path / "other", "Second Inspector")
    with other:
        send(workspace, key, other, tmp_path / "1.lockfit")
        for laptop, contact in ((workspace, "90"), (other, "80")):
            record(laptop, record_rework(laptop, batch, "1", "bore honed"), "1", contact=contact)
        certificate = issue_document(workspace, conformity_drafts(workspace, batch)[0], key)
        send(workspace, key, other, tmp_path / "2.lockfit")
        send(other, other_key, workspace, tmp_path / "3.lockfit")
        for laptop in (workspace, other):
            assert batch_state(laptop, batch).results == {"1": "rejected"}
            assert audit(laptop).valid and not laptop.registers.conflicts()
    record(workspace, record_rework(workspace, batch, "1", "cones lapped"), "1")
    assert document_status(workspace, certificate) == "outdated"
    with pytest.raises(LockfitError, match="No card for 1"):
        write_cards(workspace, batch)


def test_a_factory_batch_is_held_against_its_makers_latest_type_inspection(workspace):
    routine = new_batch(workspace, "R1", reason="routine")
    new_batch(workspace, "X1", maker="Another works")
    assert type_warnings(workspace, routine) == []
    first = new_batch(workspace, "T1")
    assert [text.key for text in type_warnings(workspace, routine)] == ["batch.type_open"]
    inspect_round(workspace, first, failing=1)
    assert [text.key for text in type_warnings(workspace, routine)] == ["batch.type_failed"]
    inspect_round(workspace, new_batch(workspace, "T2", reason="change"))
    assert type_warnings(workspace, routine) == []


@pytest.mark.parametrize(("details", "format"), [({}, 1), ({"packing": "case"}, 2), ({"requirements": "No cracks"}, 2)])
def test_a_batch_is_stored_in_the_lowest_format_that_holds_it(workspace, details, format):
    stored = workspace.registers.get("batch", new_batch(workspace, **details).batch.id).value
    assert (stored["format"], "requirements" in stored["settings"]) == (format, "requirements" in details)
