"""What was understood of a table, and what is in doubt, for the user to look over before anything is stored."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lockfit.assistant.spreadsheet_files.ambiguities import shown
from lockfit.assistant.spreadsheet_files.known_columns import Column, choice_key, has_word
from lockfit.assistant.spreadsheet_files.mapping import Found, answer, split_answer
from lockfit.assistant.spreadsheet_files.reading import Problem, Table
from lockfit.assistant.spreadsheet_files.sheet import MAX_ROWS, Options, SheetRow, is_blank
from lockfit.assistant.spreadsheet_files.values import Row
from lockfit.assistant.use_cases.spreadsheets.remembered import Choices
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded

SKIP, KEEP = "skip", "keep"
_LONGEST_QUOTE = 500
_FEW_COLUMNS = 6
_FOOTNOTE_SIGN = re.compile(r"[*＊†‡※①-⑨¹²³]+")
_ROWS = re.compile(r"([0-9]{1,7})(?:-([0-9]{1,7}))?")


class Doubt(NamedTuple):
    question: Text
    option: str
    """That of the command which settles it."""
    choices: Mapping[str, Text | str]
    """The values of that option, and what each would give."""
    selected: str = ""
    """The cautious choice, or the user's. Empty where none is safer than another, until the user chooses."""
    settled: bool = False
    """The import may go ahead on what is selected."""

    @property
    def key(self) -> str:
        return self.question.render("en")


class Remark(NamedTuple):
    """What a row says outside the columns that are read."""

    heading: Text | str
    text: str
    place: int | None = None
    """None for a comment on a cell."""

    @property
    def quoted(self) -> Text:
        return Text("table.was_blank", name=self.heading, new=self.text)


class FileColumn(NamedTuple):
    place: int
    heading: Text | str
    example: str
    read_as: Found | None

    @property
    def meaning(self) -> Text:
        if self.read_as is None:
            return Text("table.ui.unread")
        column, unit = self.read_as.column, self.read_as.rest.strip("()[]【】")
        return Text("table.with_unit", name=column.label, unit=unit) if unit and column.units else column.heading()


