"""A job in words. The screens, the commands and every document share them, and so cannot disagree."""
