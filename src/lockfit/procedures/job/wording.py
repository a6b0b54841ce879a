"""Steps and what happened on them, in words. Shared by the screen and every document, so that they cannot disagree."""

from collections.abc import Mapping
from datetime import datetime

from lockfit.procedures.job.entry import Entry
from lockfit.procedures.job.progress import Progress, Round
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Field, Figure, Step
from lockfit.procedures.messages import Text
from lockfit.procedures.numbers import exact, show_number
from lockfit.procedures.units import TORQUE, quantity


def step_title(step: Step) -> Text:
    title = Text(f"{step.text}.title")
    return Text("job.of_unit", unit=step.unit, title=title) if step.unit else title


def step_body(step: Step) -> Text:
    return Text(f"{step.text}.body")


def step_basis(step: Step) -> Text | str:
    """The clause that a step comes from, or that it is not the standard's."""
    if step.practice:
        return Text("job.clause_and_practice", clause=step.clause) if step.clause else Text("job.practice")
    return step.clause


def option_label(step: Step, key: str) -> Text:
    return Text(f"{step.text}.{key}")


def outcome_label(outcome: str) -> Text:
    return Text(f"job.outcome.{outcome}")


def procedure_label(procedure: str) -> Text:
    return Text(f"job.procedure.{procedure}")


def field_label(field: Field) -> Text:
    return Text(f"field.{field.name}")


def figure_value(figure: Figure, second_torque_unit: str = "none") -> str:
    value = figure.value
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


def step_result(progress: Progress, second_torque_unit: str = "none") -> list[Text]:
    """What the record may say of a step: only what was entered, earlier attempts included."""
    step = progress.step
    if step.kind == "tighten":
        lines = _rounds(progress, second_torque_unit)
    else:
        lines = [answer_text(step, answer) for answer in progress.answers]
        lines = [Text("job.earlier_attempt", answer=line) for line in lines[:-1]] + lines[-1:]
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
        keys = {True: "job.result.reading", False: "job.result.reading_out"}
        items = [
            Text(keys[f.accepts(readings)], name=field_label(f), reading=f"{readings[f.name]} {f.unit}")
            for f in step.fields
        ]
        return Text("job.plain", text=items)
    if step.kind == "wait" and not step.holds_load:
        return Text("job.result.waited", time=duration(step.seconds))
    return Text("job.result.confirmed")


def entry_text(step: Step | None, entry: Entry) -> Text:
    """One entry in words; `step` is the step that it names, if any."""
    data = entry.data
    if entry.kind == "answer" and step:
        return answer_text(step, entry)
    if entry.kind == "round" and step:
        return option_label(step, "again" if data["again"] else "enough")
    if entry.kind == "correction":
        return Text("job.entry.correction", undoes=data["undoes"], reason=data.get("reason") or Text("job.slip"))
    if entry.kind == "clock":
        key = "job.entry.clock_forward" if data["seconds"] > 0 else "job.entry.clock_back"
        return Text(key, time=duration(abs(data["seconds"])))
    if entry.kind == "amend":
        changes = [Text("job.named", name=Text(f"job.joint.{key}"), value=text) for key, text in data["joint"].items()]
        return Text("job.entry.amend", changes=changes, reason=data["reason"])
    if entry.kind in ("start", "replan"):
        return Text(f"job.entry.{entry.kind}", designation=data["plan"]["part"]["designation"])
    if entry.kind == "reject" and not data.get("reason"):
        return Text("job.entry.reject_plain")
    return Text(f"job.entry.{entry.kind}", **{**data, "by": entry.by})


def described_entries(state: JobState) -> list[tuple[Entry, Text]]:
    """Every entry of the job in words, each against the plan that stood when it was made."""
    steps: dict[str, Step] = {}
    described = []
    for entry in state.entries:
        if entry.kind in ("start", "replan"):
            steps = {step["id"]: Step.from_json(step) for step in entry.data["plan"]["steps"]}
        step = steps.get(entry.data.get("step", ""))
        text = entry_text(step, entry)
        described.append((entry, Text("job.named", name=step_title(step), value=text) if step else text))
    return described


def duration(seconds: float) -> str:
    """`0:29:59`."""
    minutes, second = divmod(max(0, int(seconds)), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{second:02}"


def moment(time: datetime, *, seconds: bool = False) -> str:
    """Local time with its offset, which means the same wherever it is read."""
    offset = f"{time:%z}"
    return time.strftime("%Y-%m-%d %H:%M:%S" if seconds else "%Y-%m-%d %H:%M") + f" UTC{offset[:3]}:{offset[3:5]}"


def _rounds(progress: Progress, second_torque_unit: str) -> list[Text]:
    step, lines = progress.step, []
    for number, item in enumerate(progress.rounds, 1):
        if not (item.screws or item.as_whole):
            continue
        line = _how_confirmed(item, progress)
        if step.torque and step.torque.number is not None:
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
