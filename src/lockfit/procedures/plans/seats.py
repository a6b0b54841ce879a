"""The seats of shaft and bore: their size and finish (B.1.1), and their cleaning and oiling (B.1.2)."""

from dataclasses import replace

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.fits import fit_name, limits, mating_fits, mating_roughness
from lockfit.procedures.job.settings import Settings
from lockfit.procedures.job.steps import Basis, Field, Figure, Option, Step
from lockfit.procedures.plans.assemblies import at_each_end
from lockfit.procedures.plans.blocks import GOOD_OR_NOT, acknowledge, choose, measure
from lockfit.procedures.values import Value


def check_seats(part: Part, settings: Settings) -> list[Step]:
    """The drawing's fit comes before the method's, and that before the usual one."""
    method, (shaft_fit, bore_fit) = settings.method, mating_fits(part)
    shaft: dict[Basis, str] = {
        "drawing": settings.shaft_fit,
        "method": method.shaft_fit if method else "",
        "": shaft_fit,
    }
    bore: dict[Basis, str] = {"drawing": settings.bore_fit, "method": method.bore_fit if method else "", "": bore_fit}
    is_disc = part.family == "shrink_disc"  # whose hub sits directly on the shaft
    steps = [
        _diameter("shaft", part.shaft, shaft),
        _diameter("bore", part.shaft if is_disc else part.D, bore),
        *([_diameter("disc_seat", part.d, {"": "h8"})] if is_disc else []),
        *_roughness(part, method.roughness if method else None),
    ]
    return at_each_end(settings, steps)


def clean_and_oil(settings: Settings) -> list[Step]:
    method = settings.method
    if method and method.lubrication == "dry":
        return [acknowledge("clean", "B.1.2"), acknowledge("dry", by_method=True)]
    lubricant = settings.lubricant or (method.lubricant if method else "")
    named = (Figure("field.lubricant", Value(lubricant, "read", "job_setting")),) if lubricant else ()
    return [acknowledge("clean", "B.1.2"), acknowledge("oil", "B.1.2", figures=named)]


def _diameter(name: str, nominal: float, fits: dict[Basis, str]) -> Step:
    basis, fit = next((basis, fit) for basis, fit in fits.items() if fit)
    first = Field(name, "mm", *limits(nominal, fit), fit=fit_name(nominal, fit), basis=basis)
    second = replace(first, name=f"{name}_2", optional=True)
    return measure(name, "B.1.1" if basis else "B.1.1, A.2.1", first, second)


def _roughness(part: Part, by_method: float | None) -> list[Step]:
    highest, clause = by_method or mating_roughness(part), "B.1.1" if by_method else "B.1.1, A.2.2"
    limit = Figure("field.roughness_limit", Value(highest, "read", "by_method" if by_method else ""), "µm")
    readings = (Field(f"{seat}_Ra", "µm", high=highest) for seat in ("shaft", "bore"))
    options = (*GOOD_OR_NOT, Option("measured"))
    return [
        choose("roughness", clause, options, figures=(limit,), by_method=bool(by_method)),
        measure("measured_ra", clause, *readings, when=("roughness", "measured"), by_method=bool(by_method)),
    ]
