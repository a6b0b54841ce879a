"""The application: logbook, use cases, terminal interface and command line."""
