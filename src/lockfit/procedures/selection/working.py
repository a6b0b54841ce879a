"""A calculation's working, in a form that a terminal, a screen and a page can all draw."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple, cast

from lockfit.procedures.catalogue.part import Part, column_name, column_unit
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text, in_words
from lockfit.procedures.quantities.numbers import rounded, show_number
from lockfit.procedures.quantities.values import Scalar, Value

MECHANICS = Text("selection.at.mechanics")


class NoFit(LockfitError):
    """The question was sound, and the answer is no."""


class WorkingLine(NamedTuple):
    name: Text
    formula: str
    numbers: str
    """The formula with the numbers put in; empty where the result is looked up."""
    result: Scalar
    """Rounded for reading."""
    unit: str
    clause: Text

    @property
    def answer(self) -> str:
        return f"{in_words(self.result, 'en')} {self.unit}".strip()

    @property
    def equation(self) -> str:
        return " = ".join(piece for piece in (self.formula, self.numbers, self.answer) if piece)


@dataclass
class Working:
    lines: list[WorkingLine] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    """Each departure from the printed standard, and each value that is not `read`, that the result rests on."""
    warnings: list[Text] = field(default_factory=list)
    """Those of the notes that whoever builds the joint, or signs for it, must know."""
    unchecked: list[Text] = field(default_factory=list)
    """What the calculation does not answer for."""

    def add(self, key: str, formula: str, numbers: str, result: Scalar, unit: str, clause: Text) -> None:
        shown = readable(result) if isinstance(result, float) else result
        self.lines.append(WorkingLine(Text(key), formula, numbers, shown, unit, clause))

    def note(self, key: str, /, **params: object) -> None:
        if (text := Text(key, **params)) not in self.notes:
            self.notes.append(text)

    def warn(self, key: str, /, **params: object) -> None:
        self.note(key, **params)
        if (text := Text(key, **params)) not in self.warnings:
            self.warnings.append(text)

    def leave(self, key: str) -> None:
        self.unchecked.append(Text(key))

    def use(self, name: Text | str, value: Value, unit: str = "") -> float:
        """The value's number, with a note unless it is `read`. An unknown value ends the calculation."""
        if value.number is None:
            raise NoFit("selection.no.unknown", name=name, origin=value.origin())
        if value.status != "read":
            figure = f"{show_number(value.number)} {unit}".strip()
            self._note_origin(Text("selection.note.figure", name=name, value=figure), value.origin())
        return value.number

    def _note_origin(self, figure: Text, origin: Text) -> None:
        """Values with the same origin share a note."""
        for index, note in enumerate(self.notes):
            if note.key == "selection.note.values" and note.params["origin"] == origin:
                figures = dict.fromkeys([*cast(tuple[Text, ...], note.params["figures"]), figure])
                self.notes[index] = Text(note.key, figures=tuple(figures), origin=origin)
                return
        self.note("selection.note.values", figures=(figure,), origin=origin)

    def use_column(self, part: Part, key: str) -> float:
        return self.use(column_name(key), part.value(key), column_unit(key))

    def to_json(self, lang: str) -> dict[str, Any]:
        lines = [
            line._asdict() | {"name": line.name.render(lang), "clause": line.clause.render(lang)} for line in self.lines
        ]
        remarks = {"notes": self.notes, "warnings": self.warnings, "unchecked": self.unchecked}
        return {"lines": lines, **{name: [text.render(lang) for text in texts] for name, texts in remarks.items()}}


def readable(number: float) -> float:
    """About four significant figures."""
    return rounded(number, 1 if abs(number) >= 100 else 2 if abs(number) >= 1 else 4)


def put(template: str, *numbers: float) -> str:
    return template.format(*(show_number(readable(number)) for number in numbers))


def job_setting(chosen: Scalar) -> Value:
    return Value(chosen, "read", "job_setting")


def at_formula(number: str) -> Text:
    return Text("selection.at.formula", number=number)


def at_table(number: str) -> Text:
    return Text("selection.at.table", number=number)


def at_clause(number: str) -> Text:
    return Text("selection.at.clause", number=number)


def practice_of(makers: str) -> Text:
    return Text("selection.at.named_maker", practice=Text("selection.at.maker"), makers=makers)


def source_of(value: Value, printed: Text) -> Text:
    """A value that the site entered must not be put down to a table."""
    return Text("reason.status.entered") if value.status == "entered" else printed


def derived(result: Scalar, clause: str, sources: Iterable[Value]) -> Value:
    """A computed value is `read` only when every table cell behind it is."""
    if all(source.status == "read" for source in sources):
        return Value(result, "read", "calculated", clause)
    return Value(result, "inferred", "derived")


def not_read(values: dict[str, Value]) -> list[str]:
    return [key for key, value in values.items() if value.status != "read"]
