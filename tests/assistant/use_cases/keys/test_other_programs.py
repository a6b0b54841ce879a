"""Key files and root.pem, as OpenSSL reads them."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.use_cases.keys.identity import (
    owner_key,
    record_certificate,
    record_list,
    signing_key,
    site_trust,
    write_trust_file,
)
from lockfit.assistant.use_cases.keys.keyring import revoke_keys
from lockfit.assistant.use_cases.keys.people import current_person
from lockfit.assistant.use_cases.keys.root_change import replace_root
from lockfit.assistant.workspace import Workspace
from lockfit.reports.signing.authority import create_signer, revoke
from lockfit.reports.signing.key_files import lock, strengthened
from lockfit.reports.signing.key_requests import create_request
from tests.crew import root_of
from tests.refusals import refusal
from tests.signing_tools import FITTER
from tests.workshop import PASSPHRASE, FakeClock

SAMPLE = Path(__file__).parents[3] / "samples" / "format-1" / "home"
pytestmark = pytest.mark.skipif(not (shutil.which("openssl") or os.environ.get("CI")), reason="needs openssl")


def openssl(*arguments, given=b""):
    ran = subprocess.run(["openssl", *map(str, arguments)], input=given, capture_output=True, check=False)
    return (ran.stdout + ran.stderr).decode()


def rounds(data, passphrase):
    """Of the MAC and of each encrypted part, once OpenSSL has found the MAC right."""
    said = openssl("pkcs12", "-info", "-noout", "-passin", f"pass:{passphrase}", given=data)
    assert "error" not in said.lower()
    return [int(count) for count in re.findall(r"Iteration (\d+)", said)]


def test_no_part_of_a_key_file_is_quicker_to_guess_against_than_the_rest():
    passphrase = "口令 𬌗 " + "x" * 40
    assert rounds(lock(FITTER, passphrase), passphrase) == [200_000] * 3
    assert rounds(create_request("Li Na", PASSPHRASE)[0], PASSPHRASE) == [200_000] * 2


def test_one_unlocking_rewrites_every_old_file_under_that_passphrase_and_no_other(tmp_path):
    with Workspace(DataFolder(shutil.copytree(SAMPLE, tmp_path / "old")), FakeClock()) as workspace:
        (workspace.folder.keys / "damaged.p12").write_bytes(b"0\3\2\1\3")

        def files():
            return {path.name: path.read_bytes() for path in workspace.folder.keys.iterdir()}

        old = files()
        assert refusal(signing_key, workspace, "not the passphrase") == "keys.wrong_passphrase"
        assert files() == old and not any(strengthened(data, "someone else's") for data in old.values())
        first = signing_key(workspace, PASSPHRASE)
        new = files()
        assert signing_key(workspace, PASSPHRASE).fingerprint == first.fingerprint and files() == new
    assert new.pop("damaged.p12") == old["damaged.p12"]
    assert [rounds(data, PASSPHRASE)[0] for data in new.values()] == [200_000] * 3


def three_keys(workspace):
    keys = [create_signer(name, root_of(workspace), workspace.clock.now()) for name in "ABC"]
    for key in keys:
        record_certificate(workspace, current_person(workspace), key.certificate_pem)
    return keys


def revoked_for_openssl(workspace, keys):
    file, time = workspace.folder.trust_file, int(workspace.clock.now().timestamp()) + 60
    said = [openssl("verify", "-crl_check", "-attime", time, "-CAfile", file, given=k.certificate_pem) for k in keys]
    assert all("certificate revoked" in text or "stdin: OK" in text for text in said), said
    return ["revoked" in text for text in said]


@pytest.mark.parametrize("between", ["nothing", "a day", "a clock set back", "a new root"])
def test_a_second_revocation_does_not_clear_the_first(workspace, between):
    keys, root, person = three_keys(workspace), root_of(workspace), current_person(workspace)
    revoke_keys(workspace, root, person, "left", key_id=keys[0].fingerprint)
    since = site_trust(workspace).revoked_at(keys[0].certificate_pem)
    workspace.clock.set_by(days={"a day": 1, "a clock set back": -1}.get(between, 0))
    if between == "a new root":
        replace_root(workspace, person, PASSPHRASE, "forgotten")
    revoke_keys(workspace, root_of(workspace), person, "lost", key_id=keys[1].fingerprint)
    assert revoked_for_openssl(workspace, keys) == [True, True, False]
    assert site_trust(workspace).revoked_at(keys[0].certificate_pem) == since


def test_the_partial_lists_of_an_earlier_release_are_joined_when_the_root_is_next_unlocked(workspace):
    keys = three_keys(workspace)
    for key in keys[:2]:
        workspace.clock.pass_time(days=1)
        partial = revoke(root_of(workspace), [(key.certificate_pem, workspace.clock.now())], workspace.clock.now())
        record_list(workspace, site_trust(workspace), partial, "left")
    write_trust_file(workspace)
    assert revoked_for_openssl(workspace, keys) == [False, True, False]
    for _ in range(2):
        owner_key(workspace, PASSPHRASE)
    assert revoked_for_openssl(workspace, keys) == [True, True, False]
    assert len(workspace.registers.items("revocation")) == 3
