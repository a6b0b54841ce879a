"""Units as they are written in tables, and their conversion to ours."""

import re
import unicodedata
from collections.abc import Sequence
from decimal import Context, Decimal
from functools import lru_cache

_LBF, _KGF = Decimal("4.4482216152605"), Decimal("9.80665")
_FOOT, _INCH = Decimal("0.3048"), Decimal("0.0254")

# For each quantity: the size of a unit, and its spellings without case, spaces or dots.
_QUANTITIES: tuple[dict[str, Decimal | int | str], ...] = (
    {
        "nm newtonmetres newtonmeters newtonmetre newtonmeter 牛米 牛顿米": 1,
        "knm 千牛米": 1000,
        "danm": 10,
        "ncm cnm": "0.01",
        "nmm": "0.001",
        "kgfm kgm mkg mkgf kpm mkp 千克米 公斤米 千克力米 公斤力米": _KGF,
        "kgfcm kgcm cmkg 公斤厘米 公斤力厘米 千克力厘米": _KGF / 100,
        "tfm 吨米": _KGF * 1000,
        "ozfin inozf ozin inoz": _LBF * _INCH / 16,
        "lbfft ftlbf lbft ftlb ftlbs lbsft 磅英尺 英尺磅 磅力英尺 尺磅 磅尺": _LBF * _FOOT,
        "footpound footpounds poundfoot poundfeet footlb footlbs ftpound ftpounds": _LBF * _FOOT,
        "lbfin inlbf lbin inlb inlbs lbsin 磅英寸 英寸磅": _LBF * _INCH,
        "inchlb inchlbs inchpound inchpounds poundinch poundinches": _LBF * _INCH,
    },
    {"n 牛 牛顿": 1, "kn 千牛": 1000, "dan": 10, "kgf 公斤力 千克力": _KGF, "tf 吨力": _KGF * 1000, "lbf 磅力": _LBF},
    {
        "mpa n/mm2 兆帕": 1,
        "gpa": 1000,
        "kpa": "0.001",
        "bar": "0.1",
        "kgf/mm2": _KGF,
        "kgf/cm2": _KGF / 100,
        "psi": _LBF / Decimal("645.16"),
        "ksi": _LBF / Decimal("0.64516"),
    },
    {
        "mm 毫米": 1,
        "cm 厘米": 10,
        "m 米": 1000,
        "μm um micron microns 微米": "0.001",
        "in inch inches 英寸": "25.4",
        "thou": "0.0254",
        "μin uin": "0.0000254",
    },
    {"kg 千克 公斤": 1, "g 克": "0.001", "lb lbs pounds 磅": "0.45359237"},
    {"% percent": 1},
    {"pcs pc piece pieces ea each set sets 个 件 只 颗 把 台 支 套 块 根 副": 1},
)
_UNITS = {
    spelling: (quantity, Decimal(size))
    for quantity, sizes in enumerate(_QUANTITIES)
    for spellings, size in sizes.items()
    for spelling in spellings.split()
}
_SIX_FIGURES = Context(prec=6)
_CHINESE = "|".join(sorted((unit for unit in _UNITS if len(unit) > 1 and unit >= "\u4e00"), key=len, reverse=True))
_WORD = re.compile(rf"{_CHINESE}|[a-zμ]+2?")
_ANNOUNCED = re.compile(
    r"(?:\bunits?\s*:|单位\s*[:为]?|\bin |[(\[【/,])\s*([^\s,;()\[\]】。]+)(?=\s*(?:[,;)\]】。]|$))"
)
_ALSO_WORDS = frozenset(("n", "m", "g", "in", "bar", "dan", "tf", "um"))
_LONGEST_TEXT = 500


def is_unit(written: str) -> bool:
    return _spelling(written) in _UNITS


def is_counting_word(written: str) -> bool:
    """A ledger's Unit column often says what its tools are counted in."""
    return conversion(written, ("pcs",)) is not None


@lru_cache(maxsize=1024)
def units_in(text: str) -> tuple[str, ...]:
    """The units that a title or a remark mentions. One that is also a word counts only where it is announced."""
    written = unicodedata.normalize("NFKC", text[:_LONGEST_TEXT])
    lower = "".join(character.lower()[0] for character in written)
    words, found, done = list(_WORD.finditer(lower)), [], 0
    for index, word in enumerate(words):
        ends = (last.end() for last in reversed(words[index : index + 3]))
        end = next((end for end in ends if is_unit(lower[word.start() : end])), 0)
        if word.start() >= done and end:
            unit, done = written[word.start() : end], end
            if unit.lower() in ("in lb", "in lbs"):  # either inch-pounds or “in pounds”
                found += [unit.replace(" ", "·"), unit[3:]]
            elif unit.lower() not in _ALSO_WORDS:
                found.append(re.sub("(?i)^in ", "", unit) if _spelling(unit) == _spelling(unit[3:]) else unit)
    found += [written[slice(*unit.span(1))] for unit in _ANNOUNCED.finditer(lower) if is_unit(unit[1])]
    return tuple(dict.fromkeys([*found, *[written] * (len(written) > 1 and not found and is_unit(written))]))


@lru_cache(maxsize=1024)
def conversion(written: str, ours: Sequence[str]) -> tuple[str, Decimal] | None:
    """Which of our units measures the same quantity, and how many of it make one of the written unit."""
    quantity, size = _measure(written)
    for unit in ours:
        our_quantity, our_size = _measure(unit)
        if our_quantity == quantity:
            return unit, size / our_size
    return None


def is_other_system(factor: Decimal) -> bool:
    """Whether a conversion does more than move the decimal point, as from ft-lb or kgf·m."""
    return factor.normalize().as_tuple().digits != (1,)


def converted(number: Decimal, factor: Decimal) -> Decimal:
    """Exact where the factor is short, as for inches, so that a reading on a limit stays on it."""
    if factor == 1:
        return number
    short = len(factor.normalize().as_tuple().digits) <= 3
    return (number * factor if short else _SIX_FIGURES.multiply(number, factor)).normalize()


def _measure(unit: str) -> tuple[int | str, Decimal]:
    """A unit that is not listed, such as a drawing's HRC, agrees only with itself."""
    return _UNITS.get(spelling := _spelling(unit), (spelling, Decimal(1)))


def _spelling(written: str) -> str:
    text = unicodedata.normalize("NFKC", written).casefold()
    text = re.sub(r"(?<=ft)/(?=lb)|(?<=in)/(?=lb)|(?<=lb)/(?=ft|in)", "", text)  # ft/lb is never a quotient
    return re.sub(r"[\s·⋅•∙・.*×_^()\[\]【】‐‑–—−-]", "", re.sub(r"^\W*(units?|单位)\s*:?|^in (?=\w{2})", "", text))
