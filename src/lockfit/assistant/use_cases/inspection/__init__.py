"""Inspecting batches and their units, and what a serial's past means for its installation."""
