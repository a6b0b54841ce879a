from pathlib import Path

from lockfit.assistant.logbook.job_index import joint_id
from tests.inspection_tools import GOOD, new_batch
from tests.pdf_tools import decode_qrs
from tests.workshop import PASSPHRASE, start

CREATE = [
    *("batch", "create", "zj2", "100x145", "--serials", "00121..00125", "--maker", "Works", "--occasion", "first"),
    *("--drawing", "DW-7", "--length-tolerance", "0.1", "--limits", "L1=46..47"),
    *("--cylindricity", "0.01", "--cone-runout", "0.025", "--axial-runout", "0.04"),
]


def readings(**changes):
    return [f"{name}={text}" for name, text in (GOOD | changes).items()]


def test_sampling(cli):
    assert cli("sampling", "５１", "--json").json == {"batch_size": 51, "first": 3, "second": 6}
    assert "首次抽检 2 套" in cli("sampling", 10, "--lang", "zh").out
    assert [cli("sampling", size).status for size in ("0", "-3", "2.5", "many")] == [2] * 4


def test_a_script_can_do_the_whole_inspection(cli, workspace, tmp_path, monkeypatch):
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    made = cli(*CREATE, "--json").json
    batch, (first,) = made["id"], made["due"]
    assert (made["reading_names"], made["drawing_limits"]["L1"]) == (list(GOOD), [46, 47])
    assert cli("batch", "correct", batch, "--maker", "Works II", "--reason", "renamed", "--json").json["due"] == [first]
    failed = cli("batch", "record", batch, first, *readings(D="144.987"), "--json")
    assert (failed.status, failed.json["result"], failed.json["batch"]["round"]) == (1, "rejected", 2)
    second = failed.json["batch"]["due"]
    assert [cli("batch", "record", batch.lower(), serial, *readings()).status for serial in second] == [0, 0]
    assert "Batch accepted" in cli("batch", "show", batch).out
    assert "FAIL  144.987" in cli("batch", "show", batch, first).out
    assert [found["rejected"] for found in cli("batch", "list", "works ii", first, "--json").json] == [[first]]
    assert cli("batch", "report", batch, "-o", tmp_path / "r.pdf", "--json").json["outcome"] == "conforming"
    assert cli("batch", "conformity", batch, first).status == 2
    certificates = cli("batch", "conformity", batch, "-o", tmp_path / "out", "--json").json
    assert [certificate["serial"] for certificate in certificates] == second
    assert [cli("verify", path).status for path in (tmp_path / "r.pdf", certificates[0]["file"])] == [0, 0]


def test_bad_input_names_its_cause(cli, workspace):
    batch = new_batch(workspace, "1").batch.id
    for arguments, cause in [
        (("batch", "show", "NOPE"), "no batch NOPE"),
        (("batch", "show", batch, "01"), "no serial 01"),
        (("batch", "record", batch, "1", "d"), "NAME=VALUE"),
        (("batch", "record", batch, "1", "bore=100"), "“bore” is not one of"),
        (("batch", "record", batch, "1", *readings(material="brass")), "42CrMo"),
        (CREATE[:-2], "Axial run-out"),
        (("labels", "joints", "nothing"), "no label"),
    ]:
        ran = cli(*arguments)
        assert (ran.status, cause in ran.err) == (2, True), ran.err


def test_labels(cli, workspace):
    batch = new_batch(workspace).batch.id
    start(workspace)
    for arguments, codes in [
        (("part", "ZJ2-100x145", "--count", "2"), ["part ZJ2-100%C3%97145"] * 2),
        (("batch", batch, "00107"), [f"unit {batch}/00107"]),
        (("joints", "HEAD"), [f"joint {joint_id('Conveyor 3', 'head pulley')}"]),
    ]:
        pdf = Path(cli("labels", *arguments, "--json").json["file"]).read_bytes()
        assert decode_qrs(pdf) == [f"LOCKFIT/1 {code}" for code in codes]
