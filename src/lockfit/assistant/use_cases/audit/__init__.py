"""The audit: is the logbook still what was written? `run.audit` is the way in."""
