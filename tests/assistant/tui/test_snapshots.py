"""The main screens as text, at 80×24 and in both languages. After a deliberate change: `pytest --snapshot-update`."""

import pytest
from textual.color import Color

from lockfit.assistant.laptop.language import set_language
from lockfit.assistant.tui.app import DAYLIGHT
from tests.tui_tools import running
from tests.workshop import run_to, start

SCREENS = {
    "home": ("ZJ19-200x260", "drain", []),
    "new_job": ("ZJ2-100x145", "match", ["1", "f4"]),
    "match": ("ZJ2-100x145", "match", ["enter"]),
    "measure": ("ZJ19-200x260", "gap_se", ["enter"]),
    "out_of_limits": ("ZJ2-100x145", "shaft", ["enter", "9", "9", "enter"]),
    "set_wrench": ("ZJ2-100x145", "pass_half", ["enter"]),
    "tighten_14": ("ZJ2-100x145", "pass_half", ["enter", "w", *["space"] * 5]),
    "tighten_82": ("ZJ2-1000x1110", "pass_third", ["enter", "w", *["space"] * 9]),
    "wait": ("ZJ19-200x260", "drain", ["enter"]),
    "records": ("ZJ2-100x145", "match", ["4"]),
    "catalogue": ("ZJ2-100x145", "match", ["7", *"zj2 100"]),
}


@pytest.mark.parametrize("lang", ["en", "zh"])
@pytest.mark.parametrize("name", SCREENS)
async def test_screen(workspace, snapshot, name, lang):
    designation, step, keys = SCREENS[name]
    set_language(lang)
    run_to(start(workspace, designation), step)
    async with running(workspace) as user:
        await user.press(*keys)
        assert user.screen == snapshot


async def test_a_larger_terminal_gets_larger_digits(workspace, snapshot):
    run_to(start(workspace), "pass_half")
    async with running(workspace, size=(120, 40)) as user:
        await user.press("enter", "w", "space")
        assert user.screen == snapshot


async def test_a_larger_terminal_gets_the_list_of_steps_and_a_larger_picture(workspace, snapshot):
    run_to(start(workspace, "ZJ1-100x114"), "gap_x")
    async with running(workspace, size=(120, 40)) as user:
        await user.press("enter", "4")
        assert user.screen == snapshot


def luminance(colour):
    """As WCAG 2 defines it."""
    linear = [c / 12.92 if c <= 0.04045 else ((c + 0.055) / 1.055) ** 2.4 for c in Color.parse(colour).normalized]
    return 0.2126 * linear[0] + 0.7152 * linear[1] + 0.0722 * linear[2]


@pytest.mark.parametrize("ink", ["foreground", "primary", "success", "warning", "error"])
def test_the_daylight_theme_holds_seven_to_one(ink):
    assert (luminance(DAYLIGHT.background) + 0.05) / (luminance(getattr(DAYLIGHT, ink)) + 0.05) >= 7
