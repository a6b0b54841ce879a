"""Looking up, selecting and designing with parts."""
