"""This laptop's preferences, and the site's rules."""

from dataclasses import asdict

from lockfit.assistant.laptop.preferences import CHOICES
from lockfit.assistant.logbook.conflict_rules import RULES_BY_STRICTNESS
from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.screens.records.signing import DOCUMENT_LANGUAGES, with_key
from lockfit.assistant.use_cases.site.settings import UNITS, change_site_settings, site_settings
from lockfit.procedures.messages import Text, in_words

_LABELS: dict[str, Text | str] = {
    **DOCUMENT_LANGUAGES,
    "screen": Text("setting.as_screen"),
    "none": Text("setting.none"),
    "night": Text("ui.theme.night"),
    "daylight": Text("ui.theme.daylight"),
}


async def laptop_settings(page: Page) -> None:
    preferences = page.workspace.preferences

    def question(name: str) -> Question:
        choices = {choice: _LABELS.get(choice, choice) for choice in CHOICES[name]}
        return Question(
            name, Text(f"setting.{name}"), getattr(preferences, name), choices=choices, hint=Text("ui.arrows")
        )

    async def save(answers: Answers) -> None:
        vars(preferences).update(answers)
        await page.lockfit.apply_preferences()

    questions = [question(name) for name in CHOICES if name != "language"]
    await page.open(
        Form(Text("ui.site.laptop"), questions, save, button=Text("ui.save"), help=Text("setting.laptop_help"))
    )


async def site_rules(page: Page) -> None:
    questions = [
        Question(
            name,
            Text(f"setting.{name}"),
            in_words(value, "en"),
            UNITS.get(name, ""),
            choices={rule: Text(f"setting.{name}_rule.{rule}") for rule in RULES_BY_STRICTNESS.get(name, ())},
        )
        for name, value in asdict(site_settings(page.workspace)).items()
    ]

    await with_key(
        page,
        Text("ui.site.rules"),
        lambda workspace, _, answers: change_site_settings(workspace, {q.name: answers[q.name] for q in questions}),
        questions,
        [Text("setting.rules_intro")],
        focus=questions[0].name,
        help=Text("setting.rules_help"),
    )
