"""Removal: by B.3, by D.2.2 for a hydraulic unit, and by the maker's catalogue for CAPT's B and BH."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.job.hazards import PUMPING_APART
from lockfit.procedures.job.rework import releasing_a_disc, releasing_with_oil
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.steps import Option, Pattern, Step
from lockfit.procedures.plans import blocks
from lockfit.procedures.plans.blocks import acknowledge, choose, for_each_assembly, turn
from lockfit.procedures.plans.procedure import DocumentKind, Procedure, Steps


def removal(part: Part, settings: Settings) -> Steps:
    uses = blocks.fastener_keys(part)
    releasing: list[Step] = [replace(step, releases=True) for step in _releasing(part, settings)]
    steps = [
        acknowledge("isolate", practice=True),
        acknowledge("support", practice=True),
        *blocks.identify(part, uses),
        *blocks.ask_slit(part, "B.3.2"),
        *for_each_assembly(part, settings, releasing),
        *_ending("D.2.2.4" if part.family == "hydraulic" else "B.3.2"),
    ]
    return Steps(steps, uses, (PUMPING_APART,) if part.family == "hydraulic" else ())


PROCEDURE = Procedure(
    "removal",
    removal,
    "remove",
    asks=("jacking_holes",),
    leaves={
        "conforming": "removed",
        "deviations": "removed",
        "cut_out": "removed",
        "stuck": "stuck",
        "not_conforming": "stuck",
    },
    disturbs_from=("step.loosen", "step.loosen_nut", "step.gap_s", "step.disc_loosen"),
    document=DocumentKind("removal_record", "RR"),
    has_sheet=True,
    rank=3,
)


def _ending(clause: str) -> list[Step]:
    stuck, whole = ("released", "stuck"), ("stuck_end", "", "freed")
    reasons = tuple(map(Option, ("screws", "cones", "threads", "access", "unknown")))
    ends = (Option("left", "stuck"), Option("freed"), Option("cut_out", "cut_out"))
    return [
        choose("released", clause, _options("yes", "stuck"), vital=True),
        choose("stuck_why", "", reasons, practice=True, when=stuck),
        choose("stuck_end", "", ends, practice=True, when=stuck),
        acknowledge("secure", practice=True, when=("stuck_end", "left")),
        choose("seats", "", _options("sound", "damaged"), practice=True, when=("stuck_end", "cut_out")),
        choose("condition", "", _options("sound", "worn", "corroded", "damaged"), when=whole),
        choose("reuse", "", _options("yes", "no", "undecided"), when=whole),
    ]


def _options(*keys: str) -> tuple[Option, ...]:
    return tuple(map(Option, keys))


def _releasing(part: Part, settings: Settings) -> list[Step]:
    loosen = turn("loosen", "B.3.1", blocks.screw_count(part))
    match part.family:
        case "hydraulic":
            return [*releasing_with_oil(part, settings), acknowledge("jack_inner_ring", "D.2.2.4")]
        case "shrink_disc":
            return releasing_a_disc(blocks.screw_count(part))
        case "nut":
            return [acknowledge("loosen_nut", "B.3.1"), acknowledge("tap_free", "B.3.2")]
        case "flange":
            return [loosen, acknowledge("flange_off", "C.1"), acknowledge("tap_free", "B.3.2")]
    if settings.jacking_holes == 0:
        return [loosen, acknowledge("tap_free", "B.3.2")]
    if part.maker == "CAPT" and part.type in ("B", "BH"):
        return [
            loosen,
            acknowledge("screws_out", practice=True),
            _jack("jack_in_turn", "", settings.jacking_holes, "circle"),
            acknowledge("pull_cone", practice=True),
        ]
    return [loosen, acknowledge("move_screws", "B.3.1"), _jack("jack", "B.3.2", settings.jacking_holes, "cross")]


def _jack(name: str, clause: str, holes: int | None, pattern: Pattern) -> Step:
    if holes is None:  # not counted, so no ring can be drawn
        return acknowledge(name, clause, practice=not clause)
    return turn(name, clause, holes, pattern, repeats=True, practice=not clause)
