import itertools
import shutil
from datetime import date

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.audit.run import audit
from lockfit.assistant.use_cases.documents.issued import void_document, write_document
from lockfit.assistant.use_cases.documents.verifying import verify
from lockfit.assistant.use_cases.exchange.bundle import Bundle
from lockfit.assistant.use_cases.exchange.exporting import write_bundle
from lockfit.assistant.use_cases.exchange.importing import import_bundles
from lockfit.assistant.use_cases.exchange.merge import News, merging
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.keys.identity import signing_key, site_trust
from lockfit.assistant.use_cases.keys.own_certificates import import_key
from lockfit.assistant.use_cases.keys.people import current_person
from lockfit.assistant.use_cases.keys.root_change import replace_root, take_in_trust
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.assistant.use_cases.tools.register import Tool, all_tools, save_tool
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.errors import LockfitError
from lockfit.reports.signing.codes import grouped
from tests.assistant.use_cases.exchange.tools import (
    carry,
    export,
    fill_registers,
    import_refusal,
    item,
    records,
    signed,
    swap,
)
from tests.inspection_tools import inspect_round
from tests.signing_tools import NOW, outside_key
from tests.workshop import CATALOGUE, PASSPHRASE, FakeClock, finished, issue, run_to, start


def test_a_certified_job_arrives_whole_and_a_second_import_changes_nothing(crew):
    one, other, _ = crew
    swap(one, other)
    job = finished(other)
    document = issue(job, other.key)
    path = export(other)
    assert import_bundles(one, [path]).news == News(len(job.state.entries) + 1, new_jobs=1, documents=1)
    assert (one.folder.path / "logbook.db-wal").stat().st_size == 0
    assert records(one) == records(other)
    assert verify(one.folder, str(write_document(one, document))).valid
    assert audit(one, lambda *_: None).valid
    assert import_bundles(one, [path, path]).news == News()
    assert records(one) == records(other)


def test_every_order_gives_the_same_records_and_summaries(crew, tmp_path):
    one, two, three = crew
    moved = run_to(start(one), "match")
    paths = [export(one)]
    import_bundles(two, paths)
    run_to(Job(two, moved.id))
    moved.note("went on here too")
    finished(three, procedure="removal")
    for laptop, high in ((one, 200), (two, 300)):
        laptop.clock.pass_time(minutes=1)
        save_tool(laptop, Tool("TW-1", low=20, high=high, calibrated="2026-01-01", expires="2027-01-01"))
    change_site_settings(three, {"countersign": "always"})
    paths += [export(one), export(two)]
    results = []
    for number, order in enumerate(itertools.permutations(paths)):
        with Workspace(DataFolder(tmp_path / f"copy{number}"), three.clock, three.preferences) as copy:
            three.logbook.connection.backup(copy.logbook.connection)
            for path in order:
                import_bundles(copy, [path])
            results.append(records(copy))
    import_bundles(three, paths)
    carry(three, one, two)
    assert all(result == records(one) for result in [*results, records(two), records(three)])
    assert [tool.high for tool in all_tools(one)] == [300]
    assert site_settings(one).countersign == "always"
    assert audit(one, lambda *_: None).valid


def test_every_kind_of_record_travels(crew):
    one, other, _ = crew
    for designation in ("ZJ19-200x260", "ZJ1-100x114", CATALOGUE.parts("ZJ17A")[0].designation):
        finished(one, designation, joint={"position": designation})
    finished(one, procedure="removal").amend({"machine": "Conveyor 4"}, "misread")
    finished(one, procedure="check")
    void_document(one, issue(finished(one), one.key).number, "wrong joint")
    inspect_round(one, fill_registers(one), failing=1)
    swap(one, other)
    assert records(one) == records(other)


def test_laptops_under_the_organisations_own_authority_merge(tmp_path):
    authority = outside_key("Example CA", authority=True)
    issuing = outside_key("Issuing CA", authority, authority=True)
    clock = FakeClock(NOW)
    with Workspace(DataFolder(tmp_path / "a"), clock) as one, Workspace(DataFolder(tmp_path / "b"), clock) as other:
        for laptop, name in ((one, "Li Na"), (other, "Omar")):
            laptop.key = outside_key(name, issuing)
            import_key(laptop, laptop.key, PASSPHRASE, "Example Works")
        issue(finished(one), one.key)
        swap(one, other)
        assert records(one) == records(other)


def test_practice_and_demo_jobs_stay_at_home_with_their_documents(crew):
    one, other, _ = crew
    issue(finished(one, mode="practice"), one.key)
    start(one, mode="demo")
    real = start(one)
    carry(one, other)
    assert [job.id for job in other.jobs.where("1")] == [real.id]
    assert not records(other)["files"]
    assert not other.registers.items("document")


