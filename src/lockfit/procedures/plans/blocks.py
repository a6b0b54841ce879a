"""Steps that several procedures share."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from lockfit.procedures.catalogue.columns import column_unit
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.course import SLIT_STEP
from lockfit.procedures.job.rework import torque_at
from lockfit.procedures.job.settings import Settings, around
from lockfit.procedures.job.steps import Acknowledge, Choose, Field, Figure, Measure, Option, Pattern, Step, Tighten
from lockfit.procedures.numbers import rounded
from lockfit.procedures.plans.assemblies import at_each_end
from lockfit.procedures.sequence import circular_order, cross_order

GOOD_OR_NOT = (Option("good"), Option("bad", "out"))


def acknowledge(name: str, clause: str = "", **more: Any) -> Acknowledge:
    return Acknowledge(name, f"step.{name}", clause, **more)


def choose(name: str, clause: str, options: tuple[Option, ...], **more: Any) -> Choose:
    return Choose(name, f"step.{name}", clause, options=options, **more)


def measure(name: str, clause: str, *fields: Field, **more: Any) -> Measure:
    return Measure(name, f"step.{name}", clause, fields=fields, **more)


def figures(part: Part, *keys: str) -> tuple[Figure, ...]:
    return tuple(Figure(f"part.name.{key}", part.value(key), column_unit(key)) for key in keys)


def fastener_keys(part: Part) -> tuple[str, ...]:
    return ("nut",) if part.family == "nut" else ("screw", "screws")


def fitting_keys(part: Part) -> tuple[str, ...]:
    """What any job with a torque wrench rests on."""
    return (*size_keys(part), *fastener_keys(part), "Ma_Nm")


def size_keys(part: Part) -> tuple[str, ...]:
    return ("d", "D", "dw") if "dw" in part.values else ("d", "D")


def identify(part: Part, uses: Sequence[str], clause: str = "7.1.1") -> list[Step]:
    """Matches the part in hand, and has every inferred value in use confirmed, before any work."""
    shown = figures(part, *size_keys(part), *fastener_keys(part), *({"Ma_Nm"} & set(uses)))
    steps: list[Step] = [choose("match", clause, (Option("yes"), Option("no", "mismatch")), figures=shown)]
    if inferred := [key for key in uses if part.value(key).status == "inferred"]:
        options = (Option("yes"), Option("no", "mismatch"))
        steps.append(choose("confirm_values", "", options, figures=figures(part, *inferred)))
    return steps


def ask_slit(part: Part, clause: str) -> list[Step]:
    return [choose(SLIT_STEP, clause, (Option("yes"), Option("no")))] if part.family == "screws" else []


def finishing(part: Part, settings: Settings) -> list[Step]:
    axial, radial = Field("axial_runout", "mm", high=0.05), Field("radial_runout", "mm", high=0.002, high_per="radius")
    runout = measure("runout", "", axial, Field("radius", "mm", low=part.shaft / 2), radial, practice=True)
    wanted: list[Step] = [runout] if settings.runout or part.maker == "CAPT" else []
    return [*at_each_end(settings, wanted), acknowledge("protect", "B.4")]


def pressure_up_to(name: str, target: float | None, settings: Settings) -> Field:
    """The hub was sized for the target, so the tolerance lies below it alone."""
    tolerance = rounded((target or 0) * settings.oil_tolerance_percent / 100, 2)
    field = around(Field(name, "MPa", target=target), tolerance, "oil_tolerance_percent", settings)
    return replace(field, high=target)


def turn(name: str, clause: str, count: int, pattern: Pattern = "cross", **more: Any) -> Tighten:
    """Once round a ring of screws. An unknown count, 0, gives a step that a sheet can print but no job can start."""
    order = slit_order = tuple(circular_order(count))
    if pattern == "cross" and count:
        order, slit_order = tuple(cross_order(count)), tuple(cross_order(count, slit=True))
    slit_order = () if slit_order == order else slit_order
    return Tighten(name, f"step.{name}", clause, pattern=pattern, order=order, slit_order=slit_order, **more)


def screw_count(part: Part) -> int:
    return 1 if part.family == "nut" else int(part.number("screws") or 0)


def torque_pass(part: Part, name: str, clause: str, share: float, pattern: Pattern = "cross", **more: Any) -> Tighten:
    """One pass with the torque wrench, at a share of M_a."""
    torque, more = torque_at(part.value("Ma_Nm"), share), {"sets_wrench": True, **more}
    step = turn(name, clause, screw_count(part), "nut" if part.family == "nut" else pattern, torque=torque, **more)
    return replace(step, slit_order=()) if part.family == "hydraulic" else step  # a slit sleeve would hold no oil
