"""One step as a line of the sheet: a box to tick, its words, and a blank for what it records."""

from reportlab.platypus import Flowable

from lockfit.procedures.job.step_tracker import SLIT_STEP
from lockfit.procedures.job.steps import Acknowledge, Field, Figure, Step, Tighten, Wait, fields_of, is_hold, options_of
from lockfit.procedures.job.wording.steps import IDENTIFYING_STEPS, field_limits, step_basis, step_title
from lockfit.procedures.messages import Text, has_message
from lockfit.procedures.quantities.units import TORQUE
from lockfit.procedures.text.times import time_left
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import LARGE, Style
from lockfit.reports.page.wording import Content
from lockfit.reports.sheet.pieces import Box, Columns, RunIn, Stack, alert, to_tick
from lockfit.reports.sheet.sheet import BLANK, MARK, SMALLEST_TYPE, Layout, Sheet, dial_for, shown

# Steps whose title says enough when room is short. Any other step keeps its words, so no warning is ever dropped.
_ROUTINE = frozenset(
    f"step.{name}"
    for name in (
        *("match", "match_flange", "confirm_values", "shaft", "bore", "disc_seat", "roughness", "measured_ra"),
        *("clean", "position", "pretighten", "protect"),
        *("oil_pressure", "plug", "runout", "released", "stuck_why", "seats", "condition", "reuse"),
    )
)
_READING = 66.0


def step_row(sheet: Sheet, layout: Layout, step: Step) -> Flowable:
    words, fields = layout.words, fields_of(step)
    if isinstance(step, Acknowledge) and (step.danger or step.objection):
        warning = [Paragraph(words, step_title(step), LARGE), Paragraph(words, _body(step), Style(10, bold=True))]
        clause = [Text("sheet.basis", basis=step.clause)] if step.clause else []
        answer = Text("sheet.danger_cleared" if step.danger else "sheet.accepted", blank=BLANK * 2)
        return alert([*warning, Stack([RunIn(words, to_tick(answer), clause, layout.text)], pad=3)])
    # One limit ends the step's words, which takes less room than to stand beside each box.
    run_in = _share_a_limit(fields)
    figures = [_limits(sheet, step, fields[0])] if run_in else _figures(sheet, layout, step)
    text: Flowable = RunIn(
        words, _lead(sheet, step), _rest(sheet, layout, step), layout.text, figures, keeps_lines=step.by_method
    )
    if run_in:
        boxes = [_reading_box(layout, field) for field in fields]
        text = Columns([text, *boxes], [0, *[_READING] * len(boxes)], gap=3)
    elif fields:
        text = Columns([text, Stack([_reading(sheet, layout, step, field) for field in fields])], [0, 0])
    elif isinstance(step, Wait):
        text = Columns([text, _wait(layout, step)], [0, 21 * layout.size])
    tick = 1.15 * layout.size
    return Stack([Columns([Box(tick + 1), text], [tick, 0], gap=4)], pad=layout.cell / 4 - 1.9, ruled=True)


def _share_a_limit(fields: tuple[Field, ...]) -> bool:
    return len({(field.unit, field_limits(field)) for field in fields}) == 1


def _lead(sheet: Sheet, step: Step) -> Text:
    asked = next((other for other in sheet.plan.steps if step.when and other.id == step.when[0]), None)
    if asked is None:
        return step_title(step)
    if "" in step.when[1:]:
        others = [asked.say(option.key) for option in options_of(asked) if option.key not in step.when[1:]]
        return Text("sheet.unless", answers=others, title=step_title(step))
    return Text("sheet.only_if", answers=[asked.say(key) for key in step.when[1:]], title=step_title(step))


def _body(step: Step) -> Text:
    """The screen's words, but for the few that speak of the screen."""
    on_paper = f"sheet.body.{step.text.removeprefix('step.')}"
    return Text(on_paper) if has_message(on_paper) else step.say("body")


def _rest(sheet: Sheet, layout: Layout, step: Step) -> list[Content]:
    rest: list[Content] = [Text("sheet.basis", basis=basis)] if (basis := step_basis(step)) else []
    if not (layout.brief and step.text in _ROUTINE):
        rest.append(_body(step))
    if isinstance(step, Tighten) and step.repeats:
        rest += [Text("sheet.rounds_made", blank=BLANK[:5]), to_tick(step.say("enough"))]
    if is_hold(step):
        rest.append(Text("sheet.released", blank=BLANK * 2))
    known = {None: "", True: "yes", False: "no"}[sheet.slit] if step.id == SLIT_STEP else ""
    rest += [to_tick(step.say(option.key), option.key == known) for option in options_of(step)]
    if any(option.verdict == "mismatch" for option in options_of(step)):
        rest.append(Text("sheet.then_stop"))
    return rest


def _figures(sheet: Sheet, layout: Layout, step: Step) -> list[Content]:
    figures = [] if fields_of(step) or step.id in IDENTIFYING_STEPS else list(step.figures)
    if isinstance(step, Tighten) and (torque := step.torque) and not step.sets_wrench:
        if torque.number is not None:
            torque = torque._replace(value=dial_for(sheet, layout, step).spelt_out(torque.number))
        figures.insert(0, Figure("sheet.wrench", torque, TORQUE))
    return [Text("job.named", name=Text(figure.name), value=shown(sheet, layout, figure)) for figure in figures]


def _limits(sheet: Sheet, step: Step, field: Field) -> Content:
    limits = field_limits(field)
    limits = limits.replace(" ", "\u00a0") if isinstance(limits, str) else limits  # a range stays on one line
    if not _share_a_limit(fields_of(step)):
        return Text("sheet.pair", name=field.label, value=limits)
    if not limits and not step.by_method:
        return Text("sheet.target", blank=BLANK[:7], unit=field.unit, mark=MARK)
    rests_on = [figure.value for figure in step.figures] or [sheet.plan.part.value("X")] * (field.name == "gap_x")
    return Text("sheet.with_mark", text=limits, mark=MARK) if any(map(sheet.is_marked, rests_on)) else limits


def _reading(sheet: Sheet, layout: Layout, step: Step, field: Field) -> Flowable:
    limits = Paragraph(layout.words, _limits(sheet, step, field), Style(layout.size, bold=True, align="right"))
    return Columns([limits, _reading_box(layout, field)], [0, _READING], gap=3)


def _reading_box(layout: Layout, field: Field) -> Flowable:
    unit = Paragraph(layout.words, field.unit, Style(SMALLEST_TYPE, align="right", grey=0.2))
    return Columns([Box(layout.cell + 2.5), Stack([unit], pad=1.5)], [0, 19], gap=0)


def _wait(layout: Layout, step: Wait) -> Flowable:
    whole_hours = step.seconds % 3600 == 0
    length = Text("sheet.hours", hours=step.seconds // 3600) if whole_hours else time_left(step.seconds)
    times = Text("sheet.wait", length=length, blank=BLANK[:6])
    return Stack([Paragraph(layout.words, times, Style(layout.size, bold=True))], pad=layout.cell / 4 - 1.9)
