"""The forms that come before a job. The job itself runs in `tui/job/`."""
