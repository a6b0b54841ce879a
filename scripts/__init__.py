"""Tools that make the manual's pictures and reference from the real product."""
