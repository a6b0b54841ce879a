"""A form's question, and the widgets that take its answer."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from textual import events
from textual.content import Content
from textual.message import Message
from textual.widgets import Input, Static

from lockfit.assistant.laptop.language import on_screen
from lockfit.procedures.messages import Text


@dataclass(frozen=True)
class Question:
    name: str
    label: Text | str
    value: str = ""
    unit: str = ""
    required: bool = False
    choices: Mapping[str, Text | str] = field(default_factory=dict)
    """Stored value -> label. With choices, the question is stepped through with ← and →."""
    secret: bool = False
    long: bool = False
    """Free text of several lines."""
    more: bool = False
    """Out of sight until asked for, unless it already has a value other than its first choice."""
    only_if: tuple[str, ...] = ()
    """Another question's name, then those of its choices for which this one is asked. Otherwise its answer is blank."""
    hint: Text | str | Callable[[str], Text | str] = ""
    """Shown while the question has the focus. A function gets what has been typed so far."""


class TextInput(Input):
    def __init__(self, value: str = "", *, password: bool = False, name: str | None = None) -> None:
        super().__init__(value, password=password, name=name, compact=True)
        self.cursor_blink = False

    def on_paste(self, event: events.Paste) -> None:
        event.text = " ".join(event.text.splitlines())  # Input would keep the first line and drop the rest


class Chooser(Static, can_focus=True):
    class Changed(Message):
        pass

    def __init__(self, question: Question, value: str) -> None:
        super().__init__(markup=False, name=question.name)
        self._choices = question.choices
        self.value = value if value in question.choices else next(iter(question.choices))

    def render(self) -> Content:
        return Content(f"‹ {on_screen(self._choices[self.value])} ›")

    def on_key(self, event: events.Key) -> None:
        if event.key in ("left", "right", "space"):
            event.stop()
            self._step(-1 if event.key == "left" else 1)

    def on_click(self) -> None:
        self._step(1)

    def _step(self, by: int) -> None:
        keys = list(self._choices)
        self.value = keys[(keys.index(self.value) + by) % len(keys)]
        self.refresh()
        self.post_message(self.Changed())
