import json
import shutil
from zipfile import ZipFile

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.logbook.job_rows import refresh_job
from lockfit.assistant.logbook.summaries import summary_tables
from lockfit.assistant.use_cases.audit.findings import MOST_LISTED
from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.backups.taking import back_up
from lockfit.assistant.use_cases.documents.batch_documents import report_draft
from lockfit.assistant.use_cases.documents.issued import void_document
from lockfit.assistant.use_cases.documents.issuing import countersign_document, issue_document
from lockfit.assistant.use_cases.site.settings import change_site_settings
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.job.entry import Entry, canonical_json, sha256
from lockfit.reports.signing.authority import create_root
from tests.crew import colleague
from tests.damage import edit, rewrite, wreck_page
from tests.inspection_tools import inspect_round, new_batch
from tests.workshop import START, finished, issue, run_to, start


@pytest.fixture
def jobs(workspace):
    """Three finished jobs, none of them signed."""
    return [finished(workspace, joint={"machine": f"Mill {number}"}) for number in range(3)]


def position(workspace, job, seq):
    return workspace.logbook.query("SELECT position FROM entries WHERE stream = ? AND seq = ?", (job.id, seq))[0][0]


def findings(cli, *options):
    ran = cli("audit", "--json", *options)
    assert (ran.status, ran.json["valid"]) == (1, False)
    return [(item["kind"], item["stream"] or item["document"], item["seq"]) for item in ran.json["findings"]]


def fork(job, seq, kind, data):
    """An entry after `seq`, as another laptop would have sent it."""
    workspace = job.workspace
    with workspace.logbook.transaction():
        entry = Entry.make(job.id, job.state.entries[seq], kind, data, workspace.author, workspace.clock.now())
        workspace.logbook.add(entry)


def test_a_logbook_with_every_kind_of_honest_history_passes(workspace, key, cli):
    change_site_settings(workspace, {"countersign": "always"})
    job = finished(workspace)
    issue(job, key)
    job.amend({"machine": "Kiln"}, "wrong machine")
    countersign_document(
        workspace, issue(job, key, reason="wrong machine").number, colleague(workspace, "Li", "inspector")[1]
    )
    other = start(workspace, procedure="removal")
    void_document(workspace, issue(other, key).number, "printed by mistake")
    other.note("here")
    fork(other, 0, "note", {"step": "", "text": "there"})
    refresh_job(workspace.jobs, other.id)
    start(workspace)
    stream, data = (
        f"laptop:{workspace.logbook.device}",
        {"register": "x", "key": "x", "ref": "", "revision": 1, "value": {}},
    )
    copied = Entry.make(stream, workspace.logbook.entries(stream)[1], "register", data, workspace.author, START)
    workspace.logbook.add(copied)
    workspace.registers.index(copied)

    ran = cli("audit", "--json", "--trust", workspace.folder.trust_file)
    assert (ran.status, ran.json["findings"], ran.json["jobs"], ran.json["documents"]) == (0, [], 3, 3)
    assert ran.json["entries"] == workspace.logbook.query("SELECT count(*) FROM entries")[0][0]
    remarks = " ".join(ran.json["remarks"])
    assert "no signed document: 1" in remarks and "await a decision: 1" in remarks and "is copied: 1" in remarks
    assert "审核通过" in cli("audit", "--lang", "zh").out


@pytest.mark.parametrize("body", ['replace(body, \'"by":"\', \'"by":"x\')', "'{'", "x'ff00'", "CAST(x'ff' AS TEXT)"])
def test_altered_entries_are_named_earliest_first_and_the_audit_goes_on(workspace, jobs, cli, body):
    for job, seq in ((jobs[2], 1), (jobs[0], 4)):
        edit(workspace.folder, f"UPDATE entries SET body = {body} WHERE stream = ? AND seq = ?", job.id, seq)
    assert findings(cli) == [("altered", jobs[0].id, 4), ("altered", jobs[2].id, 1)]
    assert f"entry 4 of job {jobs[0].id} (position {position(workspace, jobs[0], 4)})" in cli("audit").out


@pytest.mark.parametrize("seq", [0, 4, -1])
def test_an_entry_that_was_altered_and_hashed_again_is_named(workspace, jobs, cli, seq):
    entry = jobs[1].state.entries[seq]
    body = canonical_json({**json.loads(entry.body), "by": "Someone else"})
    edit(
        workspace.folder,
        "UPDATE entries SET body = ?, hash = ? WHERE hash = ?",
        body,
        sha256(body.encode()),
        entry.hash,
    )
    assert findings(cli) == [("altered", jobs[1].id, entry.seq)]


