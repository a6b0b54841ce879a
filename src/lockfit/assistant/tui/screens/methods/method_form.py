"""The form in which a method's common keys are set."""

from lockfit.assistant.tui.base.form import Answers, Form, Question
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.use_cases.methods.form import (
    ORDERS,
    UNITS,
    choice_words,
    key_label,
    method_from_form,
    typed_method,
)
from lockfit.assistant.use_cases.methods.register import all_methods, save_method
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text, has_message
from lockfit.procedures.methods.method import Method

_CHOICES = {
    key: {choice: choice_words(key, choice) for choice in choices}
    for key, choices in (("order", ORDERS), ("lubrication", ("", "oil", "dry")))
}
_KEYS = (
    *("name", "source", "stages", "order", "over_torque", "lubrication", "lubricant", "rating"),
    *("shaft_fit", "bore_fit", "roughness", "retorque_after_hours"),
)


async def edit_method(page: Page, earlier: Method | None = None) -> Method | None:
    """Revises one of the site's methods, or makes a new one, which may start from one that is built in."""
    revising = earlier is not None and earlier.revision > 0
    typed = typed_method(earlier) if earlier else {}
    if not revising:
        typed |= {"name": "", "source": ""}

    def submit(answers: Answers) -> Method:
        method = method_from_form(answers, earlier)
        if not revising and method.key in all_methods(page.workspace):
            raise LockfitError("method.exists", name=method.name, field=key_label("name"))
        return save_method(page.workspace, method)[0]

    questions = [_question(key, typed.get(key, "")) for key in _KEYS if not (revising and key == "name")]
    heading = earlier.name if earlier and revising else Text("method.label")
    form = Form(heading, questions, submit, intro=[Text("method.hint.blank")], help=Text("method.help.list"))
    saved: Method | None = await page.open(form)
    return saved


def _question(key: str, value: str) -> Question:
    hint = "ui.arrows" if key in _CHOICES else f"method.hint.{key}"
    return Question(
        key,
        key_label(key),
        value,
        unit=UNITS.get(key, ""),
        required=key in ("name", "source"),
        choices=_CHOICES.get(key, {}),
        hint=Text(hint) if has_message(hint) else "",
    )
