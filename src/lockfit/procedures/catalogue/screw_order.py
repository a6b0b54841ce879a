"""The order in which a ring of screws is tightened (B.2.3).

Screws are numbered clockwise from 1. A slit lies between the last screw and 1.
"""

import cmath
import math
from functools import cache

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text

MAX_SCREWS = 200
_ODD_IMBALANCE = 1.5


def cross_order(screws: int, slit: bool = False) -> list[int]:
    """The diagonal, crosswise order. With a slit, the two screws beside it come one after the other."""
    if isinstance(screws, bool) or not isinstance(screws, int) or not 1 <= screws <= MAX_SCREWS:
        raise LockfitError("number.not_a_count", field=Text("part.screw_count"), low=1, high=MAX_SCREWS, typed=screws)
    if screws <= 3:
        return [1, 3, 2] if slit and screws == 3 else circular_order(screws)
    if screws % 2 and screws < 12 and not slit:
        return [turn * (screws // 2) % screws + 1 for turn in range(screws)]  # the star that fitters know: 1-3-5-2-4
    return list(_cross_order(screws, bool(slit)))


def circular_order(screws: int) -> list[int]:
    return list(range(1, screws + 1))


@cache
def _cross_order(count: int, slit: bool) -> tuple[int, ...]:
    """Alternates two moves: open the widest untouched arc, then pull the ring back into balance from the far side."""
    direction = [cmath.rect(1, 2 * math.pi * index / count) for index in range(count)]
    clearance = dict.fromkeys(range(count), count)  # untouched screw -> screws to the nearest tightened one
    order: list[int] = []
    pull = 0j

    def take(index: int) -> None:
        nonlocal pull
        order.append(index)
        pull += direction[index]
        del clearance[index]
        for other, apart in clearance.items():
            clearance[other] = min(apart, (other - index) % count, (index - other) % count)

    # Rounding makes ties fall to the lowest number on every platform.
    def imbalance(index: int) -> float:
        return round(abs(pull + direction[index]), 9)

    def rank(index: int) -> tuple[float, ...]:
        if count % 2:  # nothing lies exactly opposite, so every move does a little of both
            return imbalance(index) > _ODD_IMBALANCE, -clearance[index], imbalance(index)
        if len(order) % 2:
            return (imbalance(index),)
        return -clearance[index], round(abs((direction[index] / direction[order[-1]]).real), 9)

    # The two screws beside a slit are flanked by what lies opposite them: 7-14-1-8 of 14, and 7-13-1 of 13.
    for index in ((count - 1) // 2, count - 1, 0) if slit else (0,):
        take(index)
    while clearance:
        take(min(clearance, key=rank))
    return tuple(index + 1 for index in order)
