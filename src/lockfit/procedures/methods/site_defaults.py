"""Lockfit's own figures for what the standard leaves to a site. Settings, plans and summaries share them."""

GAP_TOLERANCE_MM = 0.1
OIL_TOLERANCE_PERCENT = 5.0
TORQUE_TOLERANCE_PERCENT = 4.0
"""These three are part of the stored format: a plan that lacks a tolerance has this one."""
MOST_RETORQUE_HOURS = 8760