@dataclass
class Review:
    """A table as it is read, under the user's answers and, where there is none, the cautious one."""

    name: str
    known: Sequence[Column]
    answers: Mapping[str, str]
    """To its doubts, by their keys."""
    accepts: bool
    """Whether the user takes the cautious readings as they stand."""
    doubts: list[Doubt] = field(default_factory=list)
    rows: list[Row] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)
    notes: list[Text] = field(default_factory=list)
    columns: list[FileColumn] = field(default_factory=list)
    ignored: set[int] = field(default_factory=set)
    """The places that the user has said, this time, not to read."""
    told: dict[int, str] = field(default_factory=dict)
    """The key that the user has given each place, now or for an earlier file. Empty for one that is not to be read."""
    remarks: dict[int, list[Remark]] = field(default_factory=dict)
    around: dict[int, str] = field(default_factory=dict)
    """The titles, subheadings, totals and footnotes by row, and the sheet's name as row 0."""
    headings_row: int = 0
    subheadings: list[int] = field(default_factory=list)
    """The lines of `around` that stand under the headings and, unlike headings that are repeated, have few cells."""
    skipped: dict[int, Text] = field(default_factory=dict)
    """Rows of the table that are left out, and why."""
    lines: dict[int, SheetRow] = field(default_factory=dict)
    struck: set[int] = field(default_factory=set)
    """The rows with text that is struck through."""
    signature: str = ""
    to_remember: Choices = field(default_factory=dict)
    _marks: dict[int, list[str]] = field(default_factory=dict)

    @property
    def open_doubts(self) -> list[Doubt]:
        return [doubt for doubt in self.doubts if not doubt.settled]

    def left_out(self) -> list[tuple[int, Text, str]]:
        """Each line's number, why it is left out, and its text."""
        lines = [(number, Text("table.left.no_row"), text) for number, text in self.around.items() if number]
        lines += [(number, why, _quoted(self.lines[number])) for number, why in self.skipped.items()]
        return sorted(lines, key=lambda line: line[0])

    def column_notes(self) -> list[Text]:
        read = [Text("table.read_pair", heading=c.heading, name=c.meaning) for c in self.columns if c.read_as]
        unread = [column.heading for column in self.columns if not column.read_as]
        return [Text(f"table.note.{key}", columns=some) for key, some in (("read", read), ("unused", unread)) if some]

    def undecided_columns(self) -> list[FileColumn]:
        """Those that are not read, although the user has not said so."""
        return [column for column in self.columns if not column.read_as and column.place not in self.told]

    def cell(self, row: Row, column: FileColumn) -> str:
        cell = self.lines[row.number].at(column.place)
        return "" if is_blank(cell) else shown(cell, _LONGEST_QUOTE)

    def read_cells(self, number: int) -> dict[str, Remark]:
        """What a row says in the columns that are read, by their keys, even if the row as a whole cannot be read."""
        cells = ((c, c.read_as.column.key, self.lines[number].at(c.place)) for c in self.columns if c.read_as)
        return {key: Remark(c.heading, shown(cell, _LONGEST_QUOTE), c.place) for c, key, cell in cells if cell}

    def take(self, table: Table) -> None:
        layout, mapping = table.layout, table.layout.mapping
        self.rows, self.problems, self.notes = table.rows, table.problems, table.notes
        self.lines, self.ignored = {line.number: line for line in layout.lines}, mapping.ignored
        read = {item.place: item for item in (*layout.found.values(), *mapping.beside)}
        firsts = {place: cell for line in reversed(layout.lines) for place, cell in enumerate(line.cells) if cell}
        self.columns = [
            FileColumn(place, layout.header.head(place).label, shown(firsts.get(place, "")), read.get(place))
            for place in sorted({*firsts, *read})
        ]
        self.told = {place: told.column.key if told else "" for place, told in mapping.told.items()}
        said = (
            f"{answer(str(place + 1), told.column)} {told.rest}".strip() if told else answer(str(place + 1))
            for place, told in reversed(mapping.told.items())
        )
        self.to_remember = {"columns": list(said), "words": []}
        taken = {*self.lines, *(line.number for line in layout.header.lines)}
        around = {line.number: _quoted(line) for line in layout.sheet.lines if line.number not in taken}
        self.around = {number: text for number, text in {0: layout.sheet.name, **around}.items() if _has_words(text)}
        self.headings_row = layout.header.lines[-1].number
        below = (line for line in layout.sheet.lines if line.number > self.headings_row and line.number in self.around)
        self.subheadings = [line.number for line in below if _filled(line) <= max(1, len(read) // 2)]
        self.remarks, self.struck = self._unread_texts(), layout.sheet.struck
        for number, text in layout.sheet.comments:
            comment = Remark(Text("table.comment"), text[:_LONGEST_QUOTE])
            if number in self.lines:
                self.remarks[number].insert(0, comment)
            else:
                self.notes.append(Text("table.in_row", row=number, problem=comment.quoted))

    def _unread_texts(self) -> dict[int, list[Remark]]:
        """Of a wide export only the remarks proper, unless a word anywhere could put a tool out of use."""
        unread = [column for column in self.columns if not column.read_as]
        proper = [column for column in unread if has_word(str(column.heading), "remark")]
        if len(unread) <= _FEW_COLUMNS or any(column.cautious in dict(column.choices) for column in self.known):
            proper += [column for column in unread if column not in proper]
        return {
            number: [
                Remark(column.heading, shown(cell, _LONGEST_QUOTE), column.place)
                for column in proper
                if isinstance(cell := line.at(column.place), str) and not is_blank(cell) and _has_words(cell)
            ]
            for number, line in self.lines.items()
        }

    def ask(self, doubt: Doubt) -> str:
        """Lists the doubt, and gives the choice that holds for now."""
        if (said := self.answers.get(doubt.key, "")) in doubt.choices:
            doubt = doubt._replace(selected=said, settled=True)
        self.doubts.append(doubt._replace(settled=doubt.settled or (self.accepts and bool(doubt.selected))))
        return doubt.selected

    def ask_about_rows(self, about: Text, rows: Iterable[Row], meanings: Sequence[str]) -> None:
        """The first meaning is the selected one. A row that the user has already decided is not asked about."""
        rows = [row for row in rows if not {SKIP, *meanings} & set(self._marks.get(row.number, ()))]
        if rows:
            numbers = row_numbers(row.number for row in rows)
            choices = {f"{numbers}={meaning}": self.label(meaning) for meaning in meanings}
            question = Text("table.doubt.rows", rows=numbers, about=about)
            said = self.ask(Doubt(question, "row", choices, next(iter(choices))))
            for row in rows:
                self._mark(row, split_answer(said)[1])

    def ask_about_lone_cells(self) -> None:
        """Where one cell can make a row, only the fuller rows around it show that it may be a subheading."""
        lone = [line for line in self.lines.values() if _filled(line) == 1]
        for line in lone if 2 * len(lone) <= len(self.lines) else ():
            if line.number not in self.skipped:
                about = Text("table.doubt.lone", text=_quoted(line))
                self.ask_about_rows(about, [Row(line.number, {}, {}, [], {}, [])], (SKIP, KEEP))
        self.drop_skipped()

    def rows_meant(self, number: int, rows: Sequence[Row], key: str, *, by_any_name: bool = False) -> list[Row]:
        """Those that a line of `around` names by their value of `key`, or else that bear its footnote sign.

        A name of one or two signs, or of figures alone, is in too many sentences. `by_any_name` passes over only a
        name that is both.
        """
        text, is_telling = self.around[number], any if by_any_name else all
        names = ((row, folded(row.values[key])) for row in rows if number)
        said = folded(text)
        named = [
            row
            for row, name in names
            if name in said
            and is_telling((len(name) > 2, not name.isdigit()))
            and re.search(rf"(?<![a-z0-9]){re.escape(name)}(?![a-z0-9])", said)
        ]
        sign = found[0] if (found := _FOOTNOTE_SIGN.match(text)) and number > min(self.lines) else ""
        return named or [row for row in rows if sign and any(sign in self.cell(row, c) for c in self.columns)]

    def label(self, meaning: str) -> Text:
        choices = (label for column in self.known for value, label in column.choices if value == meaning)
        return Text(f"table.way.{meaning}") if meaning in (SKIP, KEEP) else next(choices)

    def follow(self, options: Options, recalled_words: Sequence[str]) -> None:
        """Applies what the user has said of rows and words, and asks once about each word that is left."""
        for said in options.rows:
            numbers, text = split_answer(said)
            meaning = self._meaning(text)
            for number in self._numbers(numbers):
                self._marks[number] = [*(self._marks.get(number, ()) if meaning != KEEP else ()), meaning]
        self.skipped |= {number: Text("table.left.skipped") for number, own in self._marks.items() if SKIP in own}
        for said in options.words:
            self._meaning(split_answer(said)[1])
        self._ask_about_words([*recalled_words, *options.words])
        for row in self.rows:
            for meaning in self._marks.get(row.number, ()):
                self._mark(row, meaning)
        self.drop_skipped()

    def drop_skipped(self) -> None:
        self.rows = [row for row in self.rows if row.number not in self.skipped]
        self.problems = [problem for problem in self.problems if problem.row not in self.skipped]

    def _ask_about_words(self, said: Sequence[str]) -> None:
        uses: dict[tuple[Found, str], list[tuple[Row, str]]] = defaultdict(list)
        for row in self.rows:
            for item, word in row.words:
                if not {SKIP, *dict(item.column.choices)} & set(self._marks.get(row.number, ())):
                    uses[item, choice_key(word)].append((row, word))
        self.to_remember["words"] = list(dict.fromkeys(reversed(said)))[::-1]
        for (item, key), rows in uses.items():
            column, word = item.column, " ".join(rows[0][1].split())
            meaning = column.choice(word) or self._word(item, word, [row for row, _ in rows], key, said)
            for row, _ in rows:
                if meaning == SKIP:
                    self._mark(row, SKIP)
                elif meaning == column.cautious or not row.values.get(column.key):
                    row.values[column.key] = meaning

    def _word(self, item: Found, word: str, rows: list[Row], key: str, said: Sequence[str]) -> str:
        column = item.column
        meanings = dict.fromkeys((column.cautious, *dict(column.choices), SKIP))
        told = (text for own, text in map(split_answer, reversed(said)) if choice_key(own) == key)
        given = next(filter(None, (SKIP if text == SKIP else column.choice(text) for text in told)), "")
        choices = {f"{word}={meaning}": dict(column.choices).get(meaning) or self.label(SKIP) for meaning in meanings}
        about = Text("table.doubt.word", heading=item.heading, word=word[:80])
        question = Text("table.doubt.rows", rows=row_numbers(row.number for row in rows), about=about)
        doubt = Doubt(question, "word", choices, f"{word}={given or column.cautious}", bool(given))
        selected = self.ask(doubt)
        if doubt.key in self.answers:
            self.to_remember["words"].append(selected)
        return split_answer(selected)[1]

    def _mark(self, row: Row, meaning: str) -> None:
        if meaning == SKIP:
            self.skipped[row.number] = Text("table.left.skipped")
        elif column := next((column for column in self.known if meaning in dict(column.choices)), None):
            row.values[column.key] = meaning

    def _meaning(self, text: str) -> str:
        asked = [column for column in self.known if column.cautious and column.choices]
        stated = (column.choice(text) for column in asked)
        if meaning := text if text in (SKIP, KEEP) else next(filter(None, stated), ""):
            return meaning
        choices = [SKIP, KEEP, *(value for column in asked for value, _ in column.choices)]
        raise LockfitError("table.no_such_answer", typed=text[:40], choices=choices)

    def _numbers(self, typed: str) -> Iterator[int]:
        for piece in re.split("[,，]", typed.replace(" ", "")):
            found = _ROWS.fullmatch(piece)
            span = range(int(found[1]), int(found[2] or found[1]) + 1)[: 2 * MAX_ROWS] if found else ()
            if not (numbers := [number for number in span if number in self.lines]):
                raise LockfitError("table.no_such_row", typed=piece[:40], rows=row_numbers(self.lines))
            yield from numbers


def answered(options: Options, option: str, value: str) -> Options:
    """With a value of one of the command's options, which outranks what was said before."""
    many = f"{option}s"
    said: dict[str, Any] = {many: (*getattr(options, many), value)} if many in Options._fields else {option: value}
    return options._replace(**said)


def row_numbers(numbers: Iterable[int]) -> str:
    """`3,7-9`"""
    runs: list[list[int]] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1][-1] == number - 1:
            runs[-1][1:] = [number]
        else:
            runs.append([number])
    return ",".join("-".join(map(str, run)) for run in runs)


def _quoted(line: SheetRow) -> str:
    return " | ".join(shown(cell, _LONGEST_QUOTE) for cell in line.cells if cell)


def _filled(line: SheetRow) -> int:
    """A merged cell counts once."""
    return len({shown(cell, _LONGEST_QUOTE) for cell in line.cells if cell})


def _has_words(text: str) -> bool:
    """Not a figure, a date or a ruled line."""
    return bool(re.search(r"[^\d\s.,:/|+=_*`-]", text))
