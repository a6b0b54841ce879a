"""The screen as a terminal shows it that gives two cells to glyphs of ambiguous width."""

from unicodedata import east_asian_width

import pytest
from rich.segment import Segment
from textual import events

from lockfit.assistant.laptop.language import set_language
from lockfit.assistant.tui.wide_glyphs import Narrowing
from tests.tui_tools import running
from tests.workshop import run_to, start


def cells(text):
    return sum(2 if east_asian_width(glyph) in "WFA" else 1 for glyph in text)


async def answer_the_probe(user, *widths):
    for width in widths:
        user.app.post_message(events.CursorPosition(width, 1))
    await user.settle()


@pytest.mark.parametrize("lang", ["en", "zh"])
async def test_every_line_of_a_job_fills_the_terminal_exactly(workspace, lang):
    set_language(lang)
    run_to(start(workspace, joint={"machine": "Жернов ±5°", "position": "José"}), "pass_third")
    async with running(workspace) as user:
        await answer_the_probe(user, 2, 2, 2)
        for key in ("enter", "w", "space", "f1"):
            assert {cells(strip.text) for strip in user.page._compositor.render_strips()} == {80}
            assert user.sees("Жернов ±5°")
            await user.press(key)


async def test_an_ordinary_terminal_is_left_alone(workspace):
    async with running(workspace) as user:
        before = user.screen
        await answer_the_probe(user, 1, 1, 1)
        assert user.screen == before and "─" in before


@pytest.mark.parametrize(
    ("wide", "line", "shown"),
    [
        ("─·²", "╭─━╮│ 41.7 N·m · 2×3", "+-=+| 41.7 N.m | 2x3"),
        ("─·²", "≤ 3.2 μm    next", "≤ 3.2 μm  next"),
        ("─·²", "1 2 ±3 4", "1 2±3 4"),
        ("─·²", "1 2±3é", "1 2?3e"),
        ("·", "│ 5 mm² ±1  │", "│ 5 mm² ±1 │"),
    ],
)
def test_signs_keep_their_meaning_and_numbers_stay_apart(wide, line, shown):
    assert "".join(segment.text for segment in Narrowing(frozenset(wide)).apply([Segment(line)], None)) == shown
