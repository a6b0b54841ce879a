"""What every screen is built from: pages, forms, lists, and the handling of keys."""
