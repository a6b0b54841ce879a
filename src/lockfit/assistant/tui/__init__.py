"""The terminal interface: thin screens over the use cases."""
