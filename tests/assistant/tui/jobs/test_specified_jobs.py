"""A job against its joint's specification, or against the last job with the same part."""

from lockfit.assistant.logbook.planned import PlannedTask, Specification
from lockfit.assistant.tui.work.starting import start_task
from lockfit.assistant.use_cases.work.plan import save_task
from lockfit.assistant.use_cases.work.specifications import save_specification
from tests.tui_tools import running
from tests.workshop import finished, issue, run_to

PART = "ZJ2-100×145"  # Table 2 gives it 125 N·m


def planned(workspace, task, **values):
    save_specification(workspace, Specification("Kiln 2", "head", PART, **values))
    return save_task(workspace, PlannedTask("WO-7", "Kiln 2", "head", task))


async def begin(user, task):
    page = user.page
    page.perform(lambda: start_task(page, task))
    await user.settle()


def torque(user):
    return user.page.job.state.plan.part.number("Ma_Nm")


async def past_warnings(user):
    if not hasattr(user.page, "job"):
        await user.press("2")


async def test_a_task_starts_in_three_keys_with_its_specification_in_sight_and_the_last_wrench(workspace, key):
    issue(finished(workspace), key)
    planned(workspace, "install", method="dry", torque="80%", shaft_fit="h7")
    async with running(workspace) as user:
        await user.press("enter")
        assert user.sees("80%") and user.sees("h7") and not user.sees("Second fitter")
        await user.press("f10")
        await past_warnings(user)
        state = user.page.job.state
        assert (torque(user), state.plan.settings.method.key, state.joint["work_order"]) == (100, "fitted-dry", "WO-7")
        assert state.wrenches[0].id == "TW-1" and "note" not in [entry.kind for entry in state.entries]


async def test_departing_from_the_specification_is_asked_about_and_recorded(workspace):
    task = planned(workspace, "install", torque="100")
    async with running(workspace) as user:
        await begin(user, task)
        await user.fill(wrench="TW-1", torque="")
        assert user.sees("125 N·m, where 100 N·m is specified")
        await user.press("2")
        assert torque(user) == 125
        assert "where 100 N·m is specified" in str(user.page.job.state.entries[-1].data)


async def test_a_job_typed_by_the_tag_is_offered_the_specification(workspace):
    planned(workspace, "install", torque="100", tag="10004711")
    async with running(workspace) as user:
        await user.press("1")
        await user.fill(machine="10004711", part="ZJ2-80x120", wrench="TW-1")
        await user.press("1")
        await past_warnings(user)
        state = user.page.job.state
        assert (state.plan.part.designation, torque(user), state.joint["position"]) == (PART, 100, "head")


async def test_the_last_jobs_method_and_torque_are_not_dropped_unasked(workspace):
    async with running(workspace) as user:
        for position, answer, expected in (("a", "", 100), ("b", "1", 100), ("c", "2", 125), ("d", "", 125)):
            workspace.clock.pass_time(minutes=1)
            own = {"method": "dry", "torque": "80%", "drawing": "D-1"} if position == "a" else {}
            await user.press("1")
            await user.fill(machine="Kiln 2", position=position, part=PART, wrench="TW-1", **own)
            assert user.sees("100 N·m last time, 125 N·m now") == bool(answer)
            await user.press(*answer)
            await past_warnings(user)
            assert (torque(user), bool(user.page.job.state.plan.settings.method)) == (expected, expected == 100)
            await user.press("escape")


async def test_to_replace_is_to_remove_and_then_to_install_what_is_specified(workspace):
    finished(workspace, "ZJ2-80x120", joint={"machine": "Kiln 2", "position": "head"})
    task = planned(workspace, "replace")
    async with running(workspace) as user:
        workspace.clock.pass_time(minutes=1)
        await begin(user, task)
        await user.press("f10")
        job = user.page.job
        assert (job.procedure.name, job.state.plan.part.designation) == ("removal", "ZJ2-80×120")
        run_to(job)
        user.page.close()
        await user.settle()
        assert (user.page.answers["part"], user.page.answers["work_order"]) == (PART, "WO-7")


async def test_a_check_of_a_joint_fitted_elsewhere_uses_the_specified_torque(workspace):
    task = planned(workspace, "check", torque="80%")
    async with running(workspace) as user:
        await begin(user, task)
        await user.fill(wrench="TW-1")
        await past_warnings(user)
        assert torque(user) == 100
