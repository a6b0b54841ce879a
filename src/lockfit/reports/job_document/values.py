"""The part's values and the joint's ratings. Those with the same source share one mention of it."""

from collections.abc import Iterator, Sequence

from reportlab.platypus import Flowable

from lockfit.procedures.catalogue.part import DESIGN_INPUTS, STANDARD, Part, column_name, column_unit
from lockfit.procedures.job.as_fitted import LISTED_TORQUE, Rating, ratings, torque_share
from lockfit.procedures.job.outcomes import ACCEPTED
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Figure
from lockfit.procedures.job.wording.steps import figure_value
from lockfit.procedures.messages import Text
from lockfit.procedures.plans import procedure_named
from lockfit.reports.issue import Issue
from lockfit.reports.job_document.sections import section
from lockfit.reports.page.fonts import line_width
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import DENSE, DENSE_STRONG, LABEL
from lockfit.reports.page.tables import Cell, stack
from lockfit.reports.page.wording import Content, Wording

_ANNEX_TABLES = {"oil_MPa": "D.1", "joint_Mt_kNm": "D.1", "X": "C.2"}
_DESIGN_VALUES = ("bolt_grade", *DESIGN_INPUTS.values(), "hub_od_min")


def values(state: JobState, issue: Issue) -> Iterator[Flowable]:
    words, part = issue.words, state.plan.part
    rated = _ratings(state) if _is_as_designed(state) else {}
    beside = (*[LISTED_TORQUE] * (torque_share(part) != 1), *rated, *_DESIGN_VALUES)
    groups: dict[tuple[str, ...], tuple[list[Text], list[tuple[Text, str]]]] = {}
    for key in dict.fromkeys([*state.plan.uses, *(key for key in beside if key in part.values)]):
        value, name, source = part.value(key), _name(key), _source(state, key)
        if key in rated and rated[key].why:
            name, value = Text("rating.reduced", name=name), value._replace(value=rated[key].carried)
            source += rated[key].why
        if key in ("Mt_kNm", "Ft_kN") and (state.plan.settings.units > 1 or state.plan.settings.ends):
            name = Text("document.per_unit", name=name)
        shown = figure_value(Figure(key, value, column_unit(key)), issue.second_torque_unit)
        groups.setdefault(tuple(map(words.plain, source)), (source, []))[1].append((name, shown))
    rows: list[list[Cell]] = [[Figures(words, named), stack(words, source, LABEL)] for source, named in groups.values()]
    if rows:
        yield section(words, [Text("document.values"), Text("document.source")], rows, [56, 44], [74, 26], [38, 62])


def withholds_rating(state: JobState) -> bool:
    return bool(_ratings(state)) and not _is_as_designed(state)


def _ratings(state: JobState) -> dict[str, Rating]:
    return ratings(state.plan) if procedure_named(state.plan.procedure).work == "fit" else {}


def _is_as_designed(state: JobState) -> bool:
    """Nobody can say what is left of a rating after a deviation, unless that concerns only the rust protection."""
    standing = (finding.step for finding in state.findings if finding.remedy != "put_right")
    return state.outcome in ACCEPTED and all(step and step.id == "protect" for step in standing)


def _name(key: str) -> Text:
    return Text("rating.listed_torque") if key == LISTED_TORQUE else column_name(key)


def _source(state: JobState, key: str) -> list[Text]:
    value, table = state.plan.part.value(key), _table_of(state.plan.part, key)
    if value.status == "read" and not value.reason:
        return [table]
    in_a_table = value.status in ("read", "inferred") and not value.is_derived
    source = [Text("job.named", name=table, value=value.origin()) if in_a_table else value.origin()]
    if value.status == "inferred" and key in state.plan.uses:
        confirmation = state.progress.get("confirm_values")
        done = confirmation.done if confirmation and confirmation.verdict == "ok" else None
        source.append(Text("document.confirmed_by", by=done.by) if done else Text("document.not_confirmed"))
    return source


def _table_of(part: Part, key: str) -> Text:
    number = _ANNEX_TABLES.get(key)
    return Text("part.source.table", standard=STANDARD, table=number) if number else part.source()


# Named figures that run on like words, each name with its figure in bold.

_AFTER_A_NAME, _AFTER_A_FIGURE = 3, 11
_MOST_FOR_A_FIGURE = 0.5


class Figures(Flowable):
    """A figure is never parted from its name."""

    def __init__(self, words: Wording, named: Sequence[tuple[Content, Content]]) -> None:
        super().__init__()
        self._pairs = [
            (Paragraph(words, name, DENSE), Paragraph(words, figure, DENSE_STRONG)) for name, figure in named
        ]
        self._placed: list[tuple[Paragraph, float, float]] = []

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self._placed, self.width, self.height = [], aW, 0
        x = top = 0.0
        for name, figure in self._pairs:
            figure_width = _ink_width(figure, _MOST_FOR_A_FIGURE * aW)
            name_width = _ink_width(name, aW - figure_width - _AFTER_A_NAME) + _AFTER_A_NAME
            if x and x + name_width + figure_width > aW:
                x, top = 0, self.height
            self._placed += [(name, x, top), (figure, x + name_width, top)]
            self.height = max(self.height, top + name.height, top + figure.height)
            x += name_width + figure_width + _AFTER_A_FIGURE
        return self.width, self.height

    def draw(self) -> None:
        for text, x, top in self._placed:
            text.drawOn(self.canv, x, self.height - top - text.height)


def _ink_width(text: Paragraph, room: float) -> float:
    text.wrap(room, 0)
    return max(line_width(line, text.style.size, text.style.bold) for line in text.lines)
