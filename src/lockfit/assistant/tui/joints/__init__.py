"""Joints in service, and their next job."""
