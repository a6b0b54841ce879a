"""What the key guard is told, and what it answers."""

from enum import Enum, auto
from typing import NamedTuple


class Role(Enum):
    """What a key would do on the page in front."""

    TYPING = auto()
    """Edits a field, or moves to the next one."""
    COMMAND = auto()
    WORK = auto()
    """A command that records work, so that holding its key must not repeat it."""
    STRAY = auto()
    """A character that means nothing here, which is how most lines begin."""


class Press(NamedTuple):
    key: str
    character: str
    """Empty for the keys that no text holds, such as F4, Esc and Page Down."""
    time: float


class Pass(NamedTuple):
    press: Press
    begins_typing: bool = False


class Refuse(NamedTuple):
    reason: str
    """The name of a message under `ui.ignored`."""


class DeviceLine(NamedTuple):
    text: str
    in_fields: bool
    """Its characters have gone into text fields, since the last `Pass` that began typing."""
    otherwise: Pass | Refuse | None
    """What is to happen if nothing takes the line."""


Outcome = Pass | Refuse | DeviceLine
