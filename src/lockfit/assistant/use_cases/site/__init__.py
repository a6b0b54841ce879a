"""What a site keeps up: its rules, parts, tools and backups."""
