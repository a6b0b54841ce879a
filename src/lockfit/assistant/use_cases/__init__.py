"""What the application does. Screens and commands both call these."""
