import pytest

from tests.pdf_tools import decode_qr, page_texts


@pytest.fixture
def demo(cli, tmp_path):
    assert cli("demo", "--out", tmp_path / "demo").status == 0
    return tmp_path / "demo" / "certificate.pdf", tmp_path / "demo" / "root.pem"


def test_the_demo_verifies_under_its_own_root_and_no_other(cli, tmp_path, demo):
    certificate, root = demo
    assert all("SAMPLE" in page for page in page_texts(certificate.read_bytes()))
    assert cli("demo", "zj19", "200x260", "--out", tmp_path / "other").status == 0
    for subject in (certificate, decode_qr(certificate.read_bytes())):
        good = cli("verify", subject, "--trust", root, "--json")
        assert (good.status, good.json["valid"], good.json["problems"]) == (0, True, [])
        assert "Sample technician" in cli("verify", subject, "--trust", root).out
        for trust in ((), ("--trust", tmp_path / "other" / "root.pem")):
            bad = cli("verify", subject, *trust, "--json")
            assert (bad.status, bad.json["valid"]) == (1, False) and bad.json["problems"]
    assert not (tmp_path / "home").exists()


def test_a_changed_extended_or_cut_file_is_refused(cli, tmp_path, demo):
    certificate, root = demo
    pdf = certificate.read_bytes()
    for damaged in (
        pdf.replace(b"Lockfit", b"Lockfat", 1),
        pdf + b"\n%x",
        pdf[:-200],
        pdf[: pdf.index(b"%%EOF") + 6],
        b"",
    ):
        certificate.write_bytes(damaged)
        assert cli("verify", certificate, "--trust", root).status == 1


def test_the_demo_keeps_out_of_a_real_data_folder(cli, workspace):
    refused = cli("demo", "--out", workspace.folder.path)
    assert refused.status == 2 and "Example Works" in refused.err
    assert workspace.jobs.search("") == []


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["verify", "missing.pdf"], "no such file"),
        (["demo"], "--out is missing"),
        (["demo", "ZJ2-101x145", "--out", "unused"], "ZJ2-100×145"),
        (["--lang", "fr", "sequence", "8"], "en, zh"),
        (["sequence", "8", "--slot", "--lang", "zh"], "多出了“--slot”"),
        (["frobnicate"], "There is no command “frobnicate”"),
        (["demo", "--out"], "--out needs a value"),
        (["demo", "--in"], "There is no option --in"),
        ([], "needs a terminal"),
    ],
)
def test_bad_input_is_one_line_and_status_2(cli, arguments, cause):
    refused = cli(*arguments)
    assert (refused.status, refused.out, refused.err.count("\n")) == (2, "", 1)
    assert cause in refused.err
