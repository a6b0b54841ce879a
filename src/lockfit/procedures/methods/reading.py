"""Reading a method, be it a site's or built in, and checking each of its keys."""

import re
import tomllib
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from difflib import get_close_matches
from fractions import Fraction
from functools import cache, partial
from itertools import pairwise
from pathlib import Path
from typing import Any, TypeVar, get_args

from lockfit.procedures.catalogue.fits import parse_fit
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Frozen, Text, stored_language
from lockfit.procedures.methods.method import (
    FORMAT,
    MOST_STAGES,
    PLACES,
    Lubrication,
    Method,
    Order,
    SiteStep,
    StepKind,
)
from lockfit.procedures.methods.site_defaults import MOST_RETORQUE_HOURS
from lockfit.procedures.quantities.numbers import exact, parse_number, require_between, show_number
from lockfit.procedures.text.typed import clean_note, folded, normal_width, require_length

# The value of one key of a method, checked. Each function takes what TOML or a form gave, and the name to blame.

_MOST_ANSWERS = 5
"""With more, a screen of 24 lines has no room for the question."""
_LONGEST_TEXT = 400
_LEAST_STAGE = Fraction(1, 20)
Word = TypeVar("Word", bound=str)


def _line(given: object, field: Text, limit: int) -> str:
    if not isinstance(given, str):
        raise LockfitError("method.bad.not_text", field=field)
    return require_length(" ".join(clean_note(given, field).split()), field, limit, required=True)


def words(given: object, field: Text, limit: int) -> Frozen:
    """One text for both languages, or the English and the Chinese."""
    both = given if isinstance(given, list) and len(given) == 2 else [given, given]
    return Frozen(_line(both[0], field, limit), _line(both[1], field, limit), verbatim=True)


def _paragraph(given: object, field: Text) -> Frozen:
    """Like `words`, but its lines stay lines."""

    def lines(text: object) -> str:
        _line(text, field, _LONGEST_TEXT)
        tidy = "\n".join(" ".join(line.split()) for line in clean_note(str(text), field).splitlines())
        return re.sub(r"\n{3,}", "\n\n", tidy)

    english, chinese = given if isinstance(given, list) and len(given) == 2 else [given, given]
    return Frozen(lines(english), lines(chinese), verbatim=True)


def _answers(given: object, field: Text) -> tuple[Frozen, ...]:
    if not isinstance(given, list):
        raise LockfitError("method.bad.not_a_list", field=field, example='["Yes", "No"]')
    return tuple(words(item, field, 60) for item in given)


def _one_of(given: object, field: Text, choices: Sequence[Word]) -> Word:
    found = next((choice for choice in choices if isinstance(given, str) and choice == folded(given)), None)
    if not found:
        raise LockfitError("method.bad.choice", field=field, typed=str(given)[:40], choices=list(filter(None, choices)))
    return found


def _truth(given: object, field: Text) -> bool:
    return given if isinstance(given, bool) else _one_of(given, field, ("true", "false")) == "true"


def _number(given: object, field: Text, low: float, high: float) -> float:
    figure = given if type(given) is float else parse_number(str(given), field)
    return require_between(figure, field, low, high)


def _share(given: object, field: Text, low: float, high: float) -> float:
    """As 1.05 or "105 %"."""
    found = _fraction(given, field)
    if not exact(low) <= found <= exact(high):
        raise LockfitError("method.bad.share", field=field, typed=str(given)[:40], low=low, high=high)
    return float(found)


def _stages(given: object, field: Text) -> tuple[str, ...]:
    if not isinstance(given, list) or not 1 <= len(given) <= MOST_STAGES:
        raise LockfitError("method.bad.stage_count", field=field, most=MOST_STAGES)
    shares = [_fraction(item, field) for item in given]
    if shares[-1] > 2:
        raise LockfitError("method.bad.stages_not_shares", field=field, typed=[str(item)[:12] for item in given])
    if shares[0] < _LEAST_STAGE or any(first >= second for first, second in pairwise(shares)):
        raise LockfitError("method.bad.stages_not_rising", field=field, least=float(_LEAST_STAGE))
    if shares[-1] != 1:
        raise LockfitError("method.bad.stages_end_low" if shares[-1] < 1 else "method.bad.stages_end_high", field=field)
    return tuple(map(str, shares))


def fit(given: object, field: Text, *, hole: bool) -> str:
    """A list holds two deviations or two sizes."""
    if isinstance(given, list) and len(given) == 2:
        ends = [_number(end, field, -10_000, 10_000) for end in given]
        signed = min(ends) <= 1
        given = "/".join("+" * (signed and end > 0) + show_number(end) for end in ends)
    return parse_fit(str(given), field, hole=hole)


