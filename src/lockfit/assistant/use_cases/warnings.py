"""What is wrong with this laptop as a whole. Home, signing and the commands say so for as long as it lasts."""

from typing import NamedTuple

from lockfit.assistant.use_cases.keys.people import awaits_new_root
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text


class StandingWarning(NamedTuple):
    name: str
    text: Text

    @property
    def heading(self) -> Text:
        return Text(f"standing.{self.name}.heading")


def standing_warnings(workspace: Workspace) -> list[StandingWarning]:
    return [StandingWarning("root", text) for text in root_warnings(workspace)]


def root_warnings(workspace: Workspace) -> list[Text]:
    return [Text("standing.root.text")] if awaits_new_root(workspace) else []
