"""What is printed but not signed."""
