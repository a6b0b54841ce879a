"""The formats in which gauges and wrenches send a reading as a line of text."""

import re
from collections import deque
from collections.abc import Callable
from dataclasses import replace
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal
from functools import partial

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import exact
from lockfit.procedures.quantities.units import base_of, unit_named
from lockfit.procedures.text.typed import normal_width
from lockfit.procedures.tools.dialogue import Dialogue, Limits, Turn
from lockfit.procedures.tools.reading import Fault, Reading, as_text, measured

# Instruments that send a line of text for each reading.

_LONGEST_LINE = 256
_PATIENCE = 2.0
"""Seconds after which an unfinished line is given up, so that noise does not spoil the next reading."""
_BETWEEN_COMMANDS = 0.3

LineParser = Callable[[str], Reading | None]
"""None for a line that is no reading and no fault, such as a greeting."""


class LineDialogue(Dialogue):
    """Lines end with CR, LF or both. `question` is what asks the instrument for a reading, if anything does."""

    def __init__(self, parse: LineParser, question: bytes = b"") -> None:
        self._parse, self._question = parse, question
        self._commands: deque[bytes] = deque()
        self._unfinished = b""
        self._heard_at = self._spoke_at = float("-inf")

    def opened(self, now: float) -> None:
        self.is_ready, self.is_unheard, self._unfinished = True, True, b""
        self._commands.clear()

    def heard(self, sent: bytes, now: float) -> Turn:
        turn = Turn()
        if sent:
            self.is_unheard = False
            *lines, rest = re.split(rb"[\r\n]", self._unfinished + sent)
            self._unfinished, self._heard_at = rest[: _LONGEST_LINE + 1], now
            for line in lines:
                if len(line) > _LONGEST_LINE:
                    turn.readings.append(_unreadable(line))
                elif line.strip():
                    self._take(as_text(line), turn)
        elif self._unfinished and now - self._heard_at > _PATIENCE:
            turn.readings.append(_unreadable(self._unfinished))
            self._unfinished = b""
        if self._commands and now - self._spoke_at >= _BETWEEN_COMMANDS:
            turn.replies.append(self._commands.popleft())
            self._spoke_at = now
        return turn

    def ask(self) -> None:
        if self._question and not self._commands:
            self._commands.append(self._question)

    def _take(self, line: str, turn: Turn) -> None:
        if reading := self._parse(line):
            turn.readings.append(reading)


def _unreadable(line: bytes) -> Reading:
    return Reading(as_text(line[:_LONGEST_LINE]), fault=Fault.UNREADABLE)


# Length and pressure gauges on a port.

_FIGURE = r"[0-9]{1,10}(?:\.[0-9]{0,9})?"
# The widths are fixed, so a line that has lost a digit on its way is not taken for a smaller size.
_MITUTOYO = re.compile(rf"0[0-9]A(?=.{{9}}$)([+-]{_FIGURE})()")
_U_WAVE = re.compile(rf"DT[0-9]{{5}}(?=.{{13}}$)([+-]{_FIGURE})([A-Z])")
_SYLVAC = re.compile(r"([+ -]) *([0-9]{1,6}\.[0-9]{1,7})")
_XP2I_FIGURE = re.compile(r"-?[0-9]{0,7}\.[0-9]{0,7}(?<!^\.)(?<!-\.)")


def parse_mitutoyo(line: str, usual_unit: str) -> Reading | None:
    if line.startswith(("ST", "TI")):  # a U-WAVE receiver's status
        return None
    if found := _MITUTOYO.fullmatch(line) or _U_WAVE.fullmatch(line):
        return measured(line, Decimal(found[1]), "mm" if found[2] == "M" else found[2], usual_unit)
    return Reading(line, fault=Fault.UNREADABLE)


def parse_sylvac(line: str, usual_unit: str) -> Reading | None:
    if line.startswith("SY"):  # sent when the gauge is switched on
        return None
    if found := _SYLVAC.fullmatch(line.rstrip()):
        return measured(line, Decimal(found[1].strip() + found[2]), "", usual_unit)
    return Reading(line, fault=Fault.INSTRUMENT_ERROR if line.strip().startswith("ERR") else Fault.UNREADABLE)


