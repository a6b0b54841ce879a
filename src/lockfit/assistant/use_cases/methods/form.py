"""A method's common keys, as they are typed into a form and as they are compared."""

import re
from collections import Counter
from collections.abc import Mapping

from lockfit.assistant.laptop.language import say
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method, SiteStep
from lockfit.procedures.methods.reading import method_from
from lockfit.procedures.methods.wording import revision_name, share_text
from lockfit.procedures.methods.writing import method_table
from lockfit.procedures.quantities.numbers import show_number
from lockfit.procedures.text.typed import normal_width

ORDERS = ("", "cross", "circle", "quarter_turns")
UNITS = {"roughness": "µm", "retorque_after_hours": "h"}


def key_label(key: str, step: int = 0) -> Text:
    return Text(f"method.form.{key}")


def typed_method(method: Method) -> dict[str, str]:
    def shown(number: float | None) -> str:
        return "" if number is None else show_number(number)

    return {
        "name": say(method.name),
        "source": say(method.source),
        "stages": ", ".join(map(_stage, method.stages)),
        "order": "quarter_turns" if method.quarter_turns else method.order,
        "over_torque": "" if method.over_torque == 1 else share_text(method.over_torque),
        "lubrication": method.lubrication,
        "lubricant": method.lubricant,
        "rating": share_text(method.rating) if method.rating else "",
        "shaft_fit": method.shaft_fit,
        "bore_fit": method.bore_fit,
        "roughness": shown(method.roughness),
        "retorque_after_hours": shown(method.retorque_after_hours),
    }


def method_from_form(typed: Mapping[str, str], earlier: Method | None = None) -> Method:
    """What the form does not ask, or was left as it stood, stays as `earlier` has it: its steps, its other language."""
    table, before = (method_table(earlier), typed_method(earlier)) if earlier else ({}, {})
    for key, text in typed.items():
        if text == before.get(key):
            continue
        table.pop(key, None)
        if key == "order":
            table["quarter_turns"], text = text == "quarter_turns", text.removeprefix("quarter_turns")
        if text.strip():
            table[key] = _stages(text) if key == "stages" else text
    return method_from(table, key_label)


def method_details(method: Method) -> dict[Text | str, object]:
    """All that it says, under labels, so that two revisions can be compared."""
    typed = typed_method(method)
    shown: dict[str, Text | str] = {key: text and f"{text} {UNITS.get(key, '')}".strip() for key, text in typed.items()}
    shown |= {"name": method.name, "source": method.source}
    shown |= {key: choice_words(key, typed[key]) for key in ("order", "lubrication")}
    details: dict[Text | str, object] = {Text("method.column.revision"): revision_name(method)}
    details |= {key_label(key): words or Text("method.as_standard") for key, words in shown.items()}
    seen: Counter[Text] = Counter()
    for step in method.steps:
        seen[label := step_label(step)] += 1
        details[label if seen[label] == 1 else Text("method.nth", label=label, number=seen[label])] = _contents(step)
    return details


def choice_words(key: str, choice: str) -> Text:
    """For `order` or `lubrication`."""
    if choice == "quarter_turns":
        return Text("method.sets.quarter_turns")
    return Text(f"method.sets.{key}.{choice}" if choice else "method.as_standard")


def place_words(place: str) -> Text:
    number = place.removeprefix("pass_")
    return Text("method.after.pass", number=number) if number.isdigit() else Text(f"method.after.{place}")


def step_label(step: SiteStep) -> Text:
    return Text("method.own_step", kind=Text(f"method.kind.{step.kind}"), place=place_words(step.after))


def _contents(step: SiteStep) -> list[Text | str]:
    bounds = (("≥", step.low), ("≤", step.high))
    limits = [f"{sign} {show_number(limit)} {step.unit}" for sign, limit in bounds if limit is not None]
    faults = [Text("method.a_fault", answer=fault) for fault in step.faults]
    return [part for part in (step.title, step.text, *(limits or [step.unit]), *step.options, *faults) if part]


def _stage(share: str) -> str:
    above, _, below = share.partition("/")
    return f"{int(above) * 100 // int(below)} %" if below and int(below) > 4 and 100 % int(below) == 0 else share


def _stages(typed: str) -> list[str]:
    text = re.sub(r"\s*/\s*", "/", re.sub(r"\s+%", "%", normal_width(typed)))
    # A comma after a lone 0 is a decimal one: no stage is 0.
    return re.split(r"[,;、\s]+", re.sub(r"(?<![0-9.])0,(?=[0-9])", "0.", text).strip(" ,;、"))
