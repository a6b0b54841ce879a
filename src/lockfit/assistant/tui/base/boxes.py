"""Containers that have no border and no scroll bar. Textual paints such a one several times faster if it is told."""

import os

from textual.containers import Horizontal, Vertical

# Textual does not take the colour out of a blank widget.
PAINTS_BLANK = "NO_COLOR" not in os.environ


class Down(Vertical):
    BLANK = PAINTS_BLANK


class Across(Horizontal):
    BLANK = PAINTS_BLANK
