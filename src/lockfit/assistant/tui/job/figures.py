"""The values that a step shows. Where one comes from is said only if that is not the table; the help gives all."""

from collections.abc import Iterable, Sequence

from rich.cells import cell_len
from textual.app import ComposeResult

from lockfit.assistant.laptop.language import on_screen
from lockfit.assistant.tui.base.widgets import Words
from lockfit.procedures.job.steps import Figure
from lockfit.procedures.job.wording.steps import figure_value
from lockfit.procedures.messages import Text


def figure_lines(figures: Sequence[Figure], second_unit: str) -> ComposeResult:
    names = [on_screen(Text(figure.name)) for figure in figures]
    column = max(map(cell_len, names)) + 2
    named = zip(names, figures, strict=True)
    lines = (name + " " * (column - cell_len(name)) + figure_value(figure, second_unit) for name, figure in named)
    yield Words("\n".join(lines), classes="strong")
    if unusual := [figure for figure in figures if figure.value.status != "read" or figure.value.reason]:
        yield Words(origins(unusual) if figures[1:] else unusual[0].value.origin())


def origins(figures: Iterable[Figure]) -> str:
    """A line for each origin, with the values that share it."""
    sharing: dict[Text, list[Text]] = {}
    for figure in figures:
        is_plain = figure.value.status == "read" and not figure.value.reason
        origin = Text("step_screen.from_the_table") if is_plain else figure.value.origin()
        sharing.setdefault(origin, []).append(Text(figure.name))
    return "\n".join(on_screen(Text("job.named", name=names, value=origin)) for origin, names in sharing.items())
