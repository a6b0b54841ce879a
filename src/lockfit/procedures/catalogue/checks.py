"""Whether a part's values agree with each other and with its series."""

import math
import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from statistics import median
from typing import NamedTuple

from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part, column_name
from lockfit.procedures.messages import Text

# The other sizes of a part's series, which the physical checks compare it with.

_MOST_TORQUES = 8


class Series:
    def __init__(self, sizes: Iterable[Part]) -> None:
        self._by_bore: dict[float, list[Part]] = {}
        self._torques: dict[object, dict[float, set[tuple[float, float]]]] = {}
        """The sizes that take each torque, by screw."""
        for part in sizes:
            self._by_bore.setdefault(part.d, []).append(part)
            if torque := part.number("Ma_Nm"):
                self._torques.setdefault(part.value("screw").value, {}).setdefault(torque, set()).add((part.d, part.D))
        self._bores = sorted(self._by_bore)

    def nearest(self, part: Part, count: int) -> list[Part]:
        """By the ratio of their bores, and without those of its own size."""
        middle = bisect_left(self._bores, part.d)
        bores = sorted(
            self._bores[max(0, middle - count) : middle + count + 1], key=lambda d: abs(math.log(d / part.d))
        )
        others = (other for d in bores for other in self._by_bore[d] if (other.d, other.D) != (part.d, part.D))
        return list(islice(others, count))

    def other_torques(self, part: Part) -> list[float]:
        """What the other sizes give its screw, unless one of them agrees with it."""
        torques, own = self._torques.get(part.value("screw").value, {}), {(part.d, part.D)}
        if not torques.get(part.number("Ma_Nm") or 0, own) <= own:
            return []
        return sorted(islice((torque for torque, sizes in torques.items() if not sizes <= own), _MOST_TORQUES))


# The physical checks that every row is held to. They only ever warn: a maker's sheet may know better.

# M_a over the cube of the screw's diameter, in N·m/mm³: class 12.9 at its full torque gives 0.078 to 0.087.
_TORQUE_PER_CUBE = (0.035, 0.095)
_STEEL_KG_PER_MM3 = 7.85e-6
_NEIGHBOURS = 6
_RATING_TOLERANCE = 0.06
_MAX_PRESSURE_MPA = 1000
# The column that holds the length in contact with the shaft, where it is not `l`.
_CONTACT_LENGTH = {"EP": "L1", "B": "L2", "BH": "L2", "Z3": "L2", "FE": "L1", "ZJ18": "L"}
_PRESSURES = ("p_shaft_MPa", "p_hub_MPa")


class PartWarning(NamedTuple):
    check: str
    columns: tuple[str, ...]
    """The values that disagree; any one of them may be the wrong one."""
    text: Text


class _Ratio(NamedTuple):
    """A column that follows from others, by a factor that changes little within a series."""

    check: str
    column: str
    basis: Callable[[Part], float | None]
    others: tuple[str, ...]
    tolerance: float
    """How far the factor may stray from that of the neighbouring sizes."""
    possible: tuple[float, float]
    """The factor's range in any design, for a series with no sizes to compare."""


def check_part(part: Part, catalogue: Catalogue) -> list[Text]:
    return [finding.text for finding in findings(part, catalogue)]


def check_parts(parts: Iterable[Part], catalogue: Catalogue) -> Iterator[list[Text]]:
    """`check_part` for each of many, with every series put in order only once."""
    series = cache(lambda type: Series(catalogue.sizes(type)))
    return ([finding.text for finding in _findings(part, series(part.type), catalogue)] for part in parts)


def findings(part: Part, catalogue: Catalogue) -> list[PartWarning]:
    return _findings(part, Series(catalogue.sizes(part.type)), catalogue)


def _findings(part: Part, series: Series, catalogue: Catalogue) -> list[PartWarning]:
    nearest = series.nearest(part, _NEIGHBOURS)
    neighbours = [form for other in nearest for form in catalogue.forms(other) if form.form == part.form]
    return [*_torque(part, series), *_ratings(part), *_pressures(part), *_ratios(part, neighbours)]


def check_torque(screw: str, Ma_Nm: float) -> list[Text]:
    """Whether a screw of this size can be meant to take this torque."""
    diameter = screw_diameter(screw)
    if diameter is None:
        return []
    low, high = (_figure(factor * diameter**3, 2) for factor in _TORQUE_PER_CUBE)
    if low <= Ma_Nm <= high:
        return []
    key = "catalogue.check.torque_low" if Ma_Nm < low else "catalogue.check.torque_high"
    return [Text(key, screw=screw, torque=Ma_Nm, low=low, high=high)]


