"""A module per screen, in a folder per subject."""
