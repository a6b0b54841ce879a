"""What holds on every page: the way out, and what a crash leaves on the terminal."""

import asyncio

import pytest
from textual import events

from lockfit.assistant.tui.base.form import Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.home import Home
from tests.tui_tools import running


async def show(user, page):
    await user.app.push_screen(page)
    await user.settle()
    return page


def form():
    return Form("Form", [Question("name", "Name"), Question("word", "Word", secret=True)], lambda answers: None)


async def test_quitting_asks_before_it_drops_a_half_typed_form_even_from_behind_another_page(workspace):
    async with running(workspace) as user:
        await show(user, form())
        await user.type("Kiln 2")
        await user.press("ctrl+q")
        assert user.sees("not saved yet")
        await user.press("ctrl+q", "1")
        assert user.sees("Kiln 2") and user.app.return_code is None
        await user.press("f1", "ctrl+q", "2")
        assert user.app.return_code == 0


async def test_an_untouched_form_does_not_hold_up_quitting(workspace):
    async with running(workspace) as user:
        await show(user, form())
        await user.press("ctrl+q")
        assert user.app.return_code == 0


async def test_a_page_behind_others_can_refuse_to_quit(workspace):
    class Unsafe(Page):
        async def may_quit(self):
            await self.come_to_front()
            return False

    async with running(workspace) as user:
        unsafe = await show(user, Unsafe())
        await show(user, form())
        await user.press("f1", "ctrl+q")
        assert user.page is unsafe and user.app.return_code is None


async def test_a_crash_prints_no_local_variable(workspace, capsys):
    class Broken(Page):
        def on_key(self):
            passphrase = "correct " + "horse"
            raise ZeroDivisionError(len(passphrase))

    with pytest.raises(ZeroDivisionError):
        async with running(workspace) as user:
            await show(user, Broken())
            user.send("f7")
            await user.app._exception_event.wait()
    assert isinstance(user.app.crash, ZeroDivisionError)
    assert "correct horse" not in "".join(capsys.readouterr())


async def test_a_tick_that_comes_while_the_app_is_taken_down_is_passed_over(workspace, monkeypatch):
    ticks = []
    monkeypatch.setattr(Home, "on_unmount", lambda home: ticks.append(home.app.tick()), raising=False)
    async with running(workspace) as user:
        pass
    assert ticks and user.app.crash is None


@pytest.mark.parametrize("keys", [(), ("4",)], ids=["home", "a list"])
async def test_a_page_that_comes_to_the_front_while_it_is_built_again_waits_for_its_widgets(workspace, keys):
    async with running(workspace) as user:
        await user.press(*keys)
        before, redrawing = user.screen, asyncio.create_task(user.page.redraw())
        assert user.page.query("Rows")
        while not redrawing.done():
            user.page.post_message(events.ScreenResume())
            await asyncio.sleep(0)
        await user.settle()
        assert user.screen == before and user.app.crash is None
