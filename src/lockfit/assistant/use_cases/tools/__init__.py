"""Wrenches and gauges: their register, and their links to this laptop."""
