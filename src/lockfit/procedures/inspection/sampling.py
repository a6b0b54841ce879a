"""Sampling by 6.2.2: how many units are drawn, and where a batch stands."""

from collections.abc import Collection, Mapping, Sequence
from typing import Literal, NamedTuple

Result = Literal["uninspected", "open", "passed", "rejected"]
DECIDED: tuple[Result, ...] = ("passed", "rejected")
EVERY_UNIT = 3
"""The round after the two draws."""


class SamplingResult(NamedTuple):
    round: int
    outcome: Literal["open", "conforming", "not_conforming"]
    due: tuple[str, ...] = ()
    """The units whose result the round still needs."""
    to_draw: int = 0
    pool: tuple[str, ...] = ()
    """What `to_draw` units are to be drawn from, before anything else can happen."""


def sample_sizes(batch_size: int) -> tuple[int, int]:
    """The first draw, and the second: twice as many, but no more than remain."""
    first = 1 if batch_size < 10 else 2 if batch_size <= 50 else 3
    return first, min(2 * first, batch_size - first)


def by_sampling(
    serials: Sequence[str], drawn: Mapping[int, Collection[str]], results: Mapping[str, Result]
) -> SamplingResult:
    """`drawn` holds, by round, the units of every draw made for it: where two laptops each drew, both draws count."""
    remaining = list(serials)
    for number, size in enumerate(sample_sizes(len(serials)), 1):
        sample = [serial for serial in remaining if serial in drawn.get(number, ())]
        remaining = [serial for serial in remaining if serial not in sample]
        if missing := min(max(size - len(sample), 0), len(remaining)):
            return SamplingResult(number, "open", to_draw=missing, pool=tuple(remaining))
        standing = _of_round(number, sample, results)
        if sample and standing.outcome != "not_conforming":
            return standing
    return by_every_unit(serials, results)


def by_every_unit(serials: Sequence[str], results: Mapping[str, Result]) -> SamplingResult:
    return _of_round(EVERY_UNIT, serials, results)


def _of_round(number: int, units: Sequence[str], results: Mapping[str, Result]) -> SamplingResult:
    if due := tuple(serial for serial in units if results.get(serial) not in DECIDED):
        return SamplingResult(number, "open", due)
    return SamplingResult(
        number, "conforming" if all(results[serial] == "passed" for serial in units) else "not_conforming"
    )