def screw_diameter(screw: object) -> float | None:
    match = re.match(r"M([0-9]{1,3}(\.[0-9]+)?)", str(screw), re.IGNORECASE)
    return float(match[1]) or None if match else None


def _torque(part: Part, series: Series) -> Iterator[PartWarning]:
    screw, torque = part.value("screw").value, part.number("Ma_Nm")
    if screw is None or torque is None:
        return
    if warnings := check_torque(str(screw), torque):
        yield PartWarning("torque", ("screw", "Ma_Nm"), warnings[0])
    elif usual := series.other_torques(part):
        text = Text("catalogue.check.series_torque", screw=screw, torque=torque, usual=usual)
        yield PartWarning("series_torque", ("screw", "Ma_Nm"), text)


def _ratings(part: Part) -> Iterator[PartWarning]:
    torque, force = part.number("Mt_kNm"), part.number("Ft_kN")
    if not torque or not force:
        return
    expected = force * part.shaft / 2000
    if abs(torque - expected) > _RATING_TOLERANCE * expected:
        slip = next((factor for factor in (1000, 0.001) if 0.8 < torque / expected / factor < 1.25), None)
        key = "catalogue.check.ratings_unit" if slip else "catalogue.check.ratings"
        yield PartWarning(
            "ratings", ("Mt_kNm", "Ft_kN"), Text(key, torque=torque, force=force, expected=_figure(expected))
        )


def _pressures(part: Part) -> Iterator[PartWarning]:
    for column in _PRESSURES:
        pressure = part.number(column)
        if pressure is not None and not 10 <= pressure <= _MAX_PRESSURE_MPA:
            text = Text("catalogue.check.pressure", name=column_name(column), pressure=pressure)
            yield PartWarning("pressure", (column,), text)


def _ratios(part: Part, neighbours: Sequence[Part]) -> Iterator[PartWarning]:
    for ratio in _RATIOS:
        factor = _factor(ratio, part)
        if factor is None:
            continue
        factors = [known for other in neighbours if (known := _factor(ratio, other))]
        names = {"name": column_name(ratio.column), "basis": Text(f"catalogue.check.basis.{ratio.check}")}
        columns, value = (ratio.column, *ratio.others), part.number(ratio.column) or 0
        if len(factors) >= 3:
            usual = median(factors)
            # A shrink disc's rating also depends on its shaft and on the hub's wall.
            tolerance = max(ratio.tolerance, 0.35) if part.family == "shrink_disc" else ratio.tolerance
            if max(factor / usual, usual / factor) > 1 + tolerance:
                expected = _figure(value * usual / factor)
                text = Text("catalogue.check.out_of_series", value=value, expected=expected, **names)
                yield PartWarning(ratio.check, columns, text)
        elif not ratio.possible[0] <= factor <= ratio.possible[1]:
            yield PartWarning(ratio.check, columns, Text("catalogue.check.impossible", value=value, **names))


def _factor(ratio: _Ratio, part: Part) -> float | None:
    value, basis = part.number(ratio.column), ratio.basis(part)
    return value / basis if value and basis else None


def _screw_force(part: Part) -> float | None:
    """n·M_a/d, in kN: what the screws pull with, but for a constant."""
    diameter = screw_diameter(part.value("screw").value)
    return (part.number("screws") or 0) * (part.number("Ma_Nm") or 0) / diameter if diameter else None


def _grip_force(part: Part) -> float | None:
    """p·π·d·l, in kN: F_t over this is the friction."""
    length = part.number(_CONTACT_LENGTH.get(part.type, "l")) or 0
    # ZJ1 is rated at 100 MPa.
    pressure = 100 if part.type == "ZJ1" else part.number("p_shaft_MPa") or 0
    return pressure * math.pi * part.d * length / 1000


def _spread_pressure(part: Part) -> float | None:
    return (part.number("p_shaft_MPa") or 0) * part.d / part.D


def _solid_mass(part: Part) -> float | None:
    return _STEEL_KG_PER_MM3 * math.pi / 4 * (part.D**2 - part.d**2) * (part.number("L") or 0)


def _figure(number: float, digits: int = 3) -> float:
    return float(f"{number:.{digits}g}")


_RATIOS = (
    _Ratio("screws", "Ft_kN", _screw_force, ("screw", "screws", "Ma_Nm"), 0.12, (0.5, 10)),
    _Ratio("grip", "Ft_kN", _grip_force, ("p_shaft_MPa", "l", "L1", "L2"), 0.15, (0.03, 0.3)),
    _Ratio("hub", "p_hub_MPa", _spread_pressure, ("p_shaft_MPa",), 0.12, (0.4, 2.5)),
    _Ratio("mass", "mass_kg", _solid_mass, ("L",), 0.5, (0.2, 6)),
)
