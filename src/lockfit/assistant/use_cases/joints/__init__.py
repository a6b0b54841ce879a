"""Joints in service: their register, what is due, and their next job."""
