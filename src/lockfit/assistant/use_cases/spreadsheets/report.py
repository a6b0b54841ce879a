"""What an import did, or would do."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, NamedTuple

from lockfit.assistant.laptop.language import say
from lockfit.assistant.spreadsheet_files.reading import Problem
from lockfit.procedures.messages import Text

EFFECTS = ("new", "changed", "same")


class Change(NamedTuple):
    key: object
    """Two rows with the same key are about the same thing."""
    name: str
    effect: Literal["new", "changed", "same"]
    details: Sequence[Text | str] = ()
    warnings: Sequence[Text] = ()


@dataclass
class Report:
    kind: str
    notes: list[Text]
    problems: list[Problem]
    changes: dict[int, Change] = field(default_factory=dict)
    """By row."""
    applied: bool = False
    batch: str = ""
    """That the serials made, or the measurements went into."""
    sequel: list[Text] = field(default_factory=list)
    """What follows from the import, such as the units to inspect next."""
    cautions: list[Text] = field(default_factory=list)
    """About the import as a whole. They do not stop it."""

    @property
    def counts(self) -> dict[str, int]:
        counted = Counter(str(change.effect) for change in self.changes.values())
        return {effect: counted[effect] for effect in EFFECTS}

    @property
    def can_apply(self) -> bool:
        return not self.applied and not self.problems and self.counts["same"] < len(self.changes)

    def to_save(self) -> list[tuple[int, Text, str, Text]]:
        """Row, effect, name and details."""
        return [
            (row, Text(f"table.effect.{change.effect}"), change.name, Text("job.plain", text=change.details))
            for row, change in self.changes.items()
            if change.effect != "same"
        ]

    def warnings(self) -> list[tuple[int, Text]]:
        return [
            (row, Text("job.named", name=change.name, value=warning))
            for row, change in self.changes.items()
            for warning in change.warnings
        ]

    def summary(self) -> Text:
        if self.problems:
            return Text("table.summary.refused", count=len(self.problems))
        return Text("table.summary.applied" if self.applied else "table.summary.preview", **self.counts)

    def to_json(self) -> dict[str, Any]:
        rows = [
            {
                "row": row,
                "name": change.name,
                "effect": change.effect,
                "details": [say(text) for text in change.details],
                "warnings": [say(text) for text in change.warnings],
            }
            for row, change in self.changes.items()
        ]
        problems = [{"row": problem.row, "cause": say(problem.cause)} for problem in self.problems]
        notes = [say(note) for note in (*self.notes, *self.sequel)]
        outcome = {"kind": self.kind, "applied": self.applied, "batch": self.batch or None, **self.counts}
        return outcome | {"problems": problems, "notes": notes, "cautions": list(map(say, self.cautions)), "rows": rows}
