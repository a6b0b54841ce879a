"""The commands on wrenches and gauges."""
