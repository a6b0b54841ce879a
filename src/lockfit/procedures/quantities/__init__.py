"""Numbers, their units, and where they came from."""
