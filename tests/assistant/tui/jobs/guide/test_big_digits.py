"""A big number is whole or it is small, in a window of any size."""

from unicodedata import east_asian_width

import pytest

from lockfit.assistant.laptop.language import set_language
from lockfit.assistant.tui.jobs.guide.big_digits import BigDigits
from lockfit.assistant.tui.jobs.guide.ring import Ring
from tests.tui_tools import running
from tests.workshop import run_to, start

BIG = {
    "41.7": ["# #  #    ###", "# # ##      #", "###  #      #", "  #  #      #", "  # ### #   #"],
    "7": ["###", "  #", "  #", "  #", "  #"],
}
SIZES = [(120, 40), (80, 24), (80, 19), (60, 20), (60, 18), (50, 16), (40, 16)]


def seen(user, widget):
    """What the screen shows in the widget's place, after whatever its containers cut off."""
    region, strips = user.page.find_widget(widget).visible_region, user.page._compositor.render_strips()
    lines = [strip.crop(region.x, region.right).text.rstrip() for strip in strips[region.y : region.bottom]]
    return [line for line in lines if line]


def truthful(number):
    scaled = (
        ["".join(dot * across for dot in row) for row in BIG[number] for _ in range(down)]
        for across, down in ((1, 1), (2, 1), (4, 2))
    )
    return [[number], *scaled]


@pytest.mark.parametrize("lang", ["en", "zh"])
async def test_torque_and_screw_read_true_at_every_size(workspace, lang):
    set_language(lang)
    run_to(start(workspace), "pass_third")
    async with running(workspace) as user:
        await user.press("enter", "w")
        for size in SIZES:
            await user.pilot.resize_terminal(*size)
            await user.settle()
            torque, screw = (seen(user, digits) for digits in user.page.panel.query(BigDigits))
            assert torque in truthful("41.7") and screw in truthful("7"), user.screen
            assert user.sees("41.7 N·m") and user.sees("(then 14)" if lang == "en" else "下一颗 14）"), user.screen


async def test_nothing_in_the_ring_is_of_ambiguous_width(workspace):
    run_to(start(workspace), "pass_third")
    async with running(workspace) as user:
        await user.press("enter", "w", "space")
        drawn = "".join(seen(user, user.page.query_one(Ring)))
        assert "14" in drawn and {east_asian_width(mark) for mark in drawn} <= {"Na", "N"}
