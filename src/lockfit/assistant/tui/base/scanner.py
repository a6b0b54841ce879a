"""Picks our QR codes out of the key stream. A keyboard-type scanner just types them, fast, and ends with Enter."""

from textual import events

PREFIX = "lockfit/"
PATIENCE = 0.08
"""Seconds to wait for the next character of the prefix: slow for a scanner, too short for a typist to notice."""
PATIENCE_IN_CODE = 0.5
_ENDINGS = ("enter", "tab", "ctrl+j")


class ScanCatcher:
    def __init__(self) -> None:
        self._held: list[events.Key] = []
        self._ended_at = float("-inf")

    @property
    def patience(self) -> float | None:
        """How long to wait for another key before calling `give_up`; None if nothing is held back."""
        if not self._held:
            return None
        return PATIENCE_IN_CODE if self._in_code else PATIENCE

    def feed(self, event: events.Key) -> tuple[list[events.Key], str]:
        """Returns the keys that turned out to be a person's, and a scanned text once one is complete."""
        if event.key in _ENDINGS and (self._in_code or event.time - self._ended_at < PATIENCE_IN_CODE):
            self._ended_at = event.time  # some scanners end with two keys
            return self.give_up()
        if self._in_code or (event.is_printable and PREFIX.startswith((self._text + str(event.character)).lower())):
            self._held.append(event)
            return [], ""
        released, _ = self.give_up()
        if released and event.character in ("l", "L"):
            self._held.append(event)
            return released, ""
        return [*released, event], ""

    def give_up(self) -> tuple[list[events.Key], str]:
        result = ([], self._text) if self._in_code else (self._held, "")
        self._held = []
        return result

    @property
    def _text(self) -> str:
        return "".join(event.character or "" for event in self._held)

    @property
    def _in_code(self) -> bool:
        return len(self._held) >= len(PREFIX)
