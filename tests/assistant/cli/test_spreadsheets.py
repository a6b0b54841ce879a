import csv
import json
import re
import shutil
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import openpyxl
import pytest

from lockfit.assistant.cli import spreadsheets
from lockfit.assistant.spreadsheet_files.sheet import Options
from lockfit.assistant.use_cases.clock import confirm_clock
from lockfit.assistant.use_cases.inspection.batches import batch_state, batches_of
from lockfit.assistant.use_cases.joints.register import all_joints
from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.assistant.use_cases.spreadsheets.exporting import REGISTERS
from lockfit.assistant.use_cases.spreadsheets.importing import KINDS, import_table, read_kind
from lockfit.assistant.use_cases.spreadsheets.kind import Target
from lockfit.assistant.use_cases.tools.register import Tool, all_tools
from lockfit.procedures.catalogue.series import BUILT_IN_TYPES, built_in
from tests.workshop import FITTER, finished, issue, of_kind, start

TOOLS = """Tool id,Kind,Range from,Range to,Calibrated on,Valid until,Status
=TW-1,wrench,20.5,200,2026-02-01,2027-01-31,
00123,量具,75,100,2025-04-05,2026-04-04,报废
"""
JOINTS = """设备,安装部位,型号,工单号,工作环境,安装日期
3号输送机,传动滚筒,zj2 100*145,00123,露天,2025年2月1日
-Crusher,1-2,,,,
"""
PARTS = """Type,d,D,Screw size,Number of screws,M_a (N·m),M_t (N·m),F_t (kN),Source,Designation
ACME,100,145,M12,14,1250,9600,192,Acme sheet,
,,,,,120,,,,ZJ2-100x145
"""
DRAWING = "--length-tolerance 0.2 --cylindricity 0.02 --cone-runout 0.03 --axial-runout 0.05"
BATCH = ["--part", "ZJ2-100x145", "--maker", "M", "--occasion", "first", "--drawing", "D-1", *DRAWING.split()]
READINGS = "Serial,label,d,D,l,L,L1,cylindricity (µm),cone_runout,axial_runout,Ra_bore,Ra_outside,Ra_cone,Ra_other,contact,material,fasteners,screw_class"  # noqa: E501


def readings(serial, d="100.072"):
    """100 E8 is 100.072 to 100.126, and 145 g6 is 144.961 to 144.986."""
    return f"{serial},√,{d},144.961,29,33,47,20,0.03,0.05,0.8,0.8,0.8,3.2,85%,40cr,合格,12.9"


@pytest.fixture
def table(cli, workspace, tmp_path):
    def call(kind, text, *options):
        (path := tmp_path / f"{kind}.csv").write_text(text, encoding="utf-8")
        return cli("table", "import", kind, path, *options)

    return call


@pytest.fixture
def exported(cli, tmp_path):
    def call(register, *options):
        assert cli("table", "export", register, "-o", tmp_path / "out.json", "--force", *options).status == 0
        return json.loads((tmp_path / "out.json").read_bytes())["rows"]

    return call


@pytest.fixture
def batch(table, workspace):
    serials = "Serial\n" + "\n".join(f"{number:05}" for number in range(1, 10))
    return batch_state(workspace, table("serials", serials, *BATCH, "--apply", "--json").json["batch"])


def entries(workspace):
    return workspace.logbook.query("SELECT count(*) FROM entries")[0][0]


def test_the_command_offers_every_kind_and_register():
    assert list(spreadsheets.KINDS) == list(KINDS) == list(spreadsheets.import_file.commands)
    assert list(spreadsheets.REGISTERS) == list(REGISTERS)


def test_a_preview_changes_nothing_and_apply_does_what_it_showed(table, workspace):
    before = entries(workspace)
    preview = table("tools", TOOLS, "--json").json
    assert (preview["new"], preview["applied"], entries(workspace)) == (2, False, before)
    assert table("tools", TOOLS, "--apply", "--json").json == preview | {"applied": True}
    assert all_tools(workspace) == [
        Tool("00123", "gauge", 75, 100, "2025-04-05", "2026-04-04", retired=True),
        Tool("=TW-1", "wrench", 20.5, 200, "2026-02-01", "2027-01-31"),
    ]
    assert "2 unchanged" in table("tools", TOOLS, "--apply").out and entries(workspace) == before + 2


