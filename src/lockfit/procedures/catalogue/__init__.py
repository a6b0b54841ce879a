"""The sizes of the standard and of the CAPT catalogue, and a site's own."""
