import csv
import json

from lockfit.procedures.job import entry_kinds as kinds
from lockfit.procedures.job.settings import Settings
from tests.pdf_tools import assert_says, pdf_text
from tests.workshop import issue, run_to, start


def test_the_certificate_and_the_export_say_what_each_screw_got(workspace, key, cli, tmp_path):
    job = run_to(start(workspace), "pass_full")
    job.confirm_wrench_setting()
    for number, torque in enumerate([121, 99, 126, 128.5, 124]):
        found = kinds.Measurement(torque, "TW-1", f"=line {number}", f"R{number}")
        job.record(kinds.Pull("pass_full", 1, job.progress.next_screw, found, assigned=torque == 126))
    job.take_back("the wrong screw")
    job.record(kinds.Unassigned(kinds.Measurement(77, "TW-1", "stray", "R9")))
    document = issue(run_to(job), key)

    assert_says(
        workspace.logbook.file(document.sha256),
        "Measured (3 of 14): 121–128.5 N·m",
        "Lowest 121, highest 128.5, mean 125.17 N·m",
        "against ±4 % (default tolerance) Pass 3, at Ma 120 130",
        "7: 121",
        "14: 126*",
        "Earlier pulls: 14: 99",
        "A result of 77 N·m from TW-1 was set aside",
        "Confirmed at 62.5 N·m",
    )
    assert cli("audit").status == 0

    for name in ("readings.json", "readings.csv"):
        assert cli("table", "export", "readings", "-o", tmp_path / name).status == 0
    rows = json.loads((tmp_path / "readings.json").read_text(encoding="utf-8"))["rows"]
    assert [(row["value"], row["verdict"], row["standing"]) for row in rows] == [
        (121, "ok", "final"),
        (99, "low", "superseded"),
        (126, "ok", "final"),
        (128.5, "ok", "final"),
        (124, "ok", "taken_back"),
        (77, None, "unassigned"),
    ]
    assert [rows[1][name] for name in ("screw", "low", "high", "tool", "raw")] == [14, 120, 130, "TW-1", "=line 1"]
    with (tmp_path / "readings.csv").open(encoding="utf-8-sig") as file:
        assert not any(cell.startswith("=") for row in csv.reader(file) for cell in row)


def test_the_demo_can_use_a_simulated_wrench(cli, tmp_path):
    made = cli("demo", "--out", tmp_path / "demo", "--simulated-wrench", "--json").json
    assert cli("verify", made["certificate"], "--trust", made["trust"]).status == 0
    assert pdf_text((tmp_path / "demo" / "certificate.pdf").read_bytes()).count("Measured (14 of 14)") == 4


def test_the_export_names_a_pulleys_end_and_rounds_the_limits_inwards(workspace, cli, tmp_path):
    job = start(workspace, settings=Settings(ends=("non_drive", "drive")))
    step = job.state.plan.torque_passes[0]
    run_to(job, step.id).confirm_wrench_setting()
    job.record(kinds.Pull(step.id, 1, job.progress.next_screw, kinds.Measurement(42, "TW-1", "line", "R1")))
    assert cli("table", "export", "readings", "-o", tmp_path / "readings.json").status == 0
    (row,) = json.loads((tmp_path / "readings.json").read_text(encoding="utf-8"))["rows"]
    assert (row["assembly"], row["low"], row["high"]) == ("Non-drive end", 40.04, 43.36)
