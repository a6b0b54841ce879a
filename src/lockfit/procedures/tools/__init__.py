"""Wrenches and gauges: their dials, and how their bytes become readings. Nothing here opens a port."""
