"""Steps and what happened on them, in words. Shared by the screen and every document, so that they cannot disagree."""

from collections.abc import Mapping

from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.progress import Progress, Round
from lockfit.procedures.job.steps import Field, Figure, Step
from lockfit.procedures.messages import Text
from lockfit.procedures.numbers import exact, show_number
from lockfit.procedures.times import duration, time_left
from lockfit.procedures.units import PRESSURE, TORQUE, quantity


def step_title(step: Step) -> Text:
    title = Text(f"{step.text}.title")
    return Text("job.of_unit", unit=step.unit, title=title) if step.unit else title


def step_body(step: Step) -> Text:
    if step.pattern == "nut" and step.text.startswith("step.pass_"):
        return Text("step.nut_pass")
    return Text(f"{step.text}.body")


def step_basis(step: Step) -> Text | str:
    """The clause that a step comes from, or that it is not the standard's."""
    if step.practice:
        return Text("job.clause_and_practice", clause=step.clause) if step.clause else Text("job.practice")
    return step.clause


def option_label(step: Step, key: str) -> Text:
    return Text(f"{step.text}.{key}")


def field_label(field: Field) -> Text:
    return Text(f"field.{field.name}")


def figure_value(figure: Figure, second_torque_unit: str = "none") -> str:
    value = figure.value
    if value.number is not None and figure.unit == PRESSURE and "oil" not in figure.name:
        return f"{show_number(value.number)} {PRESSURE}"  # bar is for the pump's gauge, not for a strength
    if value.number is not None:
        return quantity(value.number, figure.unit, second_torque_unit)
    return f"? {figure.unit}".strip() if value.value is None else str(value.value)


def field_limits(field: Field, readings: Mapping[str, str] | None = None) -> Text | str:
    """Such as `99.946 – 100.000 mm (h8)`; empty for a reading that has no limit."""
    if field.high_per and not readings:
        return Text("job.limit_per", factor=field.high, other=Text(f"field.{field.high_per}"))
    high = field.upper_limit(readings or {})
    if field.low is not None and high is not None:
        places = (
            3 if field.fit else max(-int(exact(show_number(float(n))).as_tuple().exponent) for n in (field.low, high))
        )
        span = f"{field.low:.{places}f} – {high:.{places}f}"
    elif field.low is not None:
        span = f"≥ {show_number(field.low)}"
    elif high is not None:
        span = f"≤ {show_number(float(high))}"
    else:
        return ""
    limits = f"{span} {field.unit}" + (f" ({field.fit})" if field.fit else "")
    if field.target is not None:
        return Text(f"job.target.{field.basis or 'clause'}", target=quantity(field.target, field.unit), limits=limits)
    return Text(f"job.limits.{field.basis}", limits=limits) if field.basis else limits


def step_requirements(
    step: Step, progress: Progress | None, second_torque_unit: str = "none", *, named_wrench: bool = False
) -> list[Text | str]:
    """What a step asks for, in figures: its limits, its torque and order, its time."""
    readings = progress.readings if progress else None
    lines: list[Text | str] = []
    for field in step.fields:
        if limits := field_limits(field, readings):
            lines.append(Text("job.named", name=field_label(field), value=limits) if step.fields[1:] else limits)
    if not step.fields and step.id not in ("match", "confirm_values"):
        lines += [
            Text("job.named", name=Text(figure.name), value=figure_value(figure, second_torque_unit))
            for figure in step.figures
        ]
    if step.kind == "tighten":
        lines.append(Text(f"job.pattern.{step.pattern}"))
        if step.torque:
            torque = figure_value(Figure("", step.torque, TORQUE), second_torque_unit)
            lines[-1] = Text("job.plain", text=[torque, lines[-1], *([step.wrench] if named_wrench else [])])
    return [*lines, time_left(step.seconds)] if step.seconds else lines


