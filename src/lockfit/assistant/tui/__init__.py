"""The terminal interface: thin screens over the use cases, with a folder or a module for each subject."""

import os

# Some terminals lose what a Chinese input method types under the kitty keyboard protocol. Read as Textual is imported.
os.environ.setdefault("TEXTUAL_DISABLE_KITTY_KEY", "1")
