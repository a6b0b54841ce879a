"""Clauses 5 and 6: what a unit must meet, a batch, and what was found."""
