"""What a method adds to an installation's steps. It takes none away."""

from dataclasses import replace
from typing import Any, assert_never

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.steps import Acknowledge, Choose, Field, Figure, Measure, Option, Step, Tighten
from lockfit.procedures.messages import STORED_LANGUAGES, Frozen, Text
from lockfit.procedures.methods.method import Method, SiteStep
from lockfit.procedures.methods.suiting import rating_share
from lockfit.procedures.methods.wording import method_title
from lockfit.procedures.plans.blocks import acknowledge
from lockfit.procedures.values import Value

# The steps that each place stands for, in whichever family has them; the first that a plan has is meant. None of
# them lies where oil is under pressure, or between a wait and the step that starts it.
_STEPS_AT = {
    "match": ("confirm_values", "match"),
    "roughness": ("measured_ra",),
    "clean": ("clean", "degrease"),
    "oil": ("oil", "dry", "degrease"),
    "position": ("position", "dimension_a", "disc_shaft_in"),
    "insert": ("insert", "insert_nut", "insert_rings", "into_hub", "disc_mount"),
    "pretighten": ("pretighten", "insert_nut", "fit_flange", "close_clearance", "disc_snug"),
    "check_pass": ("check_pass", "check_nut", "full_load"),
}
_NO_STEM = ""
"""For a step that has all its words with it."""


def with_method(steps: list[Step], method: Method, part: Part) -> list[Step]:
    followers: dict[str, list[Step]] = {}
    for number, own in enumerate(method.steps, 1):
        if not (anchor := _anchor(steps, own.after)):
            why = Text("method.unsuited.no_such_pass", place=own.after)
            raise LockfitError("method.does_not_suit", name=method.name, designation=part.designation, why=why)
        followers.setdefault(anchor, []).append(_site_step(own, f"site_{number}"))
    added = [item for step in steps for item in (step, *(_beside(step, own) for own in followers.get(_name(step), ())))]
    return [_announcement(method, part), *added, *_retorque_reminder(method)]


def _name(step: Step) -> str:
    return step.id.partition("@")[0]


def _anchor(steps: list[Step], place: str) -> str:
    stages = (step for step in steps if isinstance(step, Tighten) and step.sets_wrench)
    names = dict.fromkeys(_name(step) for step in stages if not step.id.startswith("check_"))
    at = _STEPS_AT | {f"pass_{number}": (name,) for number, name in enumerate(names, 1)}
    present = set(map(_name, steps))
    return next((name for name in at.get(place, (place,)) if name in present), "")


def _beside(anchor: Step, step: Step) -> Step:
    """After a step that each assembly has, each assembly has the site's too."""
    return replace(step, id=f"{step.id}@{anchor.unit}", unit=anchor.unit, end=anchor.end) if anchor.unit else step


def _site_step(own: SiteStep, step_id: str) -> Step:
    words = {"title": own.title, "body": own.text or Text(f"method.step.{own.kind}")}
    shared: dict[str, Any] = {"id": step_id, "text": _NO_STEM, "by_method": True, "words": words}
    match own.kind:
        case "acknowledge":
            return Acknowledge(**shared)
        case "photo":
            return Acknowledge(**shared, photo=True)
        case "hold":
            return Acknowledge(**shared, hold=True, vital=True)
        case "measure":
            label = Frozen.of(Text("method.step.reading"))
            return Measure(**shared, fields=(Field("reading", own.unit, own.low, own.high, words=label),))
        case "choose":
            answers = {f"answer_{n}": text for n, text in enumerate((*own.options, *own.faults), 1)}
            options = tuple(Option(key, "out" if text in own.faults else "ok") for key, text in answers.items())
            return replace(Choose(**shared, options=options), words=words | answers)
    assert_never(own.kind)


def _announcement(method: Method, part: Part) -> Step:
    """A method may have come as a default, so nobody follows one without having seen its name."""
    title = Text("job.named", name=Text("method.label"), value=method_title(method))
    words = {"title": verbatim(title), "body": verbatim(Text("method.step.source", source=method.source))}
    share = rating_share(method, part)
    rating = (Figure("field.rating_share", Value(round(share * 100, 1), "read", "by_method"), "%"),) * (share < 1)
    return Acknowledge("method", _NO_STEM, by_method=True, words=words, figures=rating)


def _retorque_reminder(method: Method) -> list[Step]:
    hours = Figure("field.retorque_after", Value(method.retorque_after_hours, "read", "by_method"), "h")
    return [acknowledge("plan_retorque", by_method=True, figures=(hours,))] if method.retorque_after_hours else []


def verbatim(text: Text) -> Frozen:
    """For a sentence that holds a site's words."""
    english, chinese = map(text.render, STORED_LANGUAGES)
    return Frozen(english, chinese, verbatim=True)
