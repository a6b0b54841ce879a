"""Limits of size (GB/T 1800.2, ISO 286-2).

A fit is a class (`k6`), two deviations (`+0.025/+0.003`) or two sizes (`100.003–100.025`). The first two may have the
nominal size in front, as a drawing does: `100 k6`.
"""

import re
from decimal import Decimal
from functools import cache
from pathlib import Path

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text
from lockfit.procedures.quantities.numbers import exact
from lockfit.procedures.quantities.values import read_rows
from lockfit.procedures.text.typed import normal_width

_SHAFTS = ("e", "f", "g", "h", "js", "j", "k", "m", "n")
_HOLES = ("E", "F", "G", "H", "JS", "J", "K")
_GRADES = {"j": range(5, 8), "J": range(6, 9), "K": range(5, 9)}
_USUAL_GRADES = range(5, 12)
_WIDEST_DEVIATION_MM = 1

_NUMBER = r"[0-9]{1,4}(?:\.[0-9]{1,4})?"
_CLASS = re.compile(rf"(?:(?P<size>{_NUMBER}) ?)?(?P<letter>[A-Za-z]{{1,2}}) ?(?P<grade>[0-9]{{1,2}})")
_DEVIATIONS = re.compile(
    rf"(?:(?P<size>{_NUMBER})(?: |(?=[-+])))?(?P<one>[-+]{_NUMBER}|0) ?[/ ] ?(?P<other>[-+]{_NUMBER}|0)"
)
_SIZES = re.compile(rf"(?P<one>{_NUMBER}) ?(?:[-–/~至]|\.\.\.?|to) ?(?P<other>{_NUMBER})")
_Band = dict[str, int]


def parse_fit(typed: str, field: Text | str, *, hole: bool) -> str:
    """In the one spelling that `limits` takes."""
    text = " ".join(normal_width(typed).replace("−", "-").replace(",", ".").replace("。", ".").split())
    text = re.sub(rf"± ?({_NUMBER})", r"+\1/-\1", text.lstrip("Øø⌀Φφ∅ ").removesuffix("mm").strip())
    if found := _CLASS.fullmatch(text):
        return _with_size(found, _class(found["letter"], int(found["grade"]), field, hole=hole))
    if found := _DEVIATIONS.fullmatch(text.replace("–", "-")):
        low, high = sorted((found["one"], found["other"]), key=Decimal)
        if max(abs(exact(low)), abs(exact(high))) > _WIDEST_DEVIATION_MM:
            raise LockfitError("fit.not_in_mm", field=field, typed=text)
        if exact(low) < exact(high):
            return _with_size(found, f"{high}/{low}")
    elif found := _SIZES.fullmatch(text):
        low, high = sorted((found["one"], found["other"]), key=Decimal)
        if _WIDEST_DEVIATION_MM < exact(low) < exact(high) <= exact(low) + _WIDEST_DEVIATION_MM:
            return f"{low}–{high}"
    raise LockfitError("fit.unreadable", field=field, typed=typed.strip()[:40], example="H7" if hole else "k6")


def limits(nominal: float, fit: str) -> tuple[float, float]:
    """The smallest and largest size in mm. Refuses a fit that was written for another diameter."""
    low, high = _deviations(nominal, fit)
    return float(exact(nominal) + low), float(exact(nominal) + high)


def fit_name(nominal: float, fit: str) -> str:
    """What to print beside the limits: the class, or else the deviations."""
    if found := _CLASS.fullmatch(fit):
        return found["letter"] + found["grade"]
    return "/".join(f"{end.normalize():+f}" if end else "0" for end in reversed(_deviations(nominal, fit)))


def mating_fits(part: Part) -> tuple[str, str]:
    """The shaft's and the bore's class (A.2.1). CAPT gives two for its small E rings; the closer one is used."""
    return ("h6", "H7") if part.maker == "CAPT" and part.type == "E" and part.d <= 38 else ("h8", "H8")


def mating_roughness(part: Part) -> float:
    """The highest Ra of shaft and bore, in µm (A.2.2). CAPT asks for the finer finish throughout."""
    return 1.6 if part.family == "flange" or part.maker == "CAPT" else 3.2


def _with_size(found: re.Match[str], fit: str) -> str:
    return f"{found['size']} {fit}" if found["size"] else fit


def _class(letter: str, grade: int, field: Text | str, *, hole: bool) -> str:
    letter = "JS" if letter == "Js" else letter
    if letter.islower() == hole:  # most often the shaft's and the bore's were swapped
        raise LockfitError("fit.of_a_shaft" if hole else "fit.of_a_hole", field=field, typed=f"{letter}{grade}")
    known = _HOLES if hole else _SHAFTS
    if letter not in known:
        raise LockfitError("fit.unknown_letter", field=field, typed=f"{letter}{grade}", known=known)
    if grade not in (grades := _GRADES.get(letter, _USUAL_GRADES)):
        raise LockfitError("fit.unknown_grade", field=field, letter=letter, low=grades[0], high=grades[-1])
    return f"{letter}{grade}"


def _deviations(nominal: float, fit: str) -> tuple[Decimal, Decimal]:
    found = _CLASS.fullmatch(fit) or _DEVIATIONS.fullmatch(fit)
    if found is None:
        low, high = (exact(size) - exact(nominal) for size in fit.split("–"))
    elif found.re is _DEVIATIONS:
        low, high = exact(found["other"]), exact(found["one"])
    else:
        low, high = (end / 1000 for end in _of_class(nominal, found["letter"], int(found["grade"])))
    names_another = found and found["size"] and exact(found["size"]) != exact(nominal)
    if names_another or max(abs(low), abs(high)) > _WIDEST_DEVIATION_MM:
        raise LockfitError("fit.other_size", fit=fit, size=nominal)
    return low, high


def _of_class(nominal: float, letter: str, grade: int) -> tuple[Decimal, Decimal]:
    """In µm."""
    band = next((band for band in _bands() if 0 < nominal <= band["up_to_mm"]), None)
    if band is None:
        raise LockfitError("job.no_fit_table", size=nominal, largest=_bands()[-1]["up_to_mm"])
    if letter in ("j", "J") and "j6" not in band:
        raise LockfitError("fit.not_defined", fit=f"{letter}{grade}", size=nominal)
    width = Decimal(band[f"IT{grade}"])
    low = _lower_deviation(band, letter, grade, width)
    return low, low + width


def _lower_deviation(band: _Band, letter: str, grade: int, width: Decimal) -> Decimal:
    match letter:
        case "js" | "JS":
            return -width / 2
        case "e" | "f" | "g" | "h":
            return band.get(letter, 0) - width
        case "E" | "F" | "G" | "H":
            return Decimal(-band.get(letter.lower(), 0))
        case "j":
            return Decimal(band[f"j{max(grade, 6)}"])
        case "J":
            return band[f"J{grade}"] - width
        case "K":  # from 3 to 500 mm, where k is not 0, it mirrors the k of the next finer grade
            return Decimal(-band["k"] - band[f"IT{grade - 1}"]) if band["k"] else -width
    return Decimal(0 if letter == "k" and grade > 7 else band[letter])


@cache
def _bands() -> list[_Band]:
    rows = read_rows(Path(__file__).parent / "data" / "iso-286.csv")
    return [{column: int(cell.number or 0) for column, cell in row.items()} for row in rows]
