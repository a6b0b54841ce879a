"""The commands that look up, select and design with parts. Each module is loaded apart, to start quickly."""
