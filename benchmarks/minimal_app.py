"""The baseline: the least that a Textual app can be, with one key that repaints."""

from textual.app import App, ComposeResult
from textual.widgets import Static


class Minimal(App[None]):
    presses = 0

    def compose(self) -> ComposeResult:
        yield Static("ready")

    def on_key(self) -> None:
        self.presses += 1
        self.query_one(Static).update(f"{self.presses} pressed")


Minimal().run()