def test_one_bad_row_keeps_all_out_and_every_bad_row_is_named(table, workspace):
    bad = "B,wrench,1,2,2031-01-01,,\nC,wrench,1,lots,2026-01-01,,\n=tw-1,wrench,1,2,2026-02-01,,\n"
    ran = table("tools", TOOLS + bad, "--apply")
    assert ran.status == 2 and all_tools(workspace) == []
    assert re.findall(r"(?m)^Row \d:", ran.out) == ["Row 4:", "Row 5:", "Row 6:"]
    assert "already in row 2" in ran.out and "Row 4" in ran.err and ran.err.count("\n") == 1


def test_new_calibration_dates_alone_update_a_tool_and_leave_it_retired(table, workspace):
    table("tools", TOOLS, "--apply")
    ran = table("tools", "编号,检定日期\n00123,2026/3/1", "--apply")
    assert "2025-04-05 → 2026-03-01" in ran.out and "a year after calibration" in ran.out
    assert all_tools(workspace)[0] == Tool("00123", "gauge", 75, 100, "2026-03-01", "2027-03-01", retired=True)


def test_a_range_in_one_cell_is_converted(table, workspace):
    table("tools", "编号,量程,校准日期\nA,10～100 lbf·ft,20260101\nB,(3-4) in,20260101", "--row", "2=wrench", "--apply")
    found = [(tool.kind, tool.low, tool.high) for tool in all_tools(workspace)]
    assert found == [("wrench", 13.5582, 135.582), ("gauge", 76.2, 101.6)]
    assert "must be in mm" in table("tools", "id,kind,range (N·m),calibrated\nC,gauge,0-25,20260101").err


def test_an_open_question_names_the_options_that_settle_it(table, workspace):
    text = "Machine,Installed\nMill,01/02/2024"
    assert "--dates dmy (2024-02-01), --dates mdy (2024-01-02)" in table("joints", text).err
    table("joints", text, "--dates", "mdy", "--apply")
    assert [joint.installed_on for joint in all_joints(workspace)] == ["2024-01-02"]


def test_a_subheading_among_joints_is_asked_about(table):
    out = table("joints", JOINTS + "Workshop 2,,,,,").out
    assert "nothing but “Workshop 2”" in out and "Selected: Skip the row" in out


def test_parts_are_entered_with_their_source_and_challenged(table, workspace, exported):
    assert "1250 N·m is too much for an M12 screw" in table("parts", PARTS).out
    table("parts", PARTS, "--apply")
    own, corrected = (site_catalogue(workspace).find(name) for name in ("ACME-100x145", "ZJ2-100x145"))
    assert own.value("Mt_kNm")[:2] == (9.6, "entered") and own.value("Mt_kNm")[-2:] == (FITTER, "Acme sheet")
    assert corrected.value("Ma_Nm").source == "parts.csv" and corrected.value("screws").status == "read"
    row = next(row for row in exported("parts") if row["type"] == "ZJ2")
    assert (row["Ma_Nm"], row["screws"]) == (120, None)


def test_rows_about_one_part_add_up_and_metres_are_not_the_dimension_dm(table, workspace):
    text = "Designation,Type,d (m),D,Ma,n,Source\nOwn 1,AC,0.1,145,125,,label\nOwn 1,,,,,14,sheet"
    assert table("parts", text, "--apply").status == 0
    part = site_catalogue(workspace).find("Own 1")
    assert (part.d, part.value("Ma_Nm").source, part.value("screws").source) == (100, "label", "sheet")


def test_every_value_of_the_catalogue_can_be_corrected(workspace):
    keys = {key for series in BUILT_IN_TYPES for part in built_in(series) for key in part.values}
    assert keys <= {column.key for column in KINDS["parts"](workspace, None).columns()}


@pytest.mark.parametrize(("ending", "lang"), [("xlsx", "zh"), ("csv", "en"), ("csv", "zh"), ("json", "en")])
@pytest.mark.parametrize(("kind", "text"), [("tools", TOOLS), ("joints", JOINTS), ("parts", PARTS)], ids=str.__len__)
def test_an_export_imports_again(table, cli, exported, founded, tmp_path, monkeypatch, kind, text, ending, lang):
    assert table(kind, text, "--apply").status == 0
    original, path = exported(kind), tmp_path / f"export.{ending}"
    cli("table", "export", kind, "-o", path, "--lang", lang)
    assert cli("table", "import", kind, path, "--json").json["same"] == 2
    monkeypatch.setenv("LOCKFIT_HOME", str(shutil.copytree(founded[0].path, tmp_path / "other")))
    assert cli("table", "import", kind, path, "--apply").status == 0
    assert exported(kind) == original


