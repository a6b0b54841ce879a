import pytest

from lockfit.assistant.use_cases.clock import confirm_clock
from lockfit.assistant.use_cases.documents.issued import documents_of
from tests.crew import colleague
from tests.workshop import FITTER, PASSPHRASE, finished

OTHER = "second passphrase"


@pytest.fixture
def at(cli, monkeypatch, tmp_path):
    """Runs a command on one of several laptops. No passphrase may show in what it says."""

    def run(laptop, *arguments, passphrase=PASSPHRASE, new="", owner=""):
        monkeypatch.setenv("LOCKFIT_HOME", str(tmp_path / laptop))
        for name, value in {"": passphrase, "NEW_": new, "OWNER_": owner}.items():
            monkeypatch.setenv(f"LOCKFIT_{name}PASSPHRASE", value)
        ran = cli(*arguments)
        assert not any(secret and secret in ran.out + ran.err for secret in (passphrase, new, owner))
        return ran

    return run


def test_a_script_sets_up_two_laptops_and_renews_by_request(at, tmp_path):
    request, approval = tmp_path / "request.csr", tmp_path / "approval.json"
    founding = ("keys", "init", "--name", "First Fitter", "--organisation", "Example Works", "--json")
    root = at("a", *founding).json["root"]
    assert "already belongs to Example Works" in at("a", *founding).err
    code = at("b", "keys", "request", "李雷", "-o", request, "--json", passphrase=OTHER).json["code"]
    assert at("b", "keys", "--json").json["requests"] == [{"name": "李雷", "code": code}]
    assert "Do not approve it" in at("a", "keys", "approve", request, "--code", "0000").err
    assert at("a", "keys", "approve", request, "--code", code, "--role", "inspector", "-o", approval).status == 0
    joined = at("b", "keys", "join", approval, "--json", passphrase=OTHER).json
    assert (joined["root"], joined["role"], joined["current"], joined["owner"]) == (root, "inspector", True, False)
    assert "The root is not on this laptop" in at("b", "people", "add", "Third", passphrase=OTHER, new=OTHER).err

    assert at("b", "keys", "renew", "-o", request, passphrase=OTHER).status == 0
    assert "another key for 李雷" in at("a", "keys", "approve", request, "-o", approval).err
    assert len(at("b", "keys", "join", approval, "--json", passphrase=OTHER).json["keys"]) == 2
    assert "不在本机" in at("a", "people", "--lang", "zh").out
    stored = b"".join(file.read_bytes() for file in tmp_path.rglob("*") if file.is_file())
    assert PASSPHRASE.encode() not in stored and OTHER.encode() not in stored


def test_looking_after_a_person_on_one_laptop(at, workspace):
    name = "Second Fitter"
    assert at("home", "people", "add", name, "--json", new="soon forgotten").json["role"] == "technician"
    assert at("home", "people", "switch", name).status == 2
    assert at("home", "keys", "reset", name, new=OTHER).status == 0
    assert at("home", "people", "switch", name, "--json", passphrase=OTHER).json["current"]
    assert f"wrong for {FITTER}" in at("home", "people", "role", name, "inspector", passphrase=OTHER).err
    renewed = at("home", "keys", "renew", "--json", passphrase=OTHER, owner=PASSPHRASE).json["keys"]
    one = at("home", "keys", "revoke", name, "--reason", "seen", "--key", renewed[2]["fingerprint"][:16], "--json")
    assert [key["status"] for key in one.json["keys"]] == ["valid", "valid", "revoked"]
    assert at("home", "keys", "revoke", name, "--reason", "left").status == 0
    assert "was revoked" in at("home", "settings", "countersign=never", passphrase=OTHER).err


def test_issue_countersign_reprint_and_void(at, workspace, tmp_path):
    colleague(workspace, "Sample Inspector", "inspector", OTHER)
    assert at("home", "settings", "countersign=always", "--json").json["site"]["countersign"] == "always"
    confirm_clock(workspace, "2026-03-02")  # the command ran on the real clock
    job = finished(workspace)
    unwritten = at("home", "issue", job.id.lower(), "-o", tmp_path)
    (document,) = documents_of(workspace, job.id)
    assert unwritten.status == 2 and f"lockfit reprint {document.number}" in unwritten.err
    issued = at("home", "issue", job.id, "--json").json
    assert (issued["number"], issued["status"]) == (document.number, "awaiting")
    assert [found["number"] for found in at("home", "countersign", "--json").json] == [document.number]
    assert "wrong for Sample Inspector" in at("home", "countersign", document.number).err
    assert at("home", "countersign", document.number, "-o", tmp_path / "a.pdf", passphrase=OTHER).status == 0
    assert at("home", "verify", tmp_path / "a.pdf").status == 0
    assert at("home", "void", document.number, "--reason", "wrong joint", passphrase=OTHER).status == 2
    assert at("home", "void", document.number, "--reason", "wrong joint", "--json").json["status"] == "void"
    assert "Void" in at("home", "reprint", document.number, "-o", tmp_path / "b.pdf", passphrase="").out
    assert (tmp_path / "a.pdf").read_bytes() == (tmp_path / "b.pdf").read_bytes()
    assert at("home", "verify", tmp_path / "b.pdf").status == 1


def test_preferences_need_no_passphrase_and_a_bad_value_changes_nothing(at, workspace):
    before = at("home", "settings", "--json").json
    assert at("home", "settings", "paper=letter", "gap_tolerance_mm=9").status == 2
    assert at("home", "settings", "--json").json == before
    assert at("home", "settings", "paper=letter", "second_torque_unit=lbf-ft", passphrase="").status == 0
    changed = {"paper": "Letter", "second_torque_unit": "lbf·ft"}
    assert at("home", "settings", "--json").json["laptop"] == before["laptop"] | changed


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["settings", "colour=red"], "no setting “colour”"),
        (["settings", "paper"], "paper=VALUE"),
        (["settings", "paper=A3"], "A4, Letter"),
        (["people", "switch", "Nobody"], "Nobody here is called"),
        (["people", "add", "Third"], "LOCKFIT_NEW_PASSPHRASE"),
        (["keys", "import", __file__], "not a PKCS#12 file"),
        (["keys", "join", __file__], "not an approval file"),
        (["keys", "trust", "missing.pem"], "no such file"),
        (["keys", "cancel", "1234"], "No request with the code"),
        (["keys", "revoke", FITTER, "--reason", "x", "--since", "3/4/26"], "3/4/26"),
        (["issue", "NOSUCHJOB"], "NOSUCHJOB"),
        (["reprint", "IC-1"], "no document IC-1"),
    ],
)
def test_bad_input_is_one_line_and_status_2(at, workspace, arguments, cause):
    refused = at("home", *arguments)
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)
    assert cause in refused.err
