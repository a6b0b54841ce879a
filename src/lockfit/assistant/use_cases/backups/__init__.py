"""Taking backups, and bringing one back."""
