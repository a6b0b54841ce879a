"""Two themes. Neither carries meaning by colour alone."""

from textual.theme import Theme

NIGHT = Theme(
    name="night",
    dark=True,
    primary="#ffc933",
    accent="#ffc933",
    foreground="#f2f2f2",
    background="#101418",
    surface="#252c34",
    panel="#37414c",
    success="#5fdc8b",
    warning="#ffc933",
    error="#ff7b72",
)

# Black on white, and colours dark enough to hold 7:1 against it, for a screen in the sun.
DAYLIGHT = Theme(
    name="daylight",
    dark=False,
    primary="#00268f",
    accent="#00268f",
    foreground="#000000",
    background="#ffffff",
    surface="#e4e4e4",
    panel="#cccccc",
    success="#00591f",
    warning="#6b3a00",
    error="#a30000",
)
