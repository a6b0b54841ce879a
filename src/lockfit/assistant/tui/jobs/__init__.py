"""Starting a job, finding one, and its record. The screen that guides a job is in `guide/`."""
