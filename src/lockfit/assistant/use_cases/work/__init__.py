"""Planned work, and what is still owed on each joint."""
