import pytest

from lockfit.assistant.laptop.language import set_language
from lockfit.assistant.use_cases.jobs.job import Job
from tests.pdf_tools import body_text, source_of, squeezed
from tests.tui_tools import running
from tests.workshop import issue, run_to

JOINT = {"machine": "Conveyor 3", "wrench": "TW-1"}
EXAMPLE_C5 = {"torque": "7.8", "hub_od": "175", "hub_yield": "315"}


async def select(user, **answers):
    await user.press("6", "1")
    await user.fill(**{"shaft": "100", **answers})


def started(workspace):
    (summary,) = workspace.jobs.where("mode = 'real'", ())
    return Job(workspace, summary.id)


async def test_the_chosen_part_its_count_and_its_design_values_reach_the_certificate(workspace, key):
    async with running(workspace) as user:
        await select(user, torque="6", axial="50", service_factor="2", hub_yield="355", hub_od="230", type="zj2")
        # √(100² + 240²) = 260 kN against 1.8 × 192; the hub is 145·√(490/220).
        assert user.sees("Force to transmit: 260 kN") and user.sees("ZJ2-100×145 2 9.6 192 +32.9 % 216.4")
        await user.press("1")
        await user.fill(**JOINT)
    job = run_to(started(workspace))
    assert job.state.plan.settings.units == 2
    text = body_text(workspace.logbook.file(issue(job, key).sha256))
    assert source_of(text, "100 kN") == "setforthisjob"
    for figure in (
        "transmit M 12 kN·m",
        "230 mm",
        "216.4 mm calculated by A.3.2",
        "355 MPa",
    ):
        assert squeezed(figure) in text


async def test_the_certificate_gives_the_radial_force_the_shaft_and_the_factor_for_two_units(workspace, key):
    async with running(workspace) as user:
        await select(user, torque="10", radial="40", hub_yield="355", hub_form="C", shaft_yield="420", type="zj2")
        await user.press("1")
        await user.fill(**JOINT)
    text = body_text(workspace.logbook.file(issue(run_to(started(workspace)), key).sha256))
    assert source_of(text, "40 kN") == source_of(text, "420 MPa") == "setforthisjob"
    for figure in ("(C1 = 0.8)", "needs a guide"):
        assert squeezed(figure) in text


async def test_a_candidates_working_its_pdf_and_the_rejected_types(workspace):
    async with running(workspace) as user:
        await select(user, torque="9", axial="100")
        assert user.sees("The hub's strength was not checked")
        await user.press("3")
        assert user.sees("No size for a 100 mm shaft.")
        await user.press("escape", "down", "enter")
        chosen = user.screen.splitlines()[2].strip()
        assert user.sees("Combined load") and user.sees("205.9 kN") and user.sees("Not checked")
        await user.press("2")
        assert squeezed(chosen + "The hub's strength was not checked") in body_text(user.page.path.read_bytes())


async def test_nothing_fits_gives_the_reasons_and_the_form_keeps_its_answers(workspace):
    async with running(workspace) as user:
        await select(user, shaft="101", torque="9")
        assert user.sees("Nothing fits") and user.sees("The nearest sizes are 100, 105 mm")
        await user.press("escape")
        assert user.sees("Shaft diameter (mm) * 101")


@pytest.mark.parametrize(
    ("answers", "field"),
    [({"torque": "nan"}, "torque"), ({"torque": "-1"}, "torque"), ({"torque": "9", "hub_od": "230"}, "hub_yield")],
)
async def test_a_refused_input_is_named_and_gets_the_focus(workspace, answers, field):
    async with running(workspace) as user:
        await select(user, **answers)
        assert user.sees("✗") and user.page.focused.name == field


async def test_a_selected_zj1_is_designed_first_with_what_the_selection_was_told(workspace):
    async with running(workspace) as user:
        await select(user, torque="4.5", hub_yield="315", type="ZJ1", shaft_yield="600", shaft_bore="20")
        await user.press("1")
        assert user.sees("Torque (kN·m) * 4.5 ") and user.sees("Hollow shaft's bore (mm) 20")
        await user.fill(**EXAMPLE_C5)
        assert user.sees("2 × ZJ1-100×114, clamped by 16 × M12") and user.sees("Shaft's yield strength 600 MPa")
        await user.press("2")
        assert squeezed("Hoop stress at the shaft's bore") in body_text(user.page.path.read_bytes())
        await user.press("enter", "1")
        await user.fill(**JOINT)
    plan = started(workspace).state.plan
    assert [plan.part.number(key) for key in ("screws", "Ma_Nm", "X", "load_kNm", "hub_od")] == [16, 83.5, 6, 7.8, 175]
    assert plan.settings.units == 2


async def test_a_zj1_can_be_designed_to_its_load(workspace):
    async with running(workspace) as user:
        await user.press("6", "2")
        await user.fill(shaft="50", torque="0.2", hub_od="160", hub_yield="355", grade="10.9")
        assert user.sees("the load needs only 50")
        await user.press("escape")
        await user.fill(to_load="yes")
        assert user.sees("3 × M12 (class 10.9) at 51.2 N·m")


async def test_a_job_on_a_zj1_gets_its_number_of_rings_from_the_design(workspace):
    async with running(workspace) as user:
        await user.press("1")
        await user.fill(part="ZJ1-100x114", **JOINT)
        await user.press("1")
        await user.fill(**EXAMPLE_C5 | {"torque": "78"})
        assert user.sees("Use a thicker or stronger hub")
        await user.fill(**EXAMPLE_C5)
        assert user.sees("socket head screws") and not workspace.jobs.where("1", ())
        await user.press("1")
    assert started(workspace).state.plan.settings.units == 2
    assert not any("C.5" in caution.render("en") for caution in started(workspace).state.plan.cautions)


async def test_a_job_on_a_zj19_needs_the_real_hub(workspace):
    async with running(workspace) as user:
        await user.press("1")
        await user.fill(part="ZJ19-200x260", **JOINT)
        await user.press("1")
        await user.fill(oil="200", hub_yield="400")
        assert user.sees("Hub outside diameter (mm) is required")
        await user.fill(hub_od="433")
        await user.press("1")
        await user.fill(**{question.name: "20" for question in user.page.questions})
    part = started(workspace).state.plan.part
    assert (part.number("oil_MPa"), part.number("hub_od")) == (200, 433)
    assert part.number("Se") == pytest.approx(5, abs=0.1)


async def test_a_design_for_the_smallest_hub_is_shown_but_starts_no_job(workspace):
    set_language("zh")
    async with running(workspace) as user:
        await user.press("6", "3")
        await user.fill(part="zj19 200 260", oil="200", hub_yield="400")
        assert user.sees("油压 200 MPa：238 kN·m")
        await user.press("1")
        assert user.sees("安装前请返回并填写实际轮毂外径")


async def test_a_zj19_that_needs_oil_goes_on_to_its_design_with_the_project(workspace):
    async with running(workspace) as user:
        await select(user, shaft="200", torque="150", hub_yield="355", hub_od="450", type="ZJ19", project="Kiln 2")
        assert user.sees("only when it is fitted with oil")
        await user.press("1", "f10", "2")
        assert squeezed("Kiln 2") in body_text(user.page.path.read_bytes())
