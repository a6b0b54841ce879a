"""How each screw of a ring is marked in its picture."""

from typing import NamedTuple

from lockfit.procedures.job.screws import rings, screw_states
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.steps import Tighten


class Screws(NamedTuple):
    size: int
    in_every_pass: frozenset[int]
    """Confirmed or measured in the last round of each, since the screw was last slack."""
    in_any_pass: frozenset[int]
    faulty: frozenset[int]
    """With a finding that was not put right."""
    put_right: frozenset[int]


def screws_by_ring(state: JobState) -> list[tuple[Tighten, Screws]]:
    """Each ring with its first pass. Jacking holes are a ring of their own, shown only if something was found there."""
    found = [(passes[0], _screws(state, passes)) for passes in rings(state.step_tracker).values()]
    return [(step, screws) for step, screws in found if not step.in_jacking_holes or screws.faulty or screws.put_right]


def _screws(state: JobState, passes: list[Tighten]) -> Screws:
    states = screw_states(state.step_tracker, passes)
    every = frozenset(screw for screw, found in states.items() if found.had_every_pass)
    some = frozenset(screw for screw, found in states.items() if found.was_turned)
    faulty = frozenset(screw for screw, found in states.items() if found.faults)
    of_ring = (screws for item in state.findings for step, screws in item.named.items() if step.ring == passes[0].ring)
    return Screws(len(states), every, some, faulty, frozenset[int]().union(*of_ring) - faulty)