class CrystalDialogue(LineDialogue):
    """The XP2i speaks only when asked, and then sends the figure and the unit on a line each."""

    def __init__(self, usual_unit: str) -> None:
        super().__init__(self._pair, b"?P,U\r")
        self._usual_unit = usual_unit
        self._first_line = ""

    def opened(self, now: float) -> None:
        super().opened(now)
        self._first_line = ""

    def _pair(self, line: str) -> Reading | None:
        first, self._first_line = self._first_line, ""
        if line.strip() == "BATT" or (len(line) == 10 and _XP2I_FIGURE.fullmatch(line.strip())):
            self._first_line = line
            return None
        if first.strip() == "BATT" or line.strip().startswith("N,"):
            return Reading(first + line, fault=Fault.INSTRUMENT_ERROR)
        if not first:
            return Reading(line, fault=Fault.UNREADABLE)
        return measured(first + line, Decimal(first.strip()), line, self._usual_unit)


# Tohnichi CEM3 wrenches: the formats M3+ID and M-3 on a port, and the line that the CEM3-BTLA types.

_TORQUE = r"(?P<torque>[+-]?[0-9]{1,5}(\.[0-9]{0,4})?)"
_DATE = r"(?P<date>[0-9]{2}/[0-9]{2}/[0-9]{2})"
_CLOCK = r"(?P<clock>[0-9]{2}:[0-9]{2}:[0-9]{2})"
_SENT = re.compile(
    rf"RE,(?P<counter>[0-9]{{3}}), *{_TORQUE},"
    r"((?P<unit>[^,]{1,8}),(?P<angle>[^,]{0,5}),[^,]{0,5},(?P<verdict>[^,]{0,2}),(?P<serial>[^,]{0,8}),)?"
    rf"{_DATE},{_CLOCK} *"
)
# With another keyboard layout, the signs in the date and the time come out as other characters.
_TYPED = re.compile(
    rf"[0-9]{{1,4}}\t *{_TORQUE}\t(?P<unit>[^\t]{{1,8}})\t(?P<verdict>[^\t]{{0,2}})"
    r"\t(?P<serial>[0-9A-Za-z]{7})(\t[^\t]{6,10}){2}"
)
_UNIT_CODES = {"N·m": "06", "kgf·cm": "02", "kgf·m": "03", "lbf·in": "08", "lbf·ft": "09"}
_ACCEPTED, _BAD_VALUE, _NO_COMMAND = "RE003,OK", "RE004,ERROR", "E10"
_POLL = b"?\r\n"
"""No command, so it changes nothing, and the wrench answers E10."""
_POLL_SECONDS = 3.0
_SILENT_SECONDS = 15.0
"""Longer than a pull, since a wrench under load takes no commands."""


class TohnichiDialogue(LineDialogue):
    """Sends the pass's limits until the wrench answers them, and polls it: a port opens with nothing behind it too."""

    def __init__(self, usual_unit: str) -> None:
        super().__init__(partial(parse_sent, usual_unit=usual_unit))
        self._usual_unit = usual_unit
        self._limits: Limits | None = None
        self._answers_owed, self._is_polled = 0, False
        self._answer_due = float("inf")

    def opened(self, now: float) -> None:
        super().opened(now)
        self.is_ready, self.trouble, self._answer_due = False, None, now + _POLL_SECONDS
        self._spoke_at = float("-inf")
        self._send_limits()

    def heard(self, sent: bytes, now: float) -> Turn:
        if not self._commands and now - self._spoke_at >= _POLL_SECONDS:
            if self._answers_owed:
                self._send_limits()
            else:
                self._commands.append(_POLL)
        turn = super().heard(sent, now)
        if turn.replies:
            self._is_polled = _POLL in turn.replies
        if now >= self._answer_due and not self.trouble:
            self.is_ready, self.trouble = False, Text("instrument.no_answer")
            self._send_limits()  # it may have been switched off, or set by hand meanwhile
        return turn

    def aim(self, limits: Limits) -> None:
        if limits != self._limits:
            self._limits = limits
            self._send_limits()

    def _send_limits(self) -> None:
        self.limits_taken = None
        if not (limits := self._limits):
            return
        per_unit = exact(measured("", Decimal(1000), "", self._usual_unit).value) / 1000
        # Rounded inwards, so that the wrench never passes what the job would refuse.
        upper = _five_characters(exact(limits.high) / per_unit, ROUND_FLOOR)
        lower = _five_characters(exact(limits.low) / per_unit, ROUND_CEILING)
        self._commands.clear()
        if code := _UNIT_CODES.get(self._usual_unit):
            self._commands += [f"AT008,{code}\r\n".encode(), f"AT037,{upper},{lower}\r\n".encode()]
        self._answers_owed = len(self._commands)

    def _take(self, line: str, turn: Turn) -> None:
        answer = line.strip()
        if answer == _ACCEPTED:
            if self._answers_owed == 1 and not self._commands:
                self.limits_taken = self._limits
            self._answers_owed = max(0, self._answers_owed - 1)
        elif answer == _BAD_VALUE or (answer == _NO_COMMAND and self._answers_owed and not self._is_polled):
            self._answers_owed = 0
            self._commands.clear()  # limits without their unit would be other limits
            turn.warnings.append(Text("instrument.limits_refused", answer=answer))
        elif answer != _NO_COMMAND:
            if answer != _POLL.decode().strip():
                super()._take(line, turn)
            if not _SENT.fullmatch(line):  # noise, or an echo, is no wrench
                return
        self.is_ready, self.trouble, self._answer_due = True, None, self._heard_at + _SILENT_SECONDS


