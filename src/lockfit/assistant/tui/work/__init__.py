"""The screens for planned work, and for what is still owed."""