def _fraction(given: object, field: Text) -> Fraction:
    text = normal_width(str(given)).strip()
    above, slash, below = text.removesuffix("%").partition("/")
    with suppress(LockfitError, ZeroDivisionError):
        found = Fraction(exact(parse_number(above, field))) / Fraction(
            exact(parse_number(below if slash else "1", field))
        )
        return found / 100 if text.endswith("%") else found
    raise LockfitError("method.bad.not_a_share", field=field, typed=text[:40])


# From a method file's text, or a form's answers, to a method. A refusal names the key, and a file's line.

MOST_STEPS = 30
_Reader = Callable[[object, Text], object]
_Naming = Callable[[str, int], Text]
"""What to call a key of the method (0) or of its nth step."""

_KEYS: dict[str, _Reader] = {
    "name": partial(words, limit=80),
    "source": partial(words, limit=200),
    "stages": _stages,
    "order": partial(_one_of, choices=get_args(Order)),
    "quarter_turns": _truth,
    "over_torque": partial(_share, low=1, high=1.1),
    "lubrication": partial(_one_of, choices=get_args(Lubrication)),
    "lubricant": partial(_line, limit=80),
    "rating": partial(_share, low=0.3, high=1),
    "shaft_fit": partial(fit, hole=False),
    "bore_fit": partial(fit, hole=True),
    "roughness": partial(_number, low=0.1, high=25),
    "retorque_after_hours": partial(_number, low=0.1, high=MOST_RETORQUE_HOURS),
}
_STEP_KEYS: dict[str, _Reader] = {
    "after": partial(_one_of, choices=PLACES),
    "kind": partial(_one_of, choices=get_args(StepKind)),
    "title": partial(words, limit=80),
    "text": _paragraph,
    "unit": partial(_line, limit=8),
    "low": partial(_number, low=-1e6, high=1e6),
    "high": partial(_number, low=-1e6, high=1e6),
    "options": _answers,
    "faults": _answers,
}
_ONLY_FOR = {"unit": "measure", "low": "measure", "high": "measure", "options": "choose", "faults": "choose"}
_DROPPING = re.compile("skip|drop|omit|remove|without|disable|delete|leave_out")
_KEY_LINE = re.compile(
    r"""\s*(?:\[+\s*(?P<table>[^\].\s"',]+)[^,]*\]\s*(?:#|$)|["']?(?P<key>[^\s"'=.#]+)["']?\s*[=.])"""
)
_COMMENT_OR_STRING = re.compile(
    r"#[^\n]*|'{3}.*?'{3,5}|'[^'\n]*'|" r'"{3}(?:\\.|[^\\])*?"{3,5}|"(?:\\.|[^"\\])*"', re.DOTALL
)


def read_method(text: str) -> Method:
    lines = re.split(r"\r\n|\r|\n", text)
    try:
        table = tomllib.loads("\n".join(lines))
    except (ValueError, RecursionError) as error:
        raise _syntax_error(str(error), lines) from error
    _require_no_lost_backslash(lines)
    name = partial(_name_in_file, _key_lines(lines))
    if "format" not in table:
        raise LockfitError("method.bad.no_format", format=FORMAT)
    if (found := table.pop("format")) not in (FORMAT, str(FORMAT)) or found is True:
        newer = isinstance(found, int) and found > FORMAT
        raise LockfitError("method.bad.newer" if newer else "method.bad.format", field=name("format", 0), format=FORMAT)
    return method_from(table, name)


def method_from(table: Mapping[str, object], name: _Naming) -> Method:
    steps = table.get("step", [])
    if not isinstance(steps, list) or not all(isinstance(step, dict) for step in steps) or len(steps) > MOST_STEPS:
        raise LockfitError("method.bad.steps", field=name("step", 0), most=MOST_STEPS)
    read = _read_keys({key: given for key, given in table.items() if key != "step"}, _KEYS, name, 0)
    site_steps = tuple(_step(step, name, number) for number, step in enumerate(steps, 1))
    _require(read, ("name", "source"), name, 0)
    method = Method(**read, steps=site_steps)
    if method.quarter_turns and method.order == "cross":
        raise LockfitError("method.bad.quarter_turns_cross", field=name("order", 0))
    if method.lubricant and method.lubrication == "dry":
        raise LockfitError("method.bad.dry_with_lubricant", field=name("lubricant", 0))
    return method


def _step(table: Mapping[str, object], name: _Naming, number: int) -> SiteStep:
    read = _read_keys(table, _STEP_KEYS, name, number)
    _require(read, ("after", "kind", "title"), name, number)
    if "options" in read:  # a fault may be listed among the answers too
        read["options"] = tuple(option for option in read["options"] if option not in read.get("faults", ()))
    step = SiteStep(**read)
    for key in read:
        if _ONLY_FOR.get(key, step.kind) != step.kind:
            raise LockfitError("method.bad.other_kind", field=name(key, number), kind=_ONLY_FOR[key])
    if step.kind == "measure":
        _require(read, ("unit",), name, number)
    if step.low is not None and step.high is not None and step.low > step.high:
        raise LockfitError("method.bad.low_above_high", field=name("low", number), low=step.low, high=step.high)
    answers = (*step.options, *step.faults)
    if step.kind == "choose" and not (step.options and 2 <= len(set(answers)) == len(answers) <= _MOST_ANSWERS):
        raise LockfitError("method.bad.answers", field=name("options", number), most=_MOST_ANSWERS)
    return step


