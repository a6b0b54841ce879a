"""Records on their way out of this laptop and into it."""
