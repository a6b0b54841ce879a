"""Batches and their units."""
