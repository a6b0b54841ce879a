from tests.pdf_tools import page_texts, pdf_text
from tests.tui_tools import running
from tests.workshop import start

SHEETS = "8"


async def test_a_sheet_for_a_designation_says_where_it_is_and_replaces_no_file(workspace):
    async with running(workspace) as user:
        await user.press(SHEETS, "1")
        await user.fill(part="zj2 100*145", slit="no", second_unit="kgf·m")
        first = user.page.path
        assert user.sees(first.name)
        await user.press("enter")
        await user.fill(lang="zh")
        second = user.page.path
    assert "In this order 1 8 " in pdf_text(first.read_bytes())
    assert "12.7 kgf·m" in pdf_text(first.read_bytes())
    assert "按此顺序" in pdf_text(second.read_bytes())


async def test_a_hydraulic_units_values_may_be_entered_in_part(workspace):
    async with running(workspace) as user:
        await user.press(SHEETS, "1")
        await user.fill(part="ZJ19-200x260")
        await user.press("2")
        await user.fill(screws="8", source="the part itself")
        assert user.sees("to confirm or fill in")
        text = pdf_text(user.page.path.read_bytes())
    assert "In this order 1 5 3 7 2 6 4 8" in text
    assert "the part itself" in text
    assert "_ MPa*" in text


async def test_a_sheet_for_a_job_picked_from_the_list(workspace):
    job = start(workspace, mode="practice")
    async with running(workspace) as user:
        await user.press(SHEETS, "2", "enter")
        await user.fill(slit="yes")
        text = pdf_text(user.page.path.read_bytes())
    assert job.id in text
    assert "PRACTICE" in text
    assert "In this order 7 14 1 8 " in text


async def test_a_list_with_a_mistake_stays_as_typed_until_it_is_put_right(workspace, tmp_path):
    listed = tmp_path / "list.txt"
    listed.write_text(start(workspace).id, encoding="utf-8")
    async with running(workspace) as user:
        await user.press(SHEETS, "3")
        await user.fill(names="ZJ2-100x146；CL 60 X 90 B", file=str(listed))
        assert user.sees("ZJ2-100×145")
        assert user.sees("CL 60 X 90 B")
        await user.fill(names="ZJ2-100x145；CL 60 X 90 B")
        assert user.sees("Sheets: 3, pages: 3")
        assert "Conveyor 3" in page_texts(user.page.path.read_bytes())[2]
