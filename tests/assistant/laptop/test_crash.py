from tests.workshop import PASSPHRASE


def test_an_unexpected_error_leaves_a_report_and_one_line_without_the_passphrase(cli, tmp_path, monkeypatch):
    def fail(data, passphrase):
        raise RuntimeError(f"cannot use {passphrase}")

    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    monkeypatch.setattr("lockfit.assistant.use_cases.keys.identity.unlock", fail)
    crashed = cli("demo", "--out", tmp_path / "demo")
    (report,) = (tmp_path / "home" / "crashes").iterdir()
    text = report.read_text(encoding="utf-8")
    assert (crashed.status, crashed.err.count("\n")) == (70, 1) and str(report) in crashed.err
    assert "RuntimeError" in text and "run_demo" in text
    assert PASSPHRASE not in text + crashed.err + crashed.out