@pytest.mark.parametrize("which", [1, 2])
@pytest.mark.parametrize(("where", "first"), [("= 5", 5), ("= 0", 0), ("IN (3, 4)", 3), (">= 7", 7), (">= 0", 0)])
def test_a_removed_entry_tail_or_job_is_named(workspace, jobs, cli, which, where, first):
    vacant = position(workspace, jobs[which], first)
    edit(workspace.folder, f"DELETE FROM entries WHERE stream = ? AND seq {where}", jobs[which].id)
    assert findings(cli) == [("removed", jobs[which].id, first), ("removed", None, None)]
    assert cli("audit", "--json").json["findings"][1]["position"] == vacant


def test_a_job_removed_with_its_summary_and_the_counter_is_missed_only_until_a_backup_has_it(workspace, jobs, cli):
    backup = back_up(workspace).path
    edit(workspace.folder, "DELETE FROM entries WHERE stream = ?", jobs[2].id)
    edit(workspace.folder, "DELETE FROM jobs WHERE id = ?", jobs[2].id)
    assert "vacant" in cli("audit").out
    edit(workspace.folder, "UPDATE sqlite_sequence SET seq = (SELECT max(position) FROM entries)")
    assert findings(cli)[-1][0] == "removed" and str(backup) in cli("audit").out


@pytest.mark.parametrize("column", ["position", "seq", "body"])
def test_swapped_entries_are_named(workspace, jobs, cli, column):
    third, fourth = (entry.hash for entry in jobs[1].state.entries[3:5])
    values = [
        edit(workspace.folder, f"SELECT {column} FROM entries WHERE hash = ?", one)[0][0] for one in (third, fourth)
    ]
    for value, one in ((-1, third), (values[0], fourth), (values[1], third)):
        edit(workspace.folder, f"UPDATE entries SET {column} = ? WHERE hash = ?", value, one)
    assert findings(cli)[0] == ("reordered", jobs[1].id, 4 if column == "position" else 3)


@pytest.mark.parametrize("on_a_branch", [False, True])
def test_a_well_chained_entry_that_breaks_a_rule_is_named(workspace, cli, on_a_branch):
    job = start(workspace)
    job.note("first")
    fork(job, 0 if on_a_branch else 1, "finish", {})
    assert findings(cli) == [("rule", job.id, 1 if on_a_branch else 2)]


def test_a_chain_rewritten_whole_passes_unsigned_and_is_caught_under_a_signature(workspace, jobs, key, cli):
    number = issue(jobs[1], key).number
    rewrite(workspace.folder, jobs[0].id, 6, lambda fields: fields.update(offset=0))
    assert cli("audit").status == 0
    rewrite(workspace.folder, jobs[1].id, 6, lambda fields: fields.update(offset=0))
    assert findings(cli) == [("altered", jobs[1].id, 6)]
    assert f"differs from the copy signed in {number}" in cli("audit").out


def test_a_units_job_rewritten_under_an_inspection_report_is_caught(workspace, key, cli):
    state = inspect_round(workspace, new_batch(workspace))
    issue_document(workspace, report_draft(workspace, state.batch.id), key)
    assert cli("audit").status == 0
    job = state.attempts[0].job
    rewrite(workspace.folder, job, 1, lambda fields: fields.update(offset=0))
    assert findings(cli) == [("altered", job, None)]


def test_a_changed_file_a_rewritten_register_and_a_hidden_document_are_caught(workspace, jobs, key, cli):
    folder, stream = workspace.folder, f"laptop:{workspace.logbook.device}"
    changed, forged, relisted = (issue(job, key) for job in jobs)
    hidden = issue(finished(workspace), key)
    last = workspace.logbook.last_entry(stream).seq
    edit(folder, "DELETE FROM entries WHERE stream = ? AND seq = ?", stream, last)
    edit(folder, "UPDATE files SET content = x'00' WHERE sha256 = ?", changed.sha256)
    content = workspace.logbook.file(forged.sha256).replace(b"(Lockfit)", b"(Lockfat)")
    edit(folder, "UPDATE files SET content = ?, sha256 = ? WHERE sha256 = ?", content, sha256(content), forged.sha256)
    rewrite(folder, stream, last - 2, lambda fields: fields["data"]["value"].update(sha256=sha256(content)))
    rewrite(folder, stream, last - 1, lambda fields: fields["data"]["value"].update(outcome="deviations"))
    said = {item["document"]: item["text"] for item in cli("audit", "--json").json["findings"]}
    assert "missing or was changed" in said[changed.number]
    assert "does not match its signature" in said[forged.number]
    assert "differs from what was signed" in said[relisted.number]
    assert "entry that issued it is gone" in said[hidden.number]


