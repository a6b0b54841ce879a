"""How a job can end."""

from typing import Literal, get_args

Outcome = Literal["open", "conforming", "deviations", "not_conforming", "abandoned", "stuck", "cut_out", "incomplete"]
"""`incomplete` is an inspection or a check in which something could not be done."""
OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
ACCEPTED: tuple[Outcome, ...] = ("conforming", "deviations")
FAILURES = ("failed", "rejected", "stuck")
"""The statuses in which a job that went wrong leaves its joint."""
