"""Adding a site's own part, correcting one, and withdrawing either."""

from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.use_cases.site.site_parts import save_part, site_catalogue, withdraw_part
from lockfit.procedures.catalogue.checks import check_part
from lockfit.procedures.catalogue.columns import column_name, column_unit
from lockfit.procedures.catalogue.describe import value_line
from lockfit.procedures.catalogue.part import SIZE_KEYS, Part
from lockfit.procedures.catalogue.site import FAMILIES, columns_of, correctable_columns, is_optional, site_part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

_SOURCE = Question("source", Text("part.entered_from"), required=True, hint=Text("guide.values.source_hint"))


async def add_part(page: Page) -> Part | None:
    heading, labels = Text("catalogue.edit.add"), [Text(f"part.family.{family}") for family in FAMILIES]
    picked = await choose(
        page, heading, labels, Text("catalogue.edit.which_family"), help=Text("catalogue.edit.family_help")
    )
    if picked is None:
        return None
    family = FAMILIES[picked]
    questions = [
        Question("type", Text("part.type"), required=True, hint=Text("catalogue.edit.type_hint")),
        Question("designation", Text("part.designation"), hint=Text("catalogue.edit.designation_hint")),
        *(
            _question(
                key, "" if key in SIZE_KEYS else Text("catalogue.edit.blank_is_unknown"), is_optional(family, key)
            )
            for key in columns_of(family)
        ),
    ]
    return await _edit(page, heading, questions, {"family": family}, adding=True)


async def correct_part(page: Page, part: Part) -> Part | None:
    def question(key: str) -> Question:
        line = value_line(key, part.value(key))
        now = Text("guide.values.now", value=line.shown, origin=line.origin)
        return _question(key, now, is_optional(part.family, key))

    heading = Text("catalogue.edit.correct", designation=part.designation)
    questions = [question(key) for key in correctable_columns(part)]
    return await _edit(page, heading, questions, {"designation": part.designation}, adding=False)


async def withdraw(page: Page, part: Part) -> bool:
    key = "catalogue.edit.withdraw_part" if part.maker == "site" else "catalogue.edit.withdraw_correction"
    label = Text("catalogue.screen.withdraw")
    if await choose(page, label, [Text("catalogue.edit.keep"), label], Text(key, designation=part.designation)) != 1:
        return False
    withdraw_part(page.workspace, part)
    return True


def _question(key: str, hint: Text | str, optional: bool) -> Question:
    return Question(key, column_name(key), unit=column_unit(key), required=key in SIZE_KEYS, more=optional, hint=hint)


async def _edit(page: Page, heading: Text, questions: list[Question], fixed: Answers, *, adding: bool) -> Part | None:
    async def submit(answers: Answers) -> Part | bool:
        catalogue, source = site_catalogue(page.workspace), answers.pop("source")
        part = site_part(answers | fixed, page.workspace.author.name, source, catalogue)
        known = catalogue.get(part.designation)
        if part == known:
            raise LockfitError("catalogue.edit.nothing_new", designation=part.designation)
        warnings = [Text("catalogue.edit.already_listed", designation=part.designation)] if adding and known else []
        warnings += check_part(part, catalogue)
        labels = [Text("guide.new.go_back"), Text("catalogue.edit.save_anyway")]
        if warnings and await choose(form, Text("catalogue.edit.warnings"), labels, *warnings) != 1:
            return False
        save_part(page.workspace, part)
        return part

    intro = [] if adding else [Text("catalogue.edit.intro")]
    in_order = sorted([*questions, _SOURCE], key=lambda question: question.more)
    form = Form(heading, in_order, submit, intro=intro, button=Text("ui.save"), help=Text("catalogue.edit.help"))
    saved: Part | None = await page.open(form)
    return saved