def test_the_auditors_own_trust_file_overrules_the_logbooks(workspace, key, cli, tmp_path):
    number = issue(finished(workspace), key).number
    (tmp_path / "other.pem").write_bytes(create_root("Example Works", START).certificate_pem)
    assert findings(cli, "--trust", tmp_path / "other.pem") == [("document", None, None), ("document", number, None)]


def test_every_summary_table_is_compared_and_rebuilt(workspace, jobs, cli):
    tables = summary_tables(workspace.logbook)
    before = {table: sorted(workspace.logbook.query(f"SELECT * FROM {table}")) for table in tables}
    edit(workspace.folder, "UPDATE jobs SET outcome = 'abandoned' WHERE id = ?", jobs[1].id)
    edit(workspace.folder, "UPDATE registers SET value = replace(value, 'technician', 'inspector')")
    edit(workspace.folder, "DELETE FROM job_tools")
    assert findings(cli) == [("summary", None, None)] * 3 and jobs[1].id in cli("audit").out
    assert workspace.jobs.get(jobs[1].id).outcome == "abandoned"
    ran = cli("audit", "--rebuild", "--json")
    assert (ran.status, ran.json["rebuilt"], cli("audit").status) == (0, True, 0)
    assert {table: sorted(workspace.logbook.query(f"SELECT * FROM {table}")) for table in tables} == before


def test_a_rebuild_never_destroys_the_last_trace_of_an_entry(workspace, jobs, cli, tmp_path):
    edit(workspace.folder, "DELETE FROM entries WHERE stream = ?", jobs[2].id)
    ran = cli("audit", "--rebuild", "--json")
    assert (ran.status, ran.json["rebuilt"]) == (1, False) and workspace.jobs.get(jobs[2].id)
    edit(workspace.folder, "UPDATE sqlite_sequence SET seq = (SELECT max(position) FROM entries)")
    assert findings(cli, "--rebuild") == [("removed", jobs[2].id, 0)] and not workspace.jobs.get(jobs[2].id)
    with ZipFile(next(workspace.folder.backups.glob("*before-rebuild*"))) as archive:
        archive.extractall(tmp_path / "before")
    with Workspace(DataFolder(tmp_path / "before")) as before:
        assert before.jobs.get(jobs[2].id)


def test_it_goes_on_past_a_page_that_the_disk_destroyed(workspace, jobs, cli):
    edit(workspace.folder, "UPDATE entries SET body = body || ' ' WHERE stream = ? AND seq = 9", jobs[2].id)
    workspace.close()
    wreck_page(workspace.folder, f'"seq":12,"stream":"{jobs[0].id}"'.encode())
    found = findings(cli)
    assert found[0][0] == "database" and ("altered", jobs[2].id, 9) in found


def test_the_list_is_cut_but_the_count_is_not(workspace, cli):
    job = start(workspace)
    for _ in range(MOST_LISTED + 5):
        job.note("again")
    edit(workspace.folder, "UPDATE entries SET body = body || ' ' WHERE stream = ?", job.id)
    answer = cli("audit", "--json").json
    assert (len(answer["findings"]), answer["total"], answer["findings"][0]["seq"]) == (MOST_LISTED, MOST_LISTED + 6, 0)


def test_work_that_goes_on_meanwhile_is_neither_held_up_nor_a_finding(workspace, jobs):
    job, seen = start(workspace), []

    def progress(done, total):
        seen.append(done)
        if len(seen) == 5:
            run_to(job)

    assert audit(workspace, progress).valid and job.state.ended
    assert seen == sorted(seen) and (seen[0], seen[-1]) == (0, 100)


def test_a_folder_without_a_logbook_does_not_pass(workspace, cli):
    workspace.close()
    shutil.rmtree(workspace.folder.path)
    ran = cli("audit")
    assert ran.status == 2 and "no logbook" in ran.err and not workspace.folder.path.exists()
