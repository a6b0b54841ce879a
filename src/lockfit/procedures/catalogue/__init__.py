"""The sizes of the standard, of CAPT and of a site, with their fits and the order of their screws."""
