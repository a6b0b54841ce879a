"""The small widgets of every page. None of them reads its text as markup."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from rich.cells import cell_len
from textual import events
from textual.content import Content
from textual.message import Message
from textual.widgets import Static

from lockfit.assistant.laptop.language import on_screen, t
from lockfit.assistant.tui.base.wrapping import WrappedContent
from lockfit.procedures.messages import Text, has_message


class Action(NamedTuple):
    keys: str
    """Textual's key names, space-separated. The first is the one shown."""
    label: Text | str
    run: Callable[[], object]
    """May be a coroutine function, which can then await other screens."""
    guarded: bool = False
    """Advances a job, so a held or bouncing key must not repeat it."""
    preview: Callable[[bool], None] | None = None
    """Shows where the action leads while its key waits (True), and stops showing it (False). It records nothing."""

    @property
    def key_name(self) -> str:
        key = self.keys.split()[0]
        return t(f"ui.key.{key}") if has_message(f"ui.key.{key}") else key.upper().replace("CTRL", "Ctrl")


class Pressed(Message):
    """An action's button or key hint was clicked or touched."""

    def __init__(self, action: Action) -> None:
        super().__init__()
        self.action = action


class Words(Static):
    def __init__(self, text: Text | str = "", *, classes: str = "", id: str | None = None) -> None:
        super().__init__(_content(on_screen(text)), classes=classes, id=id)

    def show(self, text: Text | str, *, layout: bool = True) -> None:
        if (words := on_screen(text)) != str(self.content):
            self.update(_content(words), layout=layout)


def _content(words: str) -> Content:
    return Content(words) if words.isascii() else WrappedContent(words)


class TouchButton(Static):
    """Large enough for a gloved finger. It never has the focus, so Enter or a pedal cannot pick an answer unasked."""

    def __init__(self, action: Action, classes: str = "", *, stacked: bool = False) -> None:
        super().__init__(_button_face(action, stacked), classes=classes)
        self.action, self._stacked = action, stacked

    def show(self, action: Action) -> None:
        self.action = action
        self.update(_button_face(action, self._stacked))

    def light(self, on: bool) -> None:
        self.set_class(on, "pressed")

    def on_click(self, event: events.Click) -> None:
        event.stop()
        self.post_message(Pressed(self.action))


def _button_face(action: Action, stacked: bool) -> Content:
    return Content.assemble((f" {action.key_name} ", "reverse"), "\n" if stacked else " ", on_screen(action.label))


class KeyBar(Static):
    """The keys that work now. Each hint can be touched."""

    def __init__(self, actions: Sequence[Action]) -> None:
        super().__init__()
        self._actions = actions
        self._places: list[tuple[int, range, Action]] = []

    def show(self, actions: Sequence[Action]) -> None:
        self._actions = actions
        self.refresh(layout=True)

    def render(self) -> Content:
        width, row, column = self.app.size.width, 0, 0
        self._places, pieces = [], list[str | tuple[str, str]]()
        for action in self._actions:
            key, label = f" {action.key_name} ", f" {on_screen(action.label)} "
            length = cell_len(key + label)
            if column and column + length > width:
                pieces.append("\n")
                row, column = row + 1, 0
            self._places.append((row, range(column, column + length), action))
            pieces += [(key, "bold reverse"), label]
            column += length
        return Content.assemble(*pieces)

    def on_click(self, event: events.Click) -> None:
        for row, columns, action in self._places:
            if event.y == row and event.x in columns:
                self.post_message(Pressed(action))
