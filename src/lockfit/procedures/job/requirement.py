"""Something that a drawing asks of a unit besides its sizes and form, such as a hardness."""

import re
from dataclasses import dataclass

from lockfit.procedures.text.typed import folded


@dataclass(frozen=True)
class Requirement:
    """With a limit it is measured. Without one it is met or not."""

    name: str
    low: float | None = None
    high: float | None = None
    unit: str = ""

    @property
    def key(self) -> str:
        """The name of its reading, which no built-in reading has."""
        return "_".join(["further", *re.findall(r"\w+", folded(self.name))])

    @property
    def is_measured(self) -> bool:
        return self.low is not None or self.high is not None
