"""Removal: by B.3, and by D.2.2 for a hydraulic unit."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.steps import Option, Plan, Settings, Step
from lockfit.procedures.plans import blocks
from lockfit.procedures.plans.blocks import acknowledge, around, choose, figures, measure, turn
from lockfit.procedures.plans.shrink_disc import shrink_disc_release

_SAFETY_GAP_MM = 2.0


def removal(part: Part, settings: Settings) -> Plan:
    uses = blocks.fastener_keys(part)
    clause = {"hydraulic": "D.2.2.4", "shrink_disc": ""}.get(part.family, "B.3.2")
    freed = ("released", "yes")
    steps = [
        acknowledge("isolate", practice=True),
        acknowledge("support", practice=True),
        *blocks.identify(part, uses),
        *blocks.ask_slit(part, "B.3.2"),
        *blocks.for_each_unit(_releasing(part, settings), 1 if part.family == "flange" else settings.units),
        choose("released", clause, (Option("yes"), Option("stuck", "stuck")), practice=not clause),
        acknowledge("secure", practice=True, when=("released", "stuck")),
        choose("condition", "", tuple(map(Option, ("sound", "worn", "corroded", "damaged"))), when=freed),
        choose("reuse", "", (Option("yes"), Option("no"), Option("undecided")), when=freed),
    ]
    return Plan("removal", part, settings, tuple(steps), uses)


def _releasing(part: Part, settings: Settings) -> list[Step]:
    loosen = turn("loosen", "B.3.1", blocks.screw_count(part))
    match part.family:
        case "hydraulic":
            return _with_oil(part, settings)
        case "shrink_disc":
            return shrink_disc_release(part)
        case "nut":
            return [acknowledge("loosen_nut", "B.3.1"), acknowledge("tap_free", "B.3.2")]
        case "flange":
            return [loosen, acknowledge("flange_off", "C.1"), acknowledge("tap_free", "B.3.2")]
    if settings.jacking_holes == 0:
        return [loosen, acknowledge("tap_free", "B.3.2")]
    jack = turn("jack", "B.3.2", settings.jacking_holes or 0, repeats=True)
    if settings.jacking_holes is None:
        jack = replace(jack, kind="acknowledge", repeats=False)  # holes not counted: no ring can be drawn
    return [loosen, acknowledge("move_screws", "B.3.1"), jack]


def _with_oil(part: Part, settings: Settings) -> list[Step]:
    # The standard gives no pressure for removal. The joint's own installation is the only guide, and only a reference.
    reference = figures(part, "installed_oil_MPa") if "installed_oil_MPa" in part.values else ()
    gap = around("gap_s", "mm", _SAFETY_GAP_MM, settings.gap_tolerance_mm)
    return [
        measure("gap_s", "D.2.2.1", gap, drawing="gap_s"),
        acknowledge("reconnect_pump", "D.2.2.2"),
        acknowledge("danger_zone", "D.2.2.2", danger=True),
        acknowledge("pump_apart", "D.2.2.2", figures=reference, drawing="gap_s"),
        acknowledge("back_off_5", "D.2.2.3"),
        acknowledge("stop_pump", practice=True),
        acknowledge("jack_inner_ring", "D.2.2.4"),
    ]
