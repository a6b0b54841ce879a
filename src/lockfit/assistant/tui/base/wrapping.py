"""Wraps Chinese between its characters. Textual and Rich break only at spaces, which leaves stubs of lines."""

from collections.abc import Iterator
from functools import lru_cache

from rich.cells import cell_len, get_character_cell_size
from rich.console import Console, ConsoleOptions, RenderResult
from rich.measure import Measurement
from rich.text import Text as RichText
from textual.content import Content
from textual.css.styles import RulesMap
from textual.strip import Strip
from textual.style import Style
from textual.visual import RenderOptions

from lockfit.procedures.text.line_breaks import may_break


@lru_cache(maxsize=512)
def wrapped(text: str, width: int) -> str:
    """Text without Chinese is left for the library to wrap."""
    if not any("\u3000" <= character <= "\u9fff" or "\uff00" <= character <= "\uffef" for character in text):
        return text
    return "\n".join(part for line in text.split("\n") for part in _parts(line, width))


class WrappedContent(Content):
    """Plain text, for a widget."""

    def get_height(self, rules: RulesMap, width: int) -> int:
        return self._at(rules, width).get_height(rules, width)

    def render_strips(self, width: int, height: int | None, style: Style, options: RenderOptions) -> list[Strip]:
        return self._at(options.rules, width).render_strips(width, height, style, options)

    def _at(self, rules: RulesMap, width: int) -> Content:
        return Content(self.plain if rules.get("text_wrap") == "nowrap" else wrapped(self.plain, width))


class WrappedCell:
    """Plain text, for a cell of a Rich table."""

    def __init__(self, text: str) -> None:
        self._text = text

    def __rich_measure__(self, console: Console, options: ConsoleOptions) -> Measurement:
        return Measurement.get(console, options, RichText(self._text))

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> RenderResult:
        yield RichText(wrapped(self._text, options.max_width))


def _parts(line: str, width: int) -> Iterator[str]:
    start, used = 0, 0
    for index, character in enumerate(line):
        used += get_character_cell_size(character)
        while used > width and index > start and character != " ":
            end = next((at for at in range(index, start, -1) if may_break(line, at)), index)
            yield line[start:end].rstrip(" ")
            start, used = end, cell_len(line[end : index + 1])
    yield line[start:]
