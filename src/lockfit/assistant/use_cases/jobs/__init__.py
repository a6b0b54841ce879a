"""Starting a job, and working through it."""
