"""The commands for what is printed but not signed."""
