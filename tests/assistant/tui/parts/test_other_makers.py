"""A part that the catalogue lacks is added from the job's form, and nothing typed is lost on the way."""

import pytest

from lockfit.assistant.use_cases.parts.site_parts import site_catalogue
from lockfit.procedures.catalogue.site import read_off_designation
from tests.tui_tools import running
from tests.workshop import run_to, start

JOB = {"machine": "Kiln 2", "wrench": "TW-1"}
FIGURES = {"screw": "M12", "screws": "14", "Ma_Nm": "145", "source": "maker's sheet"}


@pytest.mark.parametrize(
    ("typed", "pieces"),
    [
        ("TLK 200 100x145", ("TLK 200", "100", "145")),
        ("100 × 145 RfN7012", ("RfN7012", "100", "145")),
        ('B400 3-15/16"', ("B400", "3-15/16 in", None)),
        ("KTR 100", (None, None, None)),
    ],
)
def test_what_a_designation_gives_away(typed, pieces):
    assert tuple(map(read_off_designation(typed).get, ("type", "d", "D"))) == pieces


@pytest.mark.parametrize("keep", ["yes", "no"])
async def test_an_unknown_part_is_added_there_and_then_and_can_be_removed_later(workspace, keep):
    async with running(workspace) as user:
        await user.press("1")
        await user.fill(part="TLK 200 100x145", **JOB)
        await user.press("1")
        assert user.sees("Kiln 2") and user.page.focused.value == "TLK 200 100x145"
        await user.press("f10", "2", "1")
        await user.fill(**FIGURES | {"Ma_Nm": "1450", "keep": keep})
        assert user.sees("too much for an M12")
        await user.press("1")
        assert user.sees("1450") and user.sees("maker's sheet")
        await user.fill(Ma_Nm="107 lbf-ft")
        job = user.page.job
        assert (job.state.plan.part.d, job.state.plan.part.number("Ma_Nm")) == (100, 145.073)
        assert bool(site_catalogue(workspace).get("tlk 200 100×145")) == (keep == "yes")
        await user.press("escape")
        run_to(job)
        await user.press("2")
        await user.fill(machine="Kiln 2")
        assert user.page.job.state.links["installation"] == job.id


async def test_an_inch_size_gets_its_limits_in_millimetres(workspace):
    async with running(workspace) as user:
        await user.press("1")
        await user.fill(part='B400 3-15/16"', **JOB)
        await user.press("2", "1")
        await user.fill(D="5.709 in", **FIGURES)
        shaft = user.page.job.state.plan.step("shaft").fields[0]
    assert (shaft.low, shaft.high) == (99.9585, 100.0125)  # h8 is 0/−54 µm from 80 to 120 mm


async def test_going_back_from_a_challenge_of_the_makers_values_keeps_them(workspace):
    start(workspace)
    async with running(workspace) as user:
        await user.press("enter", "2", "2")
        await user.fill(Ma_Nm="1250", screws="12", source="label")
        await user.press("1")
        assert [user.page.answers[name] for name in ("Ma_Nm", "screws", "source")] == ["1250", "12", "label"]