def parse_sent(line: str, usual_unit: str) -> Reading:
    found = _SENT.fullmatch(line)
    if not found:
        return Reading(line, fault=Fault.UNREADABLE)
    time = f"20{found['date'].replace('/', '-')}T{found['clock']}"
    return replace(_reading(found, usual_unit), number=int(found["counter"]), time=time)


def _parse_typed(line: str, usual_unit: str) -> Reading | None:
    """None if the line is not a CEM3-BTLA's."""
    found = _TYPED.fullmatch(line.strip())
    if not found:
        return None
    reading, (counter, *_, day, clock) = replace(_reading(found, usual_unit), raw=line), found[0].split("\t")
    stamp = re.fullmatch(r"(?:20)?(\d\d)\D?(\d\d)\D?(\d\d)\t(\d\d)\D?(\d\d)\D?(\d\d)", f"{day}\t{clock}", re.A)
    # Without the time, a counter that has come round again would pass for a repeat.
    return (
        replace(reading, number=int(counter), time="20{}-{}-{}T{}:{}:{}".format(*stamp.groups())) if stamp else reading
    )


def _reading(found: re.Match[str], usual_unit: str) -> Reading:
    reading = measured(found[0], Decimal(found["torque"]), found["unit"] or "", usual_unit)
    verdict, angle = (found["verdict"] or "").upper(), (found.groupdict().get("angle") or "").strip("+- ")
    reading = replace(
        reading,
        rejected="D" not in verdict and bool(verdict.strip("O -")),
        angle=int(angle) if angle.isascii() and angle.isdigit() else None,
        serial=(found["serial"] or "").strip(),
    )
    if reading.fault is None and "D" in verdict:
        return replace(reading, fault=Fault.DOUBLE_HIT)
    return reading


def _five_characters(limit: Decimal, rounding: str) -> str:
    """`131.2`, `43.36`, `1040.`: four digits and the point."""
    shown = (limit.quantize(Decimal(1).scaleb(-places), rounding) for places in (3, 2, 1, 0))
    fitting = next((f"{figure:f}" for figure in shown if len(f"{figure:f}".replace(".", "")) <= 4), "9999")
    return fitting if "." in fitting else f"{fitting}."


# Any other line format, described by a pattern such as `R,{number},{value},{unit},{word}`.
#
# A pattern is not a regular expression. It compiles to one that never backtracks, so no line can make it slow.

_LONGEST_PATTERN = 1000
_PLACE = re.compile(r"\{(value(?:,|/10{1,6})?|unit|number|word)\}")
_SIGN = r"(?:[+-] *+)?+"
_WORD = r"[^\W\d_]++(?:[·.*/-][^\W\d_]++)*+²?+"
_EXPRESSIONS = {
    "value": rf"(?P<value>{_SIGN}(?:[0-9]{{1,10}}+(?:\.[0-9]{{0,9}}+)?+|\.[0-9]{{1,9}}+))(?![0-9])",
    "value,": rf"(?P<value>{_SIGN}[0-9]{{1,10}}+,[0-9]{{1,9}}+)(?![0-9])",
    "value/": rf"(?P<value>{_SIGN}[0-9]{{1,12}}+)(?![0-9])",
    "unit": rf"(?P<unit>{_WORD})",
    "number": rf"{_SIGN}[0-9]++(?:\.[0-9]++)*+",
    "word": rf"(?:{_WORD})?+",
}
_TOKEN = re.compile(rf"(?P<number>(?:(?<![0-9])[+-] *)?[0-9]+(?:\.[0-9]+)*)|(?P<word>{_WORD})|.")
_WRITTEN_AS = {"value": r"[0-9]+(?:\.[0-9]*)?|\.[0-9]+", "value,": r"[0-9]+,[0-9]+(?![0-9.])"}
_VERDICTS = {"ok", "nok", "ng", "pass", "fail", "good", "hi", "lo", "high", "low"}


