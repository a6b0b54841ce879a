"""Asking what day it is, when the clock and the logbook disagree."""

from lockfit.assistant.tui.base.form import Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.use_cases.clock import clock_behind, confirm_clock
from lockfit.procedures.messages import Text


async def check_clock(page: Page) -> None:
    if problem := clock_behind(page.workspace):
        form = Form(
            Text("clock.heading"),
            [Question("today", Text("clock.today"), required=True, hint=Text("clock.today_hint"))],
            lambda answers: confirm_clock(page.workspace, answers["today"]),
            intro=[problem, Text("clock.advice")],
            help=Text("clock.help"),
        )
        await page.open(form)
