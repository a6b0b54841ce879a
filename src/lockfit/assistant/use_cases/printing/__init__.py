"""What is printed but not signed: sheets, labels and calculations."""
