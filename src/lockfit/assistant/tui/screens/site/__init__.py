"""The site's menu, and what it leads to."""
