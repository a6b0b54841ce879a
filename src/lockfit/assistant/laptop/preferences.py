"""What this laptop remembers between launches. None of it is a record."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass

from lockfit.assistant.laptop.data_folder import DataFolder
from lockfit.assistant.laptop.files import write_file
from lockfit.procedures.messages import LANGUAGES, STORED_LANGUAGES

FORMAT = 1
CHOICES = {
    "language": LANGUAGES,
    "theme": ("night", "daylight"),
    "document_language": ("screen", *STORED_LANGUAGES, "both"),
    "paper": ("A4", "Letter"),
    "second_torque_unit": ("none", "lbf·ft", "kgf·m"),
}


@dataclass
class Preferences:
    language: str = ""
    """Empty until chosen: the locale decides."""
    theme: str = "night"
    document_language: str = "screen"
    paper: str = "A4"
    second_torque_unit: str = "none"
    person: str = ""
    """The id of whoever is at the laptop."""

    @classmethod
    def load(cls, folder: DataFolder) -> "Preferences":
        """A missing or damaged file gives the defaults: it must never stand between a fitter and the logbook."""
        preferences = cls()
        with suppress(OSError, ValueError, AttributeError):
            for name, value in json.loads(folder.preferences.read_text(encoding="utf-8-sig")).items():
                if name in vars(preferences) and isinstance(value, str) and value in CHOICES.get(name, (value,)):
                    setattr(preferences, name, value)
        return preferences

    def save(self, folder: DataFolder) -> None:
        stored = json.dumps({"format": FORMAT, **asdict(self)}, ensure_ascii=False, indent=1)
        write_file(folder.preferences, stored.encode())
