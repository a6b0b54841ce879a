"""Puts messages into a document's language or languages. Users' text passes through untouched."""

from dataclasses import dataclass, replace

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import STORED_LANGUAGES, Text
from lockfit.procedures.text.symbols import Span, spans_of

DOCUMENT_LANGUAGES = (*STORED_LANGUAGES, "both")
BETWEEN_LANGUAGES = " / "

Content = Text | str | int | float


@dataclass(frozen=True)
class Wording:
    lang: str
    subscripts: bool = True
    """Without them `M_a` is `Ma`, for a page on which no type may be small."""

    def __post_init__(self) -> None:
        if self.lang not in DOCUMENT_LANGUAGES:
            raise LockfitError("page.unknown_language", lang=self.lang)

    @property
    def languages(self) -> tuple[str, ...]:
        return STORED_LANGUAGES if self.lang == "both" else (self.lang,)

    def one_by_one(self) -> list["Wording"]:
        return [replace(self, lang=lang) for lang in self.languages]

    def versions(self, content: Content) -> list[tuple[Span, ...]]:
        """The content in each language; only once where the languages agree, as for a number or a user's note."""
        return list(dict.fromkeys(self._spans(content, lang) for lang in self.languages))

    def plain(self, content: Content, between: str = BETWEEN_LANGUAGES) -> str:
        """As one string, for a drawing or a file's title, where `M_a` becomes `Ma`."""
        return between.join(dict.fromkeys("".join(span.text for span in spans) for spans in self.versions(content)))

    def _spans(self, content: Content, lang: str) -> tuple[Span, ...]:
        spans = spans_of(content, lang)
        return tuple(spans if self.subscripts else (Span(span.text) for span in spans))