def _read_keys(table: Mapping[str, object], known: Mapping[str, _Reader], name: _Naming, step: int) -> dict[str, Any]:
    for key in table:
        if key in known:
            continue
        field = name(key, step)
        if _DROPPING.search(key.lower()):
            raise LockfitError("method.bad.drops_a_step", field=field)
        if step and key in _KEYS and key != "name":
            raise LockfitError("method.bad.below_a_step", field=field)
        if near := get_close_matches(key.lower(), [*known, *["step"] * (not step)], 1):
            raise LockfitError("method.bad.misspelt_key", field=field, near=near[0])
        raise LockfitError("method.bad.unknown_key", field=field, known=list(known))
    return {key: known[key](given, name(key, step)) for key, given in table.items()}


def _require(read: Mapping[str, object], keys: tuple[str, ...], name: _Naming, step: int) -> None:
    for key in keys:
        if key not in read:
            raise LockfitError("method.bad.missing", field=name(key, step))


def _key_lines(lines: list[str]) -> dict[tuple[str, int], int]:
    """The line of each key, by key and step. tomllib keeps no positions. A step's own line has the empty key."""
    found: dict[tuple[str, int], int] = {}
    step, in_long_text = 0, False
    for number, text in enumerate(lines, 1):
        if not in_long_text and (match := _KEY_LINE.match(text)):
            step += match["table"] == "step"
            found.setdefault((match["key"] or "", step), number)
            if match["table"]:
                found.setdefault((match["table"], 0), number)
        in_long_text ^= (text.count('"""') + text.count("'''")) % 2 == 1
    return found


def _require_no_lost_backslash(lines: list[str]) -> None:
    r"""Between double quotes, TOML reads the \t and \n of S:\tech\notes as a tab and a new line."""
    source, keys = "\n".join(lines), _key_lines(lines)
    for string in _COMMENT_OR_STRING.finditer(source):
        for escape in re.finditer(r"\\(.)", string[0]) if string[0].startswith('"') else ():
            if escape[1] not in "bfnrt":
                continue
            number = source.count("\n", 0, string.start() + escape.start()) + 1
            key = max(((line, key) for (key, _), line in keys.items() if line <= number), default=(0, ""))[1]
            in_a_path = re.search(r"\b[A-Za-z]:$", string[0][: escape.start()]) or string[0][escape.end()].islower()
            if escape[1] != "n" or key != "text" or in_a_path:
                raise _unreadable_line(number, lines[number - 1], "backslash")


def _name_in_file(lines: Mapping[tuple[str, int], int], key: str, step: int) -> Text:
    line = lines.get((key, step)) or (step and (lines.get(("", step)) or lines.get(("step", 0))))
    shown = "".join(filter(str.isprintable, key[:40]))
    return Text("method.bad.at", line=line, key=shown) if line else Frozen(shown, shown, verbatim=True)


def _syntax_error(complaint: str, lines: list[str]) -> LockfitError:
    at = re.search(r"at line (\d+)", complaint)
    filled = [number for number, text in enumerate(lines, 1) if text.strip()]
    number = int(at[1]) if at else filled[-1]
    if "Unclosed array" in complaint:  # it shows only at the next key
        number = next((n for n in reversed(filled) if n <= number and _is_unclosed(lines[n - 1])), number)
    text = lines[number - 1]
    hints = {
        "twice": "overwrite" in complaint or "twice" in complaint,
        "wide_marks": re.search("[“”‘’＝，【】［］\u3000\xa0]", re.sub('"[^"]*"', "", text)),
        "backslash": "\\" in text,
        "general": True,
    }
    return _unreadable_line(number, text, next(name for name, applies in hints.items() if applies))


def _unreadable_line(number: int, text: str, hint: str) -> LockfitError:
    shown = "".join(filter(str.isprintable, text.strip()[:60]))
    return LockfitError("method.bad.syntax", line=number, text=shown, hint=Text(f"method.bad.hint.{hint}"))


def _is_unclosed(text: str) -> bool:
    return text.count("[") > text.count("]")


# The methods that come with Lockfit. Each is a file like a site's own.

_FOLDER = Path(__file__).parent / "data"
_NAMES = ("quarter-half-full", "quarter-turns", "dry")


@cache
def built_in_methods() -> dict[str, Method]:
    """By the short name that the command line and a default use."""
    return {name: read_method((_FOLDER / f"{name}.toml").read_text(encoding="utf-8")) for name in _NAMES}


def method_template(lang: str) -> str:
    return (_FOLDER / f"template.{stored_language(lang)}.toml").read_text(encoding="utf-8")
