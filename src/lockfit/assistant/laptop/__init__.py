"""The laptop that Lockfit runs on: its clock, console, files, data folder and preferences."""
