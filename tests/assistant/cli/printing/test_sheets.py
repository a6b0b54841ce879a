import re

import pytest

from lockfit.reports import qr
from tests.pdf_tools import decode_qr, page_texts, pdf_text, squeezed
from tests.workshop import run_to, start

ZJ2, ZJ19 = "ZJ2-100x145", "ZJ19-200x260"
EXAMPLE_C5 = ("--torque", "5", "--hub-od", "170", "--hub-yield", "340", "--bolt", "M12", "--grade", "8.8")


@pytest.fixture
def out(tmp_path):
    return tmp_path / "sheets" / "out.pdf"


def test_a_sheet_needs_no_first_launch_and_reports_what_it_marks(cli, out):
    ran = cli("sheet", "zj2 100*145", "CL 60 X 90 B", ZJ19, "-o", out, "--json")
    assert (ran.status, ran.json["file"], ran.json["pages"]) == (0, str(out), 4)
    assert [sheet["designation"] for sheet in ran.json["sheets"]] == ["ZJ2-100×145", "CL60×90B", "ZJ19-200×260"]
    assert ran.json["sheets"][0]["confirm"] == []
    assert {"screws", "oil_MPa", "Se"} <= set(ran.json["sheets"][2]["confirm"])
    assert len(page_texts(out.read_bytes())) == 4


def test_flags_take_the_place_of_the_preferences(cli, workspace, out):
    workspace.preferences.second_torque_unit, workspace.preferences.document_language = "kgf·m", "zh"
    workspace.preferences.save(workspace.folder)
    cli("sheet", ZJ2, "-o", out)
    assert "12.7 kgf·m" in pdf_text(out.read_bytes())
    assert "内六角扳手" in pdf_text(out.read_bytes())
    cli("sheet", ZJ2, "-o", out, "--doc-lang", "en", "--second-unit", "lbf-ft")
    assert "92.2 lbf·ft" in pdf_text(out.read_bytes())
    assert "Hex key" in pdf_text(out.read_bytes())


def test_a_removal_with_a_slit_and_counted_jacking_holes(cli, out):
    assert cli("sheet", ZJ2, "-o", out, "--removal", "--slit", "--jacking-holes", "3").status == 0
    loosening, jacking = re.findall(r"^In this order (.*)$", pdf_text(out.read_bytes()), re.M)
    assert loosening.startswith("7 14 1 8 ")
    assert jacking == "1 3 2"


def test_a_jobs_sheet_has_the_order_that_the_screen_asks_for_and_opens_the_job(cli, workspace, out):
    job = run_to(start(workspace, joint={"machine": "输送机 <b>3</b> {x}", "work_order": "W" * 200}), "pass_third")
    head = job.state.head
    assert cli("sheet", job.id.lower(), "-o", out).status == 0
    text = pdf_text(out.read_bytes())
    assert job.state.step_tracker.has_slit
    assert "In this order " + " ".join(map(str, job.state.current.order)) in text
    assert squeezed("输送机 <b>3</b> {x}") in squeezed(text)
    assert "TW-1" in text
    assert qr.parse(decode_qr(out.read_bytes())) == qr.Link("job", job.id)
    job.reload()
    assert job.state.head == head
    assert "on record" in cli("sheet", job.id, "--no-slit", "-o", out).err
    assert "began with" in cli("sheet", job.id, "--removal", "-o", out).err


def test_inferred_values_lose_their_mark_only_once_the_job_has_confirmed_them(cli, workspace, out):
    job = run_to(start(workspace, "ZJ3-100x145"), "confirm_values")
    assert "Ma_Nm" in cli("sheet", job.id, "-o", out, "--json").json["sheets"][0]["confirm"]
    job.choose("no")
    assert "has stopped" in cli("sheet", job.id, "-o", out).out
    assert "125 N·m*" in pdf_text(out.read_bytes())
    job.take_back()
    job.choose("yes")
    assert cli("sheet", job.id, "-o", out, "--json").json["sheets"][0]["confirm"] == []
    assert "N·m*" not in pdf_text(out.read_bytes())


def test_practice_and_demo_jobs_are_marked_on_each_of_their_own_pages(cli, workspace, out):
    practice, demo = start(workspace, "ZJ2-1000x1110", mode="practice"), start(workspace, mode="demo")
    cli("sheet", practice.id, ZJ2, demo.id, "-o", out)
    marks = [set(re.findall("PRACTICE|SAMPLE", page)) for page in page_texts(out.read_bytes())]
    assert marks == [{"PRACTICE"}, {"PRACTICE"}, set(), {"SAMPLE"}]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "gb18030", "cp1252"])
