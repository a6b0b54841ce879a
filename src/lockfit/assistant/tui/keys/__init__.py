"""People and their keys, from the first launch on."""
