"""What a step asks for, in words. Shared by the screen and every document, so that they cannot disagree."""

from collections.abc import Mapping
from typing import assert_never

from lockfit.procedures.job.steps import Acknowledge, Choose, Field, Figure, Measure, Step, Tighten, Wait
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import exact, show_number
from lockfit.procedures.quantities.units import PRESSURE, TORQUE, quantity
from lockfit.procedures.text.times import time_left

IDENTIFYING_STEPS = ("match", "confirm_values")
"""Their figures are the part's own values, which a document lists once, at its top."""


def step_title(step: Step) -> Text:
    return of_assembly(step, step.say("title"))


def assembly_name(step: Step) -> Text:
    return Text(f"job.end.{step.end}") if step.end else Text("job.unit", unit=step.unit)


def of_assembly(step: Step, text: Text) -> Text:
    return Text("job.named", name=assembly_name(step), value=text) if step.unit else text


def step_basis(step: Step) -> Text | str:
    """The clause that a step comes from, or that it is not the standard's."""
    if step.by_method:
        return Text("job.clause_and_method", clause=step.clause) if step.clause else Text("job.by_method")
    if step.practice:
        return Text("job.clause_and_practice", clause=step.clause) if step.clause else Text("job.practice")
    return step.clause


def figure_value(figure: Figure, second_torque_unit: str = "none") -> str:
    value = figure.value
    if value.number is not None and figure.unit == PRESSURE and "oil" not in figure.name:
        return f"{show_number(value.number)} {PRESSURE}"  # bar is for the pump's gauge, not for a strength
    if value.number is not None:
        return quantity(value.number, figure.unit, second_torque_unit)
    return f"? {figure.unit}".strip() if value.value is None else value.shown


def limit_figures(field: Field, readings: Mapping[str, str]) -> tuple[str, str]:
    """The lower and the upper limit, to the same number of places. One that the field lacks is empty."""
    low, high = field.low, field.upper_limit(readings)
    if low is None or high is None:
        return "" if low is None else show_number(low), "" if high is None else show_number(float(high))
    given = (-int(exact(show_number(float(limit))).as_tuple().exponent) for limit in (low, high))
    places = max(3 if field.fit else 0, *given)
    return f"{low:.{places}f}", f"{high:.{places}f}"


def field_limits(field: Field, readings: Mapping[str, str] | None = None) -> Text | str:
    """Such as `99.946 – 100.000 mm (h8)`; empty for a reading that has no limit."""
    if field.high_per and not readings:
        return Text("job.limit_per", factor=field.high, other=Text(f"field.{field.high_per}"))
    low, high = limit_figures(field, readings or {})
    if not (low or high):
        return ""
    span = f"{low} – {high}" if low and high else f"≥ {low}" if low else f"≤ {high}"
    limits = f"{span} {field.unit}" + (f" ({field.fit})" if field.fit else "")
    if field.target is not None:
        return Text(f"job.target.{field.basis or 'clause'}", target=quantity(field.target, field.unit), limits=limits)
    return Text(f"job.limits.{field.basis}", limits=limits) if field.basis else limits


def step_requirements(
    step: Step, readings: Mapping[str, str] | None = None, second_torque_unit: str = "none", *, in_order: bool = True
) -> list[Text | str]:
    """What a step asks for, in figures: its limits, its torque, its time, and its order if that was kept."""
    figures: list[Text | str] = [
        Text("job.named", name=Text(figure.name), value=figure_value(figure, second_torque_unit))
        for figure in step.figures
        if step.id not in IDENTIFYING_STEPS
    ]
    match step:
        case Acknowledge() | Choose():
            return figures
        case Measure():
            distinct = [field for field in step.fields if not field.optional] or list(step.fields)
            limited = [(field, limits) for field in distinct if (limits := field_limits(field, readings))]
            return [Text("job.named", name=f.label, value=limits) if distinct[1:] else limits for f, limits in limited]
        case Tighten():
            pattern = Text(f"job.pattern.{step.pattern}")
            torque = step.torque and figure_value(Figure("", step.torque, TORQUE), second_torque_unit)
            asked: list[Text | str] = [*filter(None, [torque]), *[pattern] * in_order]
            return [*figures, *([Text("job.plain", text=asked)] if asked[1:] else asked)]
        case Wait():
            return [*figures, time_left(step.seconds)]
    assert_never(step)


def doubtful_readings(step: Measure, readings: Mapping[str, str]) -> list[Text]:
    """Readings that pass, but are more likely mistyped than true. The technician is asked before they are recorded."""
    return [
        Text("job.doubtful_reading", name=field.label, reading=f"{readings[field.name]} {field.unit}")
        for field in step.fields
        if field.doubt_above and exact(readings[field.name]) > exact(field.doubt_above) and field.accepts(readings)
    ]