def test_a_list_is_read_as_windows_saves_it(cli, tmp_path, out, encoding):
    listed = tmp_path / "list.txt"
    listed.write_bytes('# Monday\r\nZJ2-100×145\r\n\r\n"CL 60 X 90 B"\r\n'.encode(encoding))
    ran = cli("sheet", "--list", listed, "-o", out, "--json")
    assert [sheet["designation"] for sheet in ran.json["sheets"]] == ["ZJ2-100×145", "CL60×90B"]
    assert cli("sheet", "--list", listed, "-o", listed).status == 2


def test_a_list_may_have_a_heading_and_its_bad_line_is_named(cli, tmp_path, out):
    (listed := tmp_path / "list.txt").write_text("型号\nZJ2-100x145\n", encoding="utf-8")
    assert len(cli("sheet", "--list", listed, "-o", out, "--json").json["sheets"]) == 1
    listed.write_text("Designation\nZJ2-100x145\n\nZJ2-100x146\n", encoding="utf-8")
    assert "list.txt, line 4: " in cli("sheet", "--list", listed, "-o", out).err


@pytest.mark.parametrize(
    ("part", "inputs", "designing"),
    [
        ("ZJ1-100x114", EXAMPLE_C5, ("zj1", "--shaft", "100")),
        ("ZJ1-100x114", (*EXAMPLE_C5, "--torque", "2", "--to-load", "--shaft-yield", "235"), ("zj1", "--shaft", "100")),
        (ZJ19, ("--oil", "100", "--hub-yield", "350", "--hub-od", "420"), ("hydraulic", ZJ19)),
    ],
)
def test_design_inputs_give_what_the_design_command_gives(cli, out, part, inputs, designing):
    design = cli("design", *designing, *inputs, "--json").json
    assert cli("sheet", part, *inputs, "-o", out).status == 0
    text = squeezed(pdf_text(out.read_bytes()))
    if part == ZJ19:
        assert f"target{design['Se_mm']}mm" in text
        assert "100MPa(1000bar)" in text
    else:
        assert f"{design['Ma_Nm']:g}N·m" in text
        assert f"Ringsundertheflange:{design['count']}" in text
        assert re.search(r"class:?8\.8", text)


def test_a_makers_flange_fills_in_the_screws(cli, out):
    assert "screw" in cli("sheet", "CL22x26E", "-o", out, "--json").json["sheets"][0]["confirm"]
    assert "screw" not in cli("sheet", "CL22x26E", "--flange", "f", "-o", out, "--json").json["sheets"][0]["confirm"]
    assert "CAPT flange F" in pdf_text(out.read_bytes())


def test_an_entered_value_names_its_source_and_an_absurd_one_is_challenged_on_the_sheet(cli, out):
    ran = cli("sheet", ZJ2, "--value", "Ma_Nm=1250", "--source", "drawing 7-A", "-o", out, "--json")
    (warning,) = ran.json["sheets"][0]["warnings"]
    text = squeezed(pdf_text(out.read_bytes()))
    assert "1250" in warning
    assert squeezed(warning.replace("_", "")) in text
    assert "enteredfromdrawing7-A" in text


def test_a_design_that_does_not_exist_is_a_negative_answer(cli, out):
    ran = cli("sheet", ZJ19, "--torque", "900", "--hub-yield", "350", "--hub-od", "420", "-o", out, "--json")
    assert (ran.status, list(ran.json), out.exists()) == (1, ["problem"], False)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ((), "at least one"),
        ((ZJ2, "ZJ2-100x146"), "ZJ2-100×145"),
        (("0123456789AB",), "no job 0123456789AB"),
        ((ZJ2, "--slit", "--no-slit"), "both cases"),
        ((ZJ2, "--oil", "100"), "--oil"),
        ((ZJ2, "--jacking-holes", "4"), "--removal"),
        ((ZJ19, "--oil", "100", "--hub-yield", "350"), "--hub-od"),
        ((ZJ19, "--units", "2"), "at most 1"),
        ((ZJ2, "--units", "0"), "--units"),
        ((ZJ2, "--value", "screws", "--source", "label"), "KEY=VALUE"),
        ((ZJ2, "--value", "screws=201", "--source", "label"), "200"),
        ((ZJ2, "--value", "Se=4", "--source", "label"), "does not use Se"),
        ((ZJ2, "--value", "screws=12"), "--source"),
        ((ZJ2, "ZJ5-200x260", "--value", "screws=12", "--source", "label"), "one designation"),
        (("--list", "no-such-list.txt"), "no-such-list.txt"),
    ],
)
def test_bad_input_names_its_cause_and_writes_nothing(cli, out, arguments, cause):
    ran = cli("sheet", *arguments, "-o", out)
    assert (ran.status, out.exists()) == (2, False)
    assert cause in ran.err


def test_a_lone_designation_needs_no_quotes(cli, out):
    (sheet,) = cli("sheet", "CL", "60", "X", "90", "B", "-o", out, "--json").json["sheets"]
    assert sheet["designation"] == "CL60×90B"
