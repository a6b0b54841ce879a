"""Picking a photo by walking through folders."""

from pathlib import Path

from lockfit.assistant.tui.base.lists import ListPage
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.use_cases.photos.camera import Shot, listing
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import folded


class PhotoPicker(ListPage[Shot | Path]):
    """Closes with a photo's path, or with the folder's if the camera saves there."""

    columns = (Column(Text("photo.column.name")), Column(Text("photo.column.saved"), 16))
    help = Text("photo.help")

    def __init__(self, folder: Path) -> None:
        super().__init__()
        self._enter(folder)

    def items(self) -> list[Shot | Path]:
        typed = folded(self.search)
        return [item for item in self._listed if typed in folded(self._label(item))]

    def cells(self, item: Shot | Path) -> Cells:
        zone = self.workspace.clock.now().tzinfo
        return self._label(item), f"{item.saved.astimezone(zone):%Y-%m-%d %H:%M}" if isinstance(item, Shot) else ""

    async def pick(self, item: Shot | Path) -> None:
        if isinstance(item, Shot):
            return self.close(item.path)
        self._enter(item)
        await self.redraw()

    def actions(self) -> list[Action]:
        return [*super().actions(), Action("f4", Text("photo.camera_saves_here"), lambda: self.close(self._folder))]

    def _enter(self, folder: Path) -> None:
        shots, folders = listing(folder)
        self._listed: list[Shot | Path] = [*shots, *folders, *folder.parents[:1]]
        self._folder, self.heading, self.search = folder, legible(str(folder)), ""

    def _label(self, item: Shot | Path) -> str:
        if isinstance(item, Shot):
            return legible(item.path.name)
        return "../" if item == self._folder.parent else legible(f"{item.name}/")


def legible(name: str) -> str:
    """A file's name may hold bytes that are no text, or a terminal's control codes."""
    return "".join(character if character.isprintable() else "?" for character in name)
