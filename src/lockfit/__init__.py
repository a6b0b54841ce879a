"""Lockfit: an offline installation and maintenance assistant for locking assemblies (GB/T 28701-2012)."""

__version__ = "0.1.0"
