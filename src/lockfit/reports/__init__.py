"""Finished records to paper, and back."""
