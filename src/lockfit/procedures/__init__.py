"""What the standard says, as pure code and data: no screen, database, PDF or clock."""
