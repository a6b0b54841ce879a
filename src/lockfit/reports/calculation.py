"""A selection or a joint's design on paper, so that an engineer can check each line against the standard."""

import re
from collections.abc import Iterator
from datetime import datetime

from reportlab.platypus import Flowable

from lockfit import __version__
from lockfit.procedures.catalogue.part import STANDARD
from lockfit.procedures.messages import Text
from lockfit.procedures.selection.calculation import Calculation, Section
from lockfit.procedures.selection.choice import Selection
from lockfit.procedures.selection.duty import field
from lockfit.procedures.selection.wording import CHECK_HEADER, candidate_columns, check_cells, legend, rejections
from lockfit.procedures.selection.working import WorkingLine
from lockfit.procedures.text.symbols import Span
from lockfit.procedures.text.times import moment
from lockfit.reports.page.blocks import Banner, Heading, TitleBlock
from lockfit.reports.page.document import build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import SMALL, STRONG
from lockfit.reports.page.tables import Cell, key_values, table
from lockfit.reports.page.wording import Content, Wording

_LINE_HEADER = [Text(f"calculation.column.{name}") for name in ("quantity", "formula", "result", "clause")]
_WIDTHS = (25, 42, 17, 16)
_ROLES = ("designed", "checked", "approved")
_ROOM_TO_SIGN = 34


class _Symbols(Wording):
    """For a formula, which is in no language and holds no user's text: `R_eH` gets its subscript."""

    def versions(self, content: Content) -> list[tuple[Span, ...]]:
        pieces = re.split("_([A-Za-z0-9]+)", str(content))
        return [tuple(Span(piece, index % 2 == 1) for index, piece in enumerate(pieces) if piece)]


def draw_calculation(
    calculation: Calculation, words: Wording, now: datetime, *, paper: str = "A4", organisation: str = "", by: str = ""
) -> bytes:
    story = [
        TitleBlock(words, calculation.title, "  ·  ".join(filter(None, [by, moment(now)]))),
        _approvals(words, calculation),
        Banner(words, calculation.result, calculation.cautions, alert=not calculation.designation),
        Heading(words, Text("calculation.inputs")),
        key_values(words, calculation.inputs, columns=2, label_share=0.62),
        *(
            flowable
            for section in calculation.sections
            for flowable in _section(words, section, calculation.notes(section))
        ),
        table(words, [Text("selection.show.unchecked")], [[item] for item in calculation.unchecked], [1]),
        *(_comparison(words, calculation.selection) if calculation.selection else ()),
        Paragraph(words, Text("calculation.basis", standard=STANDARD), SMALL),
    ]
    footer = f"Lockfit {__version__}"
    title, subject = calculation.title, calculation.designation
    return build_pdf(story, title, subject, paper, words=words, now=now, organisation=organisation, footer=footer)


def _approvals(words: Wording, calculation: Calculation) -> Flowable:
    """The project and the drawing, and a box for each signature. What was not given is left to be written in."""
    header = [*map(field, calculation.filed_under), *(Text(f"calculation.signed.{role}") for role in _ROLES)]
    boxes: list[Cell] = [*calculation.filed_under.values(), *(None for _ in _ROLES)]
    return table(words, header, [boxes], (25, 18, 19, 19, 19), grid=True, row_height=_ROOM_TO_SIGN)


def _section(words: Wording, section: Section, notes: list[Text]) -> Iterator[Flowable]:
    yield Heading(words, section.title)
    yield table(words, _LINE_HEADER, [_line(words, line) for line in section.working.lines], _WIDTHS)
    if section.checks:
        yield table(words, CHECK_HEADER, [check_cells(check) for check in section.checks], _WIDTHS)
    if notes:
        yield table(words, [Text("calculation.notes")], [[note] for note in notes], [1])


def _line(words: Wording, line: WorkingLine) -> list[Cell]:
    equation = "\n= ".join(filter(None, [line.formula, line.numbers]))
    return [line.name, Paragraph(_Symbols(words.lang), equation), Paragraph(words, line.answer, STRONG), line.clause]


def _comparison(words: Wording, selection: Selection) -> Iterator[Flowable]:
    if selection.candidates:
        columns = candidate_columns(selection.candidates)
        rows, figures = list(zip(*columns.values(), strict=True)), len(columns) - 1
        yield Heading(words, Text("calculation.candidates"))
        yield table(words, list(columns), rows, [2] + [1] * figures, ["left"] + ["right"] * figures)
        for line in (Text("calculation.legend"), *legend(selection.candidates)):
            yield Paragraph(words, line, SMALL)
    if selection.rejected:
        yield Heading(words, Text("calculation.rejected"))
        yield table(words, None, rejections(selection), [29, 71])
