"""The screen that walks a technician through any job, with a panel for each kind of step."""
