"""What is wrong with this laptop as a whole. Home, signing and the commands say so for as long as it lasts."""

from typing import NamedTuple

from lockfit.assistant.laptop.synced_folders import conflict_copies, synced_folder_around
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
    folder, found = workspace.folder, [StandingWarning("root", text) for text in root_warnings(workspace)]
    if copies := [path.name for path in conflict_copies(folder)]:
        found.append(StandingWarning("copy", Text("standing.copy.text", names=copies, path=folder.path)))
    if synced := synced_folder_around(folder):
        found.append(StandingWarning("synced", Text("standing.synced.text", synced=synced, path=folder.path)))
    return found


def root_warnings(workspace: Workspace) -> list[Text]:
    return [Text("standing.root.text")] if awaits_new_root(workspace) else []
