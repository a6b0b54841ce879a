"""People, their keys, and the organisation's root."""
