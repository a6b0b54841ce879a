import hashlib
import json
from pathlib import Path

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.backups.restoring import restore
from lockfit.assistant.use_cases.backups.taking import back_up
from lockfit.assistant.use_cases.documents.batch_documents import report_draft
from lockfit.assistant.use_cases.documents.issued import document_status, write_document
from lockfit.assistant.use_cases.documents.issuing import issue_document
from lockfit.assistant.use_cases.jobs.attaching import Place, withdraw
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.photos.stored import read_photo
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.photos import photos_of
from tests.damage import edit
from tests.inspection_tools import new_batch, record
from tests.pdf_tools import assert_says, attachments, page_texts, pdf_text
from tests.photo_tools import attached, pictures_in, shot
from tests.refusals import error_of
from tests.workshop import PASSPHRASE, finished, issue, run_to, start


def digests(contents):
    return [hashlib.sha256(content).hexdigest() for content in contents]


def test_the_annex_holds_the_very_bytes_that_the_signed_record_names(workspace, key, cli, tmp_path):
    job = run_to(start(workspace), "clean")
    attached(job, "red", Place("clean"), "<b>Bore</b> 孔")
    attached(job, "green", caption="the neighbour's pulley")
    for colour in ("blue", "navy", "lime", "grey", "pink", "tan", "gold", "plum"):
        attached(job, colour, caption="a long caption " * 6)
    withdraw(job, 2, "wrong machine")
    pdf = workspace.logbook.file(issue(run_to(job), key, lang="en").sha256)
    entries = json.loads(attachments(pdf)["record.json"])["entries"]
    named = [entry["data"]["sha256"] for entry in entries if entry["kind"] == "photo"]
    assert digests(pictures_in(pdf)) == [named[0], *named[2:]]
    assert_says(pdf, "9, in the annex", "See photo 1.", "<b>Bore</b> 孔", "Photo 2 withdrawn: wrong machine", named[0])
    assert "neighbour" not in pdf_text(pdf) and "Photo 10" in page_texts(pdf)[-1]
    (tmp_path / "a.pdf").write_bytes(pdf)
    assert cli("verify", tmp_path / "a.pdf").status == 0 and audit(workspace).valid


def test_a_photo_after_signing_outdates_the_certificate_and_says_so(workspace, key, cli, tmp_path, monkeypatch):
    job = finished(workspace)
    first = issue(job, key, lang="en")
    assert "hoto" not in pdf_text(workspace.logbook.file(first.sha256))
    ran = cli("photos", job.id.lower(), "--attach", shot(tmp_path / "a.png"), "--step", "clean", "--caption", "late")
    assert f"{first.number} does not show it and is now outdated" in ran.err
    assert document_status(workspace, first) == "outdated"
    assert "changed after" in cli("verify", write_document(workspace, first)).out
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    assert cli("issue", job.id, "--reason", "photo added", "-o", tmp_path / "b.pdf").status == 0
    assert_says((tmp_path / "b.pdf").read_bytes(), "after the job had ended", first.number)
    (listed,) = cli("photos", job.id, "--save-to", tmp_path / "out", "--json").json
    assert (listed["step"], [listed["sha256"]]) == ("clean", digests([Path(listed["path"]).read_bytes()]))


def test_a_refused_photo_leaves_nothing_behind(workspace, cli, tmp_path):
    job = start(workspace)
    stale = Job(workspace, job.id)
    attached(job)
    assert error_of(attached, job).key == "photo.attached_already"
    assert error_of(attached, stale, "red").key == "job.changed_elsewhere"
    assert error_of(attached, job, "red", Place("protect")).key == "job.out_of_turn"
    assert "Its steps so far" in cli("photos", job.id, "--attach", shot(tmp_path / "a.png"), "--step", "x").err
    assert workspace.logbook.query("SELECT count(*) FROM files") == [(1,)]


def test_the_audit_finds_a_changed_and_a_missing_photo(workspace, key):
    job = finished(workspace)
    changed, gone, sound = (attached(job, colour) for colour in ("red", "green", "blue"))
    edit(workspace.folder, "UPDATE files SET content = x'ffd8' WHERE sha256 = ?", changed.data.sha256)
    edit(workspace.folder, "DELETE FROM files WHERE sha256 = ?", gone.data.sha256)
    found = [(finding.kind, finding.stream, finding.seq) for finding in audit(workspace).findings]
    assert found == [("photo", job.id, changed.entry.seq), ("photo", job.id, gone.entry.seq)]
    assert error_of(issue, job, key).key == "photo.stored_damaged"
    withdraw(job, 1, "lost"), withdraw(job, 2, "lost")
    assert digests(pictures_in(workspace.logbook.file(issue(job, key).sha256))) == [sound.data.sha256]


def test_a_backup_holds_the_photos(workspace, tmp_path):
    job = start(workspace)
    jpeg = read_photo(workspace.logbook, attached(job))
    restore(folder := DataFolder(tmp_path / "new"), back_up(workspace).path, workspace.clock)
    with Workspace(folder, workspace.clock) as restored:
        assert [read_photo(restored.logbook, photo) for photo in photos_of(Job(restored, job.id).state)] == [jpeg]


def test_an_inspection_report_says_where_a_units_photos_are(workspace, key):
    batch = new_batch(workspace, "1..3")
    batch = record(workspace, batch, batch.standing.due[0])
    attached(job := Job(workspace, batch.attempts[0].job))
    report = issue_document(workspace, report_draft(workspace, batch.batch.id), key, lang="en")
    assert_says(workspace.logbook.file(report.sha256), f"Photos: 1. They are printed in the record of job {job.id}.")
    assert len(pictures_in(workspace.logbook.file(issue(job, key).sha256))) == 1
