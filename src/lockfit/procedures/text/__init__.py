"""Text as people type and read it, in English and Chinese."""
