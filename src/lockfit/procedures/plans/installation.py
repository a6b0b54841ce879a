"""Installation by Annex B or by a method, and the way to the types that are fitted differently."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.hazards import PUMPING_UP
from lockfit.procedures.job.settings import Settings, gap_around
from lockfit.procedures.job.steps import Figure, Option, Step
from lockfit.procedures.methods.suiting import require_suited
from lockfit.procedures.plans import blocks
from lockfit.procedures.plans.assemblies import for_each_assembly, stacked
from lockfit.procedures.plans.blocks import acknowledge, choose, measure
from lockfit.procedures.plans.hydraulic_installation import HYDRAULIC_VALUES, hydraulic_steps
from lockfit.procedures.plans.passes import passes
from lockfit.procedures.plans.procedure import DocumentKind, Procedure, Steps
from lockfit.procedures.plans.seats import check_seats, clean_and_oil
from lockfit.procedures.plans.shrink_disc import shrink_disc_steps
from lockfit.procedures.plans.site_steps import with_method
from lockfit.procedures.values import Value

_WIDEST_GAP_MM = 11
"""For a flange whose maker gives no X: the largest of Table C.2 in the sizes that CAPT makes."""


def installation(part: Part, settings: Settings) -> Steps:
    if settings.method:
        require_suited(settings.method, part)
    if settings.ends and (part.family == "hydraulic" or stacked(part, settings) > 1):
        raise LockfitError("job.one_end_only")
    extra = {"hydraulic": HYDRAULIC_VALUES, "flange": ("X",) if "X" in part.values else ()}.get(part.family, ())
    uses = (*blocks.fitting_keys(part), *extra)
    fitting = {
        "screws": _with_screws,
        "nut": _with_nut,
        "flange": _with_flange,
        "hydraulic": hydraulic_steps,
        "shrink_disc": shrink_disc_steps,
    }[part.family]
    match, *confirm = blocks.identify(part, uses)
    steps = [
        replace(match, text="step.match_flange") if part.family == "flange" else match,
        *confirm,
        *blocks.ask_slit(part, "B.2.3"),
        *check_seats(part, settings),
        *fitting(part, settings),
        *blocks.finishing(part, settings),
    ]
    if settings.method:
        steps = with_method(steps, settings.method, part)
    return Steps(steps, uses, (PUMPING_UP,) if part.family == "hydraulic" else ())


PROCEDURE = Procedure(
    "installation",
    installation,
    "fit",
    asks=("wrench", "low_wrench", "gauges", "runout", "drawing"),
    leaves={"conforming": "in_service", "deviations": "in_service", "not_conforming": "rejected"},
    disturbs_from=("step.insert", "step.insert_nut", "step.insert_rings", "step.into_hub", "step.disc_mount"),
    document=DocumentKind("installation_certificate", "IC", certifies=True),
    has_sheet=True,
    rank=1,
)


def _with_screws(part: Part, settings: Settings) -> list[Step]:
    form = [acknowledge("form", "4.4.8", figures=(Figure("field.form", Value(part.form)),))] if part.form else []
    putting_in: list[Step] = [acknowledge("insert", "B.2.2"), acknowledge("pretighten", "B.2.2")]
    return [
        *clean_and_oil(settings),
        choose("back_off", "B.1.3", (Option("jacked"), Option("no_holes"))),
        *form,
        acknowledge("position", "B.2.1"),
        *for_each_assembly(part, settings, putting_in, passes(part, settings.method)),
    ]


def _with_nut(part: Part, settings: Settings) -> list[Step]:
    return [
        *clean_and_oil(settings),
        acknowledge("back_off_nut", "B.1.3"),
        acknowledge("position", "B.2.1"),
        *for_each_assembly(part, settings, [acknowledge("insert_nut", "B.2.2")], passes(part, settings.method)),
    ]


def _with_flange(part: Part, settings: Settings) -> list[Step]:
    rings = Figure("field.rings", Value(settings.units, "read", "job_setting"))
    grade = {"bolt_grade"} & set(part.values)
    gap = gap_around("gap_x", part.number("X"), settings)
    # X is the travel left for clamping, so a wider gap does no harm; a flange that bottoms out clamps nothing.
    gap = replace(gap, high=None, doubt_above=2 * (gap.target or _WIDEST_GAP_MM))
    putting_in: list[Step] = [
        acknowledge("insert_rings", "C.1", figures=(rings,)),
        acknowledge("fit_flange", "C.1", figures=blocks.figures(part, "screw", "screws", *grade)),
        measure("gap_x", "C.3.2", gap),
    ]
    tightening = [*passes(part, settings.method), choose("flange_clear", "C.3.2", blocks.GOOD_OR_NOT)]
    return [
        *clean_and_oil(settings),
        acknowledge("position", "B.2.1"),
        *for_each_assembly(part, settings, putting_in, tightening),
    ]
