"""Limits of size (GB/T 1800.2, ISO 286-2) for the tolerance classes that locking assemblies use."""

from typing import NamedTuple

from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.numbers import exact


class _Band(NamedTuple):
    up_to_mm: int
    it6: int
    it7: int
    it8: int
    e: int
    """The fundamental deviation of an E hole, in µm like the grades."""
    g: int


_BANDS = (
    _Band(3, 6, 10, 14, 14, -2),
    _Band(6, 8, 12, 18, 20, -4),
    _Band(10, 9, 15, 22, 25, -5),
    _Band(18, 11, 18, 27, 32, -6),
    _Band(30, 13, 21, 33, 40, -7),
    _Band(50, 16, 25, 39, 50, -9),
    _Band(80, 19, 30, 46, 60, -10),
    _Band(120, 22, 35, 54, 72, -12),
    _Band(180, 25, 40, 63, 85, -14),
    _Band(250, 29, 46, 72, 100, -15),
    _Band(315, 32, 52, 81, 110, -17),
    _Band(400, 36, 57, 89, 125, -18),
    _Band(500, 40, 63, 97, 135, -20),
    _Band(630, 44, 70, 110, 145, -22),
    _Band(800, 50, 80, 125, 160, -24),
    _Band(1000, 56, 90, 140, 170, -26),
    _Band(1250, 66, 105, 165, 195, -28),
)


def limits(nominal: float, fit: str) -> tuple[float, float]:
    """The smallest and largest size in mm, for h6, h8, H7, H8, E8 or g6."""
    band = next((band for band in _BANDS if 0 < nominal <= band.up_to_mm), None)
    if band is None:
        raise LockfitError("job.no_fit_table", size=nominal, largest=_BANDS[-1].up_to_mm)
    low, high = {
        "h6": (-band.it6, 0),
        "h8": (-band.it8, 0),
        "H7": (0, band.it7),
        "H8": (0, band.it8),
        "E8": (band.e, band.e + band.it8),
        "g6": (band.g - band.it6, band.g),
    }[fit]
    return float(exact(nominal) + exact(low) / 1000), float(exact(nominal) + exact(high) / 1000)


def mating_fits(part: Part) -> tuple[str, str]:
    """The shaft's and the bore's class (A.2.1). CAPT gives two for its small E rings; the closer one is used."""
    return ("h6", "H7") if part.maker == "CAPT" and part.type == "E" and part.d <= 38 else ("h8", "H8")


def mating_roughness(part: Part) -> float:
    """The highest Ra of shaft and bore, in µm (A.2.2). CAPT asks for the finer finish throughout."""
    return 1.6 if part.family == "flange" or part.maker == "CAPT" else 3.2