def test_a_preview_of_serials_makes_no_batch_and_shows_no_draw(table, workspace):
    ran = table("serials", "产品编号\n001\n002", *BATCH)
    assert ran.status == 0 and "To be inspected" not in ran.out and batches_of(workspace) == []
    assert "Row 3: 001 is already in row 2" in table("serials", "Serial\n001\n001", *BATCH).err


def test_measurements_decide_a_batch_and_come_out_again(table, cli, batch, workspace, exported, tmp_path):
    [drawn], options = batch.standing.due, ("--batch", batch.batch.id)
    other = next(serial for serial in batch.batch.serials if serial != drawn)
    text = "\n".join([READINGS, readings(other, d="100.127"), readings(drawn)])
    assert "Bore d is 100.127 mm, outside 100.072–100.126" in table("measurements", text, *options).out
    assert batch_state(workspace, batch.batch.id).attempts == ()
    assert table("measurements", text, *options, "--apply").status == 0
    [row] = exported("batches")
    assert (row["outcome"], row["passed"], row["rejected"], row["uninspected"]) == ("conforming", 1, 1, 7)
    unit = next(row for row in exported("units") if row["serial"] == drawn)
    assert (unit["draw"], unit["result"], unit["d"], unit["cylindricity"]) == (1, "passed", 100.072, 0.02)
    assert table("measurements", text, *options, "--json").json["same"] == 2
    cli("table", "export", "units", *options, "-o", tmp_path / "units.xlsx", "--lang", "zh")
    assert cli("table", "import", "measurements", tmp_path / "units.xlsx", *options, "--json").json["same"] == 9
    assert table("measurements", text.replace("100.127", "100.1"), *options, "--apply").status == 2


def test_a_file_cannot_try_for_a_second_draw(table, batch, workspace):
    [drawn], options = batch.standing.due, ("--batch", batch.batch.id, "--apply")
    failed = f"{READINGS}\n{readings(drawn, d='100.071')}"
    rest = "".join(f"\n{readings(serial)}" for serial in batch.batch.serials if serial != drawn)
    assert len(table("measurements", failed + rest, *options, "--json").json["problems"]) == 8
    ran = table("measurements", failed, *options)
    second = batch_state(workspace, batch.batch.id).standing.due
    assert len(second) == 2 and f"To be inspected: {', '.join(second)}" in ran.out


def test_a_batch_is_read_as_often_for_many_rows_as_for_few(table, workspace):
    def reads(prefix, count):
        serials = [f"{prefix}{number}" for number in range(count)]
        routine = [option.replace("first", "routine") for option in BATCH]
        made = table("serials", "\n".join(["Serial", *serials]), *routine, "--apply", "--json").json["batch"]
        confirm_clock(workspace, "2026-03-02")  # the command wrote by the real clock
        read = read_kind(workspace, "measurements", written(serials), Target(made), Options())
        workspace.logbook.connection.set_trace_callback((statements := []).append)
        assert import_table(workspace, "measurements", read, Target(made), apply=True).counts["new"] == count
        assert batch_state(workspace, made).standing.outcome == "conforming"
        return sum("JOIN entries" in statement for statement in statements)

    def written(serials):
        (path := workspace.folder.path / "readings.csv").write_text(
            "\n".join([READINGS, *map(readings, serials)]), "utf-8"
        )
        return path

    assert 0 < reads("A", 2) == reads("B", 8)


def test_a_key_press_waits_for_an_import_that_outlasts_its_patience(workspace, tmp_path):
    job, importing = start(workspace), threading.Event()
    (path := tmp_path / "joints.csv").write_text(JOINTS, encoding="utf-8")

    def slowly(done, total):
        importing.set()
        time.sleep(0.2)

    def run_import():
        with workspace.reopened() as own:
            read = read_kind(own, "joints", path, Target(), Options())
            return import_table(own, "joints", read, Target(), apply=True, progress=slowly)

    workspace.logbook.query("PRAGMA busy_timeout = 100")
    with ThreadPoolExecutor() as pool:
        report = pool.submit(run_import)
        assert importing.wait(60)
        job.note("pressed meanwhile")
        assert report.result().applied
    assert "pressed meanwhile" in workspace.logbook.entries(job.id)[-1].body


