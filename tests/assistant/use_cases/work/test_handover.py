import csv
import io
from zipfile import ZipFile

from lockfit.assistant.use_cases.documents.issued import void_document
from lockfit.assistant.use_cases.jobs.problems import fail
from lockfit.assistant.use_cases.site.settings import change_site_settings
from tests.damage import edit
from tests.pdf_tools import body_text, squeezed
from tests.workshop import finished, issue, start


def on(machine, work_order="WO-7"):
    return {"joint": {"machine": machine, "work_order": work_order}}


def test_the_pack_encloses_what_stands_and_names_everything_else(workspace, key, cli, tmp_path, monkeypatch):
    good = finished(workspace, **on("=1+1 <b>球磨机"))
    first, second = issue(good, key), issue(good, key, reason="wrong language")
    start(workspace, **on("Open", "ｗｏ-7"))
    finished(workspace, **on("Unsigned"))
    failed = start(workspace, **on("Failed"))
    fail(failed, "cracked ring")
    record = issue(failed, key)
    void_document(workspace, issue(finished(workspace, **on("Voided")), key).number, "wrong shaft")
    amended = finished(workspace, **on("Amended"))
    issue(amended, key)
    amended.amend({"position": "tail"}, "typo")
    edit(workspace.folder, "DELETE FROM files WHERE sha256 = ?", issue(finished(workspace, **on("Lost")), key).sha256)
    issue(finished(workspace, **on("Elsewhere", "WO-70")), key)
    finished(workspace, mode="practice", **on("Bench"))
    change_site_settings(workspace, {"countersign": "always"})
    issue(finished(workspace, **on("Waiting")), key)

    ran = cli("handover", "wo-7", "-o", tmp_path / "pack.zip", "--json")
    assert [ran.status, *(ran.json[name] for name in ("jobs", "enclosed", "complete"))] == [0, 8, 2, False]
    with ZipFile(tmp_path / "pack.zip") as pack:
        enclosed = [f"documents/{document.number}.pdf" for document in (second, record)]
        assert sorted(pack.namelist()) == [*enclosed, "index.csv", "index.pdf", "root.pem", "verifier.html"]
        assert pack.read(enclosed[0]) == workspace.logbook.file(second.sha256)
        rows = list(csv.DictReader(io.StringIO(pack.read("index.csv").decode("utf-8-sig"))))
        text = body_text(pack.read("index.pdf"))
        pack.extractall(tmp_path / "customer")
    assert sorted((row["machine"], row["outcome"], row["status"]) for row in rows) == [
        ("'=1+1 <b>球磨机", "conforming", "standing"),
        ("'=1+1 <b>球磨机", "conforming", "superseded"),
        ("Amended", "conforming", "outdated"),
        ("Amended", "conforming", "unsigned"),
        ("Failed", "not_conforming", "standing"),
        ("Lost", "conforming", "invalid"),
        ("Open", "open", "unsigned"),
        ("Unsigned", "conforming", "unsigned"),
        ("Voided", "", "owed"),
        ("Voided", "conforming", "unsigned"),
        ("Voided", "conforming", "void"),
        ("Waiting", "conforming", "awaiting"),
    ]
    assert next(row["superseded_by"] for row in rows if row["document"] == first.number) == second.number
    for words in ("7 of 8", "=1+1 <b>球磨机", "Not conforming", "wrong shaft", "Does not verify", first.number):
        assert squeezed(words) in text
    monkeypatch.setenv("LOCKFIT_HOME", str(tmp_path / "no logbook"))
    assert cli("verify", tmp_path / "customer" / enclosed[0], "--trust", tmp_path / "customer/root.pem").status == 0


def test_a_complete_pack_in_a_folder_and_a_work_order_that_is_not_there(workspace, key, cli, tmp_path):
    issue(finished(workspace, **on("Kiln", "../WO 1042")), key)
    ran = cli("handover", "../WO", "1042", "-o", tmp_path / "stick", "--lang", "zh")
    (path,) = (tmp_path / "stick").iterdir()
    assert path.name.startswith("handover-WO_1042-") and "全部 1 项作业均已验收并签署" in ran.out
    with ZipFile(path) as pack:
        assert "安装合格证书" in body_text(pack.read("index.pdf"))
    ran = cli("handover", "WO 1043", "-o", tmp_path / "none.zip")
    assert ran.status == 2 and "Nearest: ../WO 1042" in ran.err and not (tmp_path / "none.zip").exists()
