"""Signing, countersigning and verifying documents."""
