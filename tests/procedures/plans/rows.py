"""A plan as plain rows, to hold against tables typed from the sources. Only `rows` knows how steps are built.

A row's line reads `id | basis | what is asked | more`. The basis is a clause, `practice`, both or `-`. An answer that
does not pass has its verdict after a colon. A reading has its limits as `low..high`, and a target after `~`.
"""

from dataclasses import replace
from datetime import timedelta
from typing import NamedTuple

from lockfit.procedures.job.plan import Settings
from lockfit.procedures.job.steps import is_vital
from lockfit.procedures.job.wording.steps import step_title
from lockfit.procedures.plans import make_plan
from lockfit.procedures.plans.variants import for_paper, with_waits_for
from lockfit.procedures.quantities.values import Value
from tests.workshop import CATALOGUE

# What a joint's design adds. The flange has Table C.1's M8 of class 10.9, and Table C.2's X for two pairs of rings.
FLANGE = {"screw": "M8", "screws": 8, "Ma_Nm": 35, "X": 4, "bolt_grade": "10.9"}
MAKERS_FLANGE = {"screw": "M6", "screws": 8, "Ma_Nm": 12.7}
HYDRAULIC = {"screws": 12, "position_a": 20, "Se": 3.4, "oil_MPa": 125}


class Row(NamedTuple):
    line: str
    unit: int
    order: tuple
    slit_order: tuple
    words: dict
    """By language: the title, the body and the answers."""


class Rows(dict):
    """By step id, in order."""

    uses: tuple
    inspects: bool
    hazards: list

    def lines(self, first=None, last=None):
        ids = list(self)
        return [self[name].line for name in ids[ids.index(first or ids[0]) : ids.index(last or ids[-1]) + 1]]


def table(text):
    return [" ".join(line.split()) for line in text.splitlines() if line.strip()]


def rows(procedure, designation, values=None, *, mode="real", paper_days=None, done=(), **settings):
    entered = {key: Value.entered(value, "a fitter", "the drawing") for key, value in (values or {}).items()}
    plan = make_plan(procedure, CATALOGUE.find(designation).with_values(entered), Settings(**settings))
    assert plan.procedure == procedure
    if paper_days is not None:
        plan = for_paper(plan, timedelta(days=paper_days), done)
    plan = with_waits_for(plan, mode)
    made = Rows((step.id, _row(step)) for step in plan.steps)
    assert len(made) == len(plan.steps), "two steps share an id"
    made.uses, made.inspects = plan.uses, plan.inspects
    made.hazards = [(hazard.name, hazard.first, hazard.last) for hazard in plan.hazards]
    return made


def _row(step):
    shown = [_spaced(f"{f.name.split('.')[-1]}={_plain(f.value.value)}", f.unit) for f in step.figures]
    cells = [
        step.id,
        _spaced(step.clause, step.practice and "practice", step.by_method and "method") or "-",
        _spaced(step.tag, _asked(step), is_vital(step) and "VITAL", step.releases and "releases"),
        shown and "shows " + ", ".join(shown),
        step.when and f"if {step.when[0]} is " + "/".join(answer or "unasked" for answer in step.when[1:]),
    ]
    texts = [step_title(step), *(text for name, text in step.with_frozen_words().words.items() if name != "title")]
    words = {language: " ".join(text.render(language) for text in texts) for language in ("en", "zh")}
    orders = (step.order, step.slit_order) if step.tag == "tighten" else ((), ())
    return Row(" | ".join(filter(None, cells)), step.unit, *orders, words)


def _asked(step):
    match step.tag:
        case "choose":
            answers = (o.key + f":{o.verdict}" * (o.verdict != "ok") + "(final)" * o.final for o in step.options)
            return _spaced(*answers, step.final and "(final)")
        case "measure":
            first, last = step.fields[0], step.fields[-1]
            if last.optional:
                assert step.fields == (first, replace(first, name=f"{first.name}_2", optional=True))
                return f"{_reading(first)} twice"
            return ", ".join(map(_reading, step.fields))
        case "tighten":
            torque = f"at {_plain(step.torque.value)}" if step.torque else "untorqued"
            flags = [flag for flag in ("sets_wrench", "repeats", "builds_up") if getattr(step, flag)]
            return _spaced(str(len(step.order)), step.pattern, torque, *flags)
        case "wait":
            return _spaced(f"{_plain(step.seconds)} s after {step.since}", step.holds_load and "holds_load")
    return _spaced(step.danger and "DANGER", step.objection and "OBJECTION", step.hold and "HOLD")


def _reading(field):
    span = "..".join("" if limit is None else _plain(limit) for limit in (field.low, field.high))
    span += f"*{field.high_per}" * bool(field.high_per)
    target = field.target is not None and f"~{_plain(field.target)}"
    doubt = field.doubt_above and f"doubted>{_plain(field.doubt_above)}"
    return _spaced(field.name, span, target, field.unit, field.fit, field.basis and f"({field.basis})", doubt)


def _plain(value):
    return "?" if value is None else value if isinstance(value, str) else f"{value:.12g}"


def _spaced(*words):
    return " ".join(filter(None, words))
