"""The one kind of error a user is meant to see."""

from lockfit.procedures.messages import Text


class LockfitError(Exception):
    """A refusal that names its cause. `str(error)` is English; `error.text.render("zh")` is Chinese."""

    def __init__(self, key: str, /, **params: object) -> None:
        super().__init__(key)
        self.text = Text(key, **params)

    @property
    def key(self) -> str:
        return self.text.key

    def __str__(self) -> str:
        return self.text.render("en")
