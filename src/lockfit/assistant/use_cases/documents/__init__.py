"""Signed documents: issuing, finding, verifying and handing them over."""
