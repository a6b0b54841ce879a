"""Choosing a part (Annex A), and designing the joint round a ZJ1 (Annex C) or a ZJ19 (Annex D.1)."""

from lockfit.procedures.selection.choice import select
from lockfit.procedures.selection.tables import stack_factor

__all__ = ["select", "stack_factor"]