def step_result(progress: Progress, second_torque_unit: str = "none") -> list[Text]:
    """What the record may say of a step: only what was entered, earlier attempts included."""
    step = progress.step
    if step.kind == "tighten":
        lines = _rounds(progress, second_torque_unit)
    else:
        lines = [answer_text(step, answer) for answer in progress.answers]
        lines = [Text("job.earlier_attempt", answer=line) for line in lines[:-1]] + lines[-1:]
    if progress.decision and "waited" in progress.decision.data:
        lines.append(Text("job.result.waited_only", time=duration(progress.decision.data["waited"])))
    if progress.decision:
        lines.append(entry_text(step, progress.decision))
    elif not progress.done:
        lines.append(Text("job.result.not_done"))
    return lines


def answer_text(step: Step, answer: Entry) -> Text:
    if step.kind == "choose":
        return option_label(step, answer.data["choice"])
    if step.kind == "measure":
        readings = answer.data["readings"]
        return Text("job.plain", text=[_reading(field, readings, named=len(readings) > 1) for field in step.fields])
    if step.kind == "wait" and not step.holds_load:
        return Text("job.result.waited", time=time_left(step.seconds))
    return Text("job.result.confirmed")


def entry_text(step: Step | None, entry: Entry) -> Text:
    """One entry in words; `step` is the step that it names, if any."""
    data = entry.data
    if entry.kind == "answer" and step:
        return answer_text(step, entry)
    if entry.kind == "round" and step:
        return option_label(step, "again" if data["again"] else "enough")
    if entry.kind == "correction":
        return Text("job.entry.correction", undoes=data["undoes"], reason=why_corrected(entry))
    if entry.kind == "clock":
        key = "job.entry.clock_forward" if data["seconds"] > 0 else "job.entry.clock_back"
        return Text(key, time=duration(abs(data["seconds"])))
    if entry.kind == "amend":
        changes = [Text("job.named", name=Text(f"job.joint.{key}"), value=text) for key, text in data["joint"].items()]
        return Text("job.entry.amend", changes=changes, reason=data["reason"])
    if entry.kind in ("start", "replan"):
        return Text(f"job.entry.{entry.kind}", designation=data["plan"]["part"]["designation"])
    if entry.kind == "tools":
        return Text("job.entry.tools", wrench=data["tools"][0]["id"])
    if entry.kind == "paper":
        return Text("job.entry.paper", date=data["date"], by=data["by"])
    if entry.kind == "reject" and not data.get("reason"):
        return Text("job.entry.reject_plain")
    return Text(f"job.entry.{entry.kind}", **{**data, "by": entry.by})


def _reading(field: Field, readings: Mapping[str, str], *, named: bool) -> Text | str:
    shown = f"{readings[field.name]} {field.unit}"
    reading = shown if field.accepts(readings) else Text("job.result.reading_out", reading=shown)
    return Text("job.named", name=field_label(field), value=reading) if named else reading


def why_corrected(correction: Entry) -> Text | str:
    return correction.data.get("reason") or Text("job.slip")


def _rounds(progress: Progress, second_torque_unit: str) -> list[Text]:
    step, lines = progress.step, []
    for number, item in enumerate(progress.rounds, 1):
        if not (item.screws or item.as_whole):
            continue
        line = _how_confirmed(item, progress)
        if step.torque and step.torque.number is not None and not (step.builds_up and item.again is not False):
            line = Text(
                "job.result.at_torque", torque=quantity(step.torque.number, TORQUE, second_torque_unit), how=line
            )
        if item.again is not None:
            finding = option_label(step, "again" if item.again else "enough")
            line = Text("job.result.round", number=number, how=line, finding=finding)
        lines.append(line)
    return lines


def _how_confirmed(item: Round, progress: Progress) -> Text:
    if progress.step.pattern == "nut":
        return Text("job.result.nut")
    if item.as_whole:
        return Text("job.result.rest_whole", count=len(item.screws)) if item.screws else Text("job.result.whole")
    return Text("job.result.one_by_one", count=len(item.screws), total=len(progress.order))
