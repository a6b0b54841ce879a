"""What a restore must not turn back, and whose backup it takes."""

import io
import os
import shutil
import sys
from pathlib import Path

import pytest

from lockfit.assistant.cli import backups as backup_command
from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.backups.taking import back_up
from lockfit.assistant.use_cases.documents.issued import void_document, write_document
from lockfit.assistant.use_cases.exchange.conflicts import item_conflicts
from lockfit.assistant.use_cases.keys.identity import site_trust, usable_key
from lockfit.assistant.use_cases.keys.keyring import revoke_keys
from lockfit.assistant.use_cases.keys.people import current_person, holder_of
from lockfit.assistant.use_cases.keys.root_change import replace_root
from lockfit.assistant.use_cases.site.settings import change_site_settings, site_settings
from lockfit.assistant.use_cases.tools.register import Tool, get_tool, retire_tool, save_tool
from lockfit.assistant.workspace import Workspace
from lockfit.reports.signing.trust import Trust
from tests.assistant.use_cases.exchange.tools import carry
from tests.crew import colleague, root_of, second_laptop
from tests.refusals import refusal
from tests.workshop import PASSPHRASE, finished, issue, start


@pytest.mark.parametrize("logbook", ["sound", "lost"])
def test_a_key_that_was_revoked_after_the_backup_stays_revoked(workspace, key, cli, logbook):
    person, stolen = colleague(workspace, "Li Na")
    older = back_up(workspace).path
    _, newcomer = colleague(workspace, "Omar")
    revoke_keys(workspace, root_of(workspace), person, "stolen")
    workspace.close()
    if logbook == "lost":
        workspace.folder.logbook.unlink()
    assert cli("restore", older, "--replace", "--json").json["kept"]
    handed_out = Trust.from_pem(workspace.folder.trust_file.read_bytes())
    assert handed_out.revoked_at(stolen.certificate_pem) and handed_out.find(newcomer.fingerprint)
    with workspace.reopened() as restored:
        assert refusal(usable_key, restored, person) == "identity.revoked"
        assert site_trust(restored).pem == handed_out.pem
    assert cli("audit").status == 0


def test_a_certificate_kept_from_root_pem_gives_way_to_the_original(workspace, key, cli, tmp_path):
    older = back_up(workspace).path
    other, other.key = second_laptop(workspace, tmp_path / "other", "Omar")
    workspace.close()
    workspace.folder.logbook.unlink()
    workspace.clock.pass_time(hours=1)
    assert cli("restore", older).status == 0
    with other, workspace.reopened() as restored:
        carry(other, restored)
        assert holder_of(restored, other.key.fingerprint).name == "Omar"


@pytest.mark.parametrize("lost", ["logbook.db", "root.pem", "the root's entry"])
def test_a_stolen_root_stays_replaced(workspace, key, cli, lost):
    older = back_up(workspace).path
    replace_root(workspace, current_person(workspace), PASSPHRASE, "stolen", stolen=True)
    successor = site_trust(workspace).root
    if lost == "the root's entry":
        workspace.logbook.query("DROP TRIGGER entries_no_update")
        workspace.logbook.query("""UPDATE entries SET body = 'x' WHERE instr(body, '"register":"root"')""")
    workspace.close()
    (workspace.folder.path / lost).unlink(missing_ok=True)
    assert cli("restore", older, "--replace").status == 0
    trust = Trust.from_pem(workspace.folder.trust_file.read_bytes())
    assert trust.root == successor and trust.revoked_at(key.certificate_pem)


def test_voids_retirements_and_stricter_rules_outlive_it_and_laxer_ones_do_not(workspace, key, cli, tmp_path):
    save_tool(workspace, Tool("TW-2", low=20, high=300, calibrated="2026-01-01", expires="2027-01-01"))
    change_site_settings(workspace, {"check_months_indoor": "6"})
    old = issue(finished(workspace), key)
    older = back_up(workspace).path
    young = issue(finished(workspace), key)
    files = [write_document(workspace, document) for document in (old, young)]
    for document in (old, young):
        void_document(workspace, document.number, "screws found loose")
    retire_tool(workspace, "TW-2")
    change_site_settings(workspace, {"countersign": "always", "check_months_indoor": "24"})
    workspace.close()
    replaced = cli("restore", older, "--replace", "--json").json["replaced"]
    assert all("screws found loose" in (ran := cli("verify", file)).out and ran.status == 1 for file in files)
    assert cli("audit").status == 0
    with workspace.reopened() as restored, Workspace(DataFolder(Path(replaced)), workspace.clock) as former:
        rules = site_settings(restored)
        assert (get_tool(restored, "TW-2").retired, rules.countersign, rules.check_months_indoor) == (True, "always", 6)
        former.key = key
        carry(former, restored)
        assert (site_settings(restored).check_months_indoor, item_conflicts(restored)) == (24, [])


def test_another_organisations_decisions_stay_behind(workspace, cli):
    change_site_settings(workspace, {"countersign": "always"})
    workspace.close()
    sample = Path(__file__).parents[3] / "samples" / "format-1"
    assert cli("restore", sample / "backup.zip", "--replace", "--json").json["kept"] == 0


def test_of_a_shared_stick_it_asks_whose_backup(workspace, cli, tmp_path, monkeypatch):
    stick, mine = tmp_path / "stick", start(workspace)
    own = back_up(workspace, stick).path
    workspace.clock.pass_time(hours=1)
    with second_laptop(workspace, tmp_path / "other", "Li Na")[0] as other:
        later = back_up(other, stick).path
    workspace.close()
    shutil.rmtree(workspace.folder.path)
    refused = cli("restore", stick)
    assert refused.status == 2 and all(word in refused.err for word in (own.name, later.name, "keys of Li Na"))
    monkeypatch.setattr(backup_command, "is_terminal", lambda _: True)
    monkeypatch.setattr(sys, "stdin", io.StringIO("7\n2\n"))
    assert cli("restore", stick).status == 2 and not workspace.folder.logbook.exists()
    assert cli("restore", stick).status == 0 and mine.id in cli("jobs", "--json").out


def test_the_restored_logbook_has_the_rights_of_a_new_one(workspace, cli, monkeypatch):
    """Windows gives a folder made with mode 0o700 a list of rights, which its files take along."""
    back_up(workspace)
    workspace.close()
    usual, modes, mkdir = workspace.folder.logbook.stat().st_mode, [], os.mkdir
    monkeypatch.setattr(os, "mkdir", lambda path, mode=0o777: (modes.append(mode), mkdir(path, mode)))
    assert cli("restore").status == 0
    assert workspace.folder.logbook.stat().st_mode == usual and set(modes) == {0o777}
    assert not list(workspace.folder.path.glob(".restoring*"))