def test_a_cross_is_not_a_tick(table, batch):
    text = f"{READINGS}\n{readings(batch.standing.due[0]).replace('√', '×')}"
    assert "Label missing or wrong. This rejects" in table("measurements", text, "--batch", batch.batch.id).out


@pytest.mark.parametrize("written", ["<12.9", "≠12.9", "12.9 ✗", "✗ 合格", "ok?", "-12.9", "1.29", "129", "!ok"])
def test_a_sign_beside_a_passing_word_is_no_pass(table, batch, written):
    text = f"{READINGS}\n{readings(batch.standing.due[0]).removesuffix('12.9')}{written}"
    assert f"“{written}” is none of" in table("measurements", text, "--batch", batch.batch.id).err


def test_marks_that_agree_with_their_words_are_read(table, batch):
    text = f"{READINGS}\n{readings(batch.standing.due[0]).replace('√', '✓ OK.').replace('合格', '✗ 不合格')}"
    [row] = table("measurements", text, "--batch", batch.batch.id, "--json").json["rows"]
    assert row["details"][0] == "REJECTED" and len(row["warnings"]) == 1


@pytest.mark.parametrize("lang", ["en", "zh"])
def test_every_heading_of_every_template_is_read(cli, batch, tmp_path, lang):
    for kind in KINDS:
        path, options = tmp_path / f"{kind}.xlsx", ("--batch", batch.batch.id) * (kind == "measurements")
        assert cli("table", "template", kind, "-o", path, *options, "--lang", lang).status == 0
        book = openpyxl.load_workbook(path)
        book.active.append(["?"] * book.active.max_column)
        book.save(path)
        ran = cli("table", "import", kind, path, *options, *BATCH * (kind == "serials"), "--json")
        assert all(column["read_as"] for column in ran.json["columns"]) and len(ran.json["notes"]) == 1


def test_jobs_and_documents_go_out_without_practice(cli, workspace, key, exported, tmp_path):
    job = finished(workspace, joint={"machine": "=cmd|' /C calc'!A0", "serial": "00123"})
    document = issue(job, key)
    issue(finished(workspace, mode="practice"), key)
    [row], [issued] = exported("jobs"), exported("documents")
    assert (row["id"], row["outcome"], row["documents"]) == (job.id, "conforming", document.number)
    assert (issued["status"], issued["issued_by"], issued["subject"]) == ("standing", FITTER, job.id)
    cli("table", "export", "jobs", "-o", tmp_path / "jobs.csv", "--lang", "zh")
    [row] = csv.DictReader((tmp_path / "jobs.csv").read_text("utf-8-sig").splitlines())
    assert (row["设备"][:2], row["产品编号或批号"], row["结论"]) == ("'=", "'00123", "合格")
    cli("table", "export", "joints", "-o", tmp_path / "joints.xlsx")
    assert cli("table", "import", "joints", tmp_path / "joints.xlsx", "--json").json["same"] == 1


def test_a_file_is_replaced_only_on_request(cli, workspace, tmp_path):
    (path := tmp_path / "tools.xlsx").write_bytes(b"a day's work")
    assert "--force" in cli("table", "template", "tools", "-o", path).err and path.read_bytes() == b"a day's work"
    assert ".xlsx, .csv, .json" in cli("table", "export", "tools", "-o", tmp_path / "tools.xls").err


def test_a_new_tool_without_a_range_is_told_so(table):
    ran = table("tools", "Tool id,Kind,Calibrated on\nG-1,gauge,2026-02-01")
    assert ran.status == 2 and "range is required" in ran.out + ran.err


def test_a_units_record_names_the_file_that_its_readings_came_from(table, cli, batch, workspace):
    [drawn], options = batch.standing.due, ("--batch", batch.batch.id, "--apply")
    table("measurements", f"Serial,label\n{drawn},ok", *options)
    table("measurements", f"{READINGS}\n{readings(drawn)}", *options)
    [job] = workspace.jobs.branches(batch_state(workspace, batch.batch.id).deciding_job(drawn))
    first, second = (note.data["text"] for note in of_kind(job, "note"))
    assert first == "Readings imported from measurements.csv" and second.startswith(f"{first}: Bore d")
    assert re.search(r"Bore d +d +pass +100.072", cli("batch", "show", batch.batch.id, drawn).out)
