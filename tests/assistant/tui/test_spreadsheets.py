import openpyxl

from lockfit.assistant.tui.spreadsheets import show_tables
from lockfit.assistant.use_cases.tools.register import all_tools
from tests.tui_tools import running

HEADINGS = "Tool id,Kind,Range from,Range to,Calibrated on\n"


async def open_menu(user):
    home = user.page
    home.perform(lambda: show_tables(home))
    await user.settle()


async def test_a_file_is_corrected_settled_previewed_and_imported(workspace, tmp_path):
    (path := tmp_path / "tools.csv").write_text(HEADINGS + "a[/b],wrench,20,lots,2026-01-01", encoding="utf-8")
    async with running(workspace) as user:
        await open_menu(user)
        await user.press("1", "3")
        await user.fill(file=str(path))
        assert user.sees("Range to: “lots” is not a number")
        await user.press("1", "escape")
        path.write_text(HEADINGS + "a[/b],wrench,20,200,01/02/2026", encoding="utf-8")
        await user.press("f10")
        assert user.sees("01/02/2026 can be read as more than one date") and user.page.action_for("1") is None
        await user.press("enter")
        assert user.sees("2026-01-02")
        await user.press("enter")
        assert user.sees("1 new") and user.sees("a[/b]") and all_tools(workspace) == []
        await user.press("1")
        assert user.sees("Imported: 1 new")
    assert [(tool.id, tool.calibrated) for tool in all_tools(workspace)] == [("a[/b]", "2026-02-01")]


async def test_serials_lead_to_the_form_of_a_new_batch(workspace, tmp_path):
    (path := tmp_path / "serials.csv").write_text("Serial\n00123\n00124", encoding="utf-8")
    async with running(workspace) as user:
        await open_menu(user)
        await user.press("1", "2")
        await user.fill(file=str(path))
        await user.press("1")
        assert user.sees("00123") and user.sees("Maker")


async def test_an_export_and_a_template_say_where_they_are_and_replace_nothing(workspace):
    async with running(workspace) as user:
        await open_menu(user)
        await user.press("2", "1", "f10")
        assert user.sees("jobs-2026-03-02.xlsx")
        for name in ("joints-template.xlsx", "joints-template-2.xlsx"):
            await user.press("enter", "3", "1", "f10")
            assert user.sees(name)
    assert openpyxl.load_workbook(workspace.folder.documents / name).active["A1"].value == "Machine"


async def test_a_doubtful_column_is_asked_about_and_another_is_mapped_from_the_preview(workspace, tmp_path):
    (path := tmp_path / "my tools.csv").write_text(
        "id,kind,low,Top [/b],calibrated,Good thru\nA,wrench,20,100,20260115,20260715"
    )
    async with running(workspace) as user:
        await open_menu(user)
        await user.press("1", "3")
        await user.fill(file=path.as_uri())
        assert user.sees("may hold an expiry") and user.sees("Selected: read “Good thru” as Valid until")
        assert user.sees("range is required")
        await user.press("2", "down", "down", "down")
        assert user.sees("Top [/b] 100 Not read")
        await user.press("enter")
        await user.type("range to")
        await user.press("enter")
        await user.fill(unit="ft-lb")
        assert user.sees("“low” states no unit")
        await user.press("enter", "enter", "1")
    assert [(tool.high, tool.expires) for tool in all_tools(workspace)] == [(135.582, "2026-07-15")]


async def test_rows_are_skipped_retired_and_answered_in_the_review(workspace, tmp_path):
    rows = "A,wrench,1,9,20260101,Lent,\nB,wrench,1,9,20260101,,fell [b]\nC,wrench,1,x,20260101,,\n"
    (path := tmp_path / "tools.csv").write_text("id,kind,low,high,calibrated,status,Memo\n" + rows, encoding="utf-8")
    async with running(workspace) as user:
        await open_menu(user)
        await user.press("1", "3")
        await user.fill(file=str(path))
        assert user.sees("What does “Lent” mean") and user.sees("Selected: Retired")
        await user.press("enter", "down", "enter", "3", "pagedown", "up")
        assert user.sees("Memo: fell [b]")
        await user.press("enter", "down", "down", "enter", "1")
    assert [(tool.id, tool.retired) for tool in all_tools(workspace)] == [("A", False), ("B", True)]
