"""What a site sets for all its laptops: its rules and its logo."""