class LinePattern:
    def __init__(self, pattern: str) -> None:
        pieces = _PLACE.split(pattern.strip())
        values = [name for name in pieces[1::2] if name.startswith("value")]
        if len(values) != 1 or pieces[1::2].count("unit") > 1 or len(pattern) > _LONGEST_PATTERN:
            raise LockfitError("instrument.pattern.invalid")
        if unknown := re.search(r"\{[a-z][\w,/]*\}", "\n".join(pieces[::2])):
            raise LockfitError("instrument.pattern.unknown_place", place=unknown[0][:40])
        self._divisor = int(values[0].partition("/")[2] or 1)
        parts = [
            part
            for index, piece in enumerate(pieces)
            for part in ([_EXPRESSIONS[piece.rstrip("01")]] if index % 2 else map(re.escape, "".join(piece.split())))
        ]
        self._expression = re.compile(r"\s*+".join(["", *parts, ""]))

    def parse(self, line: str, usual_unit: str) -> Reading:
        found = self._expression.fullmatch(line)
        if not found:
            return Reading(line, fault=Fault.UNREADABLE)
        figure = Decimal(found["value"].replace(" ", "").replace(",", ".")) / self._divisor
        return measured(line, figure, found.groupdict().get("unit", ""), usual_unit)


def build_pattern(line: str, shown: Decimal, usual_unit: str) -> str:
    """The pattern of a captured line, given the figure that the instrument showed when it sent the line."""
    line = line.strip()
    if len(line) > _LONGEST_LINE:
        raise LockfitError("instrument.pattern.line_too_long", limit=_LONGEST_LINE)
    places = _places_of(shown, line) or _places_without_point(shown, line)
    if len(places) != 1:
        raise LockfitError("instrument.pattern.twice" if places else "instrument.pattern.absent", shown=shown)
    ((start, end, name),) = places
    before, after = list(_TOKEN.finditer(line[:start])), list(_TOKEN.finditer(line[end:]))
    unit = _unit_beside(before, after, usual_unit)
    # The word that starts a line tells a result from other messages, unless it is a verdict.
    label = next((token for token in before[:1] if token["word"] and token[0].lower() not in _VERDICTS), None)

    def general(token: re.Match[str]) -> str:
        if token is unit:
            return "{unit}"
        return f"{{{token.lastgroup}}}" if token.lastgroup and token is not label else token[0]

    return " ".join("".join([*map(general, before), f"{{{name}}}", *map(general, after)]).split())


def _places_of(shown: Decimal, line: str) -> list[tuple[int, int, str]]:
    """Where the figure stands. A dash before a figure that was shown as positive only parts two fields."""
    places = []
    for name, digits in _WRITTEN_AS.items():
        for found in re.finditer(rf"(?<![0-9.])(?=({digits}))", line):
            sign = re.search(r"- *$" if shown < 0 else r"(\+ *)?$", line[: found.start()])
            if sign and Decimal(found[1].replace(",", ".")) == abs(shown):
                places.append((sign.start(), found.end(1), name))
    # In `125,0` the figure 125 stands once, not twice: the decimals belong to it if they were shown.
    with_decimals = shown.as_tuple().exponent != 0
    return list({place[0]: place for place in (places if with_decimals else reversed(places))}.values())


def _places_without_point(shown: Decimal, line: str) -> list[tuple[int, int, str]]:
    """Some instruments send 125.60 as 012560."""
    return [
        (*token.span(), f"value/{10**places}")
        for token in _TOKEN.finditer(line)
        for places in range(1, 7)
        if token["number"] and "." not in token[0] and Decimal(token[0].replace(" ", "")) == shown.scaleb(places)
    ]


def _unit_beside(before: list[re.Match[str]], after: list[re.Match[str]], usual_unit: str) -> re.Match[str] | None:
    """The first unit after the figure, or else the last one before it."""
    words = (token for token in [*after, *reversed(before)] if token["word"])
    return next((token for token in words if unit_named(token[0], base_of(usual_unit))), None)


# Instruments that act as a keyboard: they type a whole line, and it is one reading.

# No instrument groups thousands, so a comma is a decimal comma. An input method may have made the point a 。
_FIGURE_AND_UNIT = re.compile(r"([+-]?) *([0-9]{1,9}(?:[.,。][0-9]{1,9})?|[.,][0-9]{1,9})\s*([^\W\d][^\d]{0,9})?")


def parse_keyboard(line: str, usual_unit: str) -> Reading:
    """A figure with or without its unit, or the line of a Tohnichi CEM3-BTLA."""
    if found := _FIGURE_AND_UNIT.fullmatch(normal_width(line).strip()):
        return measured(line, Decimal(found[1] + re.sub("[,。]", ".", found[2])), found[3] or "", usual_unit)
    return _parse_typed(line, usual_unit) or Reading(line, fault=Fault.UNREADABLE)