def test_since_a_date_takes_whole_jobs_and_only_new_files(crew):
    one, other, third = crew
    old, certified_late, continued = finished(one), finished(one), run_to(start(one), "match")
    issue(old, one.key)
    full = export(one)
    from_third = start(third)
    one.clock.pass_time(days=3)
    carry(third, one)
    issue(certified_late, one.key)
    continued.note("later")
    done = write_bundle(one, one.key, one.folder.path, since=date(2026, 3, 5))
    assert (done.jobs, done.files) == (3, 1)
    assert import_refusal(other, done.path) == "exchange.file_missing"
    import_bundles(other, [done.path, full])
    assert other.jobs.get(from_third.id)
    carry(other, one)
    assert records(other) == records(one)


def test_an_unknown_register_is_kept_and_passed_on_with_its_file(crew):
    one, other, _ = crew
    digest = other.logbook.add_file(b"a photograph")
    other.logbook.add(later := item(other, "photo", "P1", {"sha256": digest, "anything": [1]}))
    other.registers.index(later)
    carry(other, one)
    assert one.registers.get("photo", "P1").value["anything"] == [1]
    assert one.logbook.file(digest) == b"a photograph"


def test_a_file_that_no_item_names_is_left_out(crew):
    one = crew[0]
    import_bundles(one, [signed(one, [item(one, "photo", "P1", {})], [b"stray"])])
    assert not records(one)["files"]


def test_a_fitter_works_on_until_the_last_moment_of_a_merge_and_is_not_overwritten(crew):
    one, other, _ = crew
    job = run_to(start(one), "match")
    carry(one, other)
    Job(other, job.id).note("there")
    one.logbook.query("PRAGMA busy_timeout = 0")  # any lock would fail the fitter's write at once
    with export(other).open("rb") as file, merging(one) as merge:
        merge.stage(Bundle(file), lambda *_: start(one))
        merge.check(lambda *_: start(one))
        job.note("here, after the checks")
        merge.commit()
    assert one.jobs.get(job.id).outcome == "conflict"
    swap(one, other)
    assert records(one) == records(other)


def test_two_merges_of_the_same_bundle_at_once_add_it_once(crew):
    one, other, _ = crew
    issue(finished(other), other.key)
    path = export(other)
    with path.open("rb") as file, merging(one) as merge:
        merge.stage(Bundle(file))
        merge.check()
        import_bundles(one, [path])
        assert merge.commit() == News()
    assert audit(one, lambda *_: None).valid


def test_a_laptop_put_back_from_a_copy_forks_its_own_chain_and_still_merges(crew, tmp_path):
    one, other, _ = crew
    with Workspace(DataFolder(shutil.copytree(one.folder.path, tmp_path / "copy")), one.clock) as copy:
        copy.key = one.key
        change_site_settings(one, {"check_months_indoor": "9"})
        change_site_settings(copy, {"check_months_outdoor": "4"})
        import_bundles(other, [export(one), export(copy)])
    assert (site_settings(other).check_months_indoor, site_settings(other).check_months_outdoor) == (9, 4)


def test_a_successor_root_is_stored_but_counts_only_once_accepted(crew):
    one, other, _ = crew
    old_root = site_trust(other).root
    replace_root(one, current_person(one), PASSPHRASE, "lost")
    carry(one, other)  # signed with a key of the old root
    assert site_trust(other).root == old_root
    one.key = signing_key(one, PASSPHRASE)
    assert import_refusal(other, export(one)) == "exchange.foreign"
    take_in_trust(other, one.folder.trust_file, grouped(site_trust(one).root.fingerprint))
    swap(one, other)
    assert records(one)["entries"] == records(other)["entries"]


def test_progress_only_rises_and_ends_at_the_total(crew):
    one, other, _ = crew
    finished(one)
    exporting, importing = [], []
    path = export(one, progress=lambda *told: exporting.append(told))
    import_bundles(other, [path], lambda *told: importing.append(told))
    for told in (exporting, importing):
        assert told == sorted(told) and len(told) > 3 and told[-1] == (100, 100)


def test_export_replaces_nothing_but_a_bundle_and_signs_no_altered_entry(crew):
    one = crew[0]
    path = export(one)
    assert write_bundle(one, one.key, path).path == path
    with pytest.raises(LockfitError, match="is not a bundle"):
        write_bundle(one, one.key, one.folder.logbook)
    before = path.read_bytes()
    one.logbook.query("DROP TRIGGER entries_no_update")
    one.logbook.query("UPDATE entries SET body = replace(body, 'technician', 'inspector')")
    with pytest.raises(LockfitError, match="entry is damaged"):
        write_bundle(one, one.key, path)
    assert path.read_bytes() == before
