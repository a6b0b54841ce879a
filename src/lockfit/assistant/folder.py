"""Where things lie in the data folder."""

import os
from pathlib import Path
from typing import NamedTuple


class DataFolder(NamedTuple):
    path: Path

    @classmethod
    def default(cls) -> "DataFolder":
        if chosen := os.environ.get("LOCKFIT_HOME"):
            return cls(Path(chosen).expanduser().absolute())
        from platformdirs import user_data_path

        return cls(user_data_path("lockfit", appauthor=False))

    @property
    def logbook(self) -> Path:
        return self.path / "logbook.db"

    @property
    def preferences(self) -> Path:
        return self.path / "preferences.json"

    @property
    def trust_file(self) -> Path:
        return self.path / "root.pem"

    @property
    def keys(self) -> Path:
        return self.path / "keys"

    @property
    def documents(self) -> Path:
        return self.path / "documents"

    @property
    def backups(self) -> Path:
        return self.path / "backups"

    @property
    def crashes(self) -> Path:
        return self.path / "crashes"
