"""A joint that is fitted otherwise than its table assumes: its ratings, and the warnings."""

import math
import re
from decimal import ROUND_DOWN
from typing import NamedTuple, cast

from lockfit.procedures.catalogue.fits import limits, mating_fits
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.plan import Plan
from lockfit.procedures.job.steps import fields_of
from lockfit.procedures.messages import Text
from lockfit.procedures.methods.method import Method, rating_share
from lockfit.procedures.methods.wording import share_text
from lockfit.procedures.quantities.numbers import exact, rounded, show_number
from lockfit.procedures.quantities.values import Value
from lockfit.procedures.selection.drums import DRUM_TYPES, largest_drum_moment, share_beside_bending
from lockfit.procedures.selection.loads import carries, torque_with_bending
from lockfit.procedures.selection.ratings import require_pressure
from lockfit.procedures.selection.side_loads import BENDING_SHARE
from lockfit.procedures.selection.tables import stack_factor
from lockfit.procedures.selection.working import NoFit
from lockfit.procedures.text.typed import folded

# What a joint carries when it is not fitted as its table assumes: with another torque, or by a method.

LISTED_TORQUE = "Ma_listed_Nm"
"""Among a part's values: its M_a, where a job has put another in its place."""
LEAST_TORQUE_SHARE = 0.6
"""Makers scale the ratings with the torque down to this share of it."""


class Rating(NamedTuple):
    listed: Value
    carried: float | None
    """None where no rule gives it."""
    why: tuple[Text, ...] = ()
    """For any difference between the two."""


def with_torque(part: Part, torque: Value) -> Part:
    listed = part.values.get(LISTED_TORQUE) or part.value("Ma_Nm")
    return part.with_values({"Ma_Nm": torque, **({LISTED_TORQUE: listed} if listed.number else {})})


def torque_share(part: Part) -> float:
    """Of the listed M_a."""
    listed, used = part.number(LISTED_TORQUE), part.number("Ma_Nm")
    return used / listed if listed and used else 1


def carried_share(part: Part, method: Method | None) -> float | None:
    """Of the listed ratings, for the torque and the method together. None where no rule gives it."""
    by_torque = min(torque_share(part), 1)
    if by_torque < (1 if part.family in ("flange", "hydraulic") else LEAST_TORQUE_SHARE - 1e-9):
        return None
    return by_torque * rating_share(method, part)


def ratings(plan: Plan) -> dict[str, Rating]:
    """By column. Under a flange or oil the design gives it. With other screws than its own, a table's does not hold."""
    part = plan.part
    keys = ["joint_Mt_kNm"]
    if part.family not in ("flange", "hydraulic"):
        rested_on = (LISTED_TORQUE if key == "Ma_Nm" and LISTED_TORQUE in part.values else key for key in plan.uses)
        departs = any(part.value(key).status == "entered" for key in rested_on)
        keys += [key for key in ("Mt_kNm", "Ft_kN") if part.value(key).status == "entered" or not departs]
    return {key: _rating(plan, part.value(key)) for key in keys if part.number(key)}


def _rating(plan: Plan, listed: Value) -> Rating:
    by_torque, by_method = torque_share(plan.part), rating_share(plan.settings.method, plan.part)
    share = carried_share(plan.part, plan.settings.method)
    if share is None:
        return Rating(listed, None, (Text("rating.not_known", share=share_text(by_torque)),))
    shares = {"by_torque": by_torque, "by_method": by_method}
    why = tuple(Text(f"rating.{name}", share=share_text(share)) for name, share in shares.items() if share < 1)
    return Rating(listed, _three_figures((listed.number or 0) * share) if why else listed.number, why)


def _three_figures(number: float) -> float:
    """Rounded down, to the safe side."""
    figure = exact(f"{number:.12g}")
    return float(figure.quantize(exact(10) ** (figure.adjusted() - 2), ROUND_DOWN))


# What a technician should hear before fitting a joint otherwise than its table assumes.

_SLIPPERY = re.compile(
    r"mos2|moly|anti.?seize|never.?seez|graphite|ptfe|teflon|silicone|钼|石墨|防卡|抗咬合|四氟|硅[油脂]"
)
_SAID_TO_BE_ABSENT = re.compile(r"\b(no|non|without|free)\b|不含|无")


