"""Torque-sequence sheets: a plan's steps as a page to take to the machine and fill in by hand."""