def departure_warnings(plan: Plan) -> list[Text]:
    return [*_of_lubricant(plan), *_of_clearance(plan), *(_of_rating(plan) or _of_pressure(plan.part))]


def _of_lubricant(plan: Plan) -> list[Text]:
    figures = (figure for step in plan.steps for figure in step.figures if figure.name == "field.lubricant")
    name = next((str(figure.value.value) for figure in figures), "")
    if plan.settings.lubricant and not name:
        return [Text("rating.lubricant_unused", name=plan.settings.lubricant)]
    slippery = _SLIPPERY.search(folded(name)) and not _SAID_TO_BE_ABSENT.search(folded(name))
    return [Text("rating.slippery", name=name)] if slippery else []


def _of_clearance(plan: Plan) -> list[Text]:
    """The rings must close the clearance before they press, so more of it leaves less grip."""
    part, fields = plan.part, {field.name: field for step in plan.steps for field in fields_of(step)}
    shaft, bore = fields.get("shaft"), fields.get("bore")
    if not (shaft and shaft.low and bore and bore.high and (shaft.basis or bore.basis)):
        return []
    (shaft_fit, bore_fit), hole = mating_fits(part), part.shaft if part.family == "shrink_disc" else part.D
    usual = limits(hole, bore_fit)[1] - limits(part.shaft, shaft_fit)[0]
    extra = rounded(bore.high - shaft.low - usual, 3)
    return [Text("rating.looser", extra=extra, shaft=shaft_fit, bore=bore_fit)] if extra > 0 else []


def _of_rating(plan: Plan) -> list[Text]:
    part, rated = plan.part, ratings(plan)
    rating = rated.get("joint_Mt_kNm") or rated.get("Mt_kNm")
    if rating is None or not rating.why:
        return []
    if rating.carried is None:
        return list(rating.why)
    units = plan.settings.units
    factor = 1 if "joint_Mt_kNm" in rated else stack_factor(part, units)
    carried = rating.carried * (factor or 1)
    load = math.hypot(part.number("load_kNm") or 0, (part.number("load_kN") or 0) * part.shaft / 2000)
    bending = part.number("load_bending_kNm")
    if not bending:
        return _if_short("rating.below_the_load", carried, load)
    moment, left = _when_bent(part, rated.get("Mt_kNm") or rating, carried, bending)
    return [
        *_if_short("rating.below_the_bending", moment, bending),
        *_if_short("rating.below_the_load_when_bent", left, load, bending=show_number(bending, 3)),
    ]


def _when_bent(part: Part, one_unit: Rating, carried: float, bending: float) -> tuple[float, float]:
    """The largest moment, and the torque that is left beside `bending`, by the rules of the selection."""
    listed, reduced = cast(float, one_unit.listed.number), one_unit.carried or carried
    if part.type not in DRUM_TYPES:
        return BENDING_SHARE * reduced, math.sqrt(max(0, carried**2 - torque_with_bending(0, bending) ** 2))
    moment = largest_drum_moment(_as_listed(part), listed) * reduced / listed
    return moment, carried * share_beside_bending(bending, reduced)


def _of_pressure(part: Part) -> list[Text]:
    """A reduced torque lowers the pressures, of which a radial force and a bending moment take a part."""
    radial, bending = part.number("load_radial_kN") or 0, part.number("load_bending_kNm") or 0
    if (radial or bending) and torque_share(part) < 1 and carried_share(part, None):
        try:
            require_pressure(_as_listed(part), torque_share(part), radial, bending)
        except NoFit as refusal:
            return [Text("rating.too_little_pressure", reason=refusal.text)]
    return []


def _as_listed(part: Part) -> Part:
    listed = part.values.get(LISTED_TORQUE)
    return part.with_values({"Ma_Nm": listed}) if listed else part


def _if_short(key: str, carried: float, load: float, **more: str) -> list[Text]:
    figures = {"carried": show_number(carried, 3), "load": show_number(load, 3)}
    return [] if carries(carried, load) else [Text(key, **figures, **more)]
