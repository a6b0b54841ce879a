"""The catalogue: the built-in series together with a site's own parts."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from string import ascii_uppercase

from lockfit.procedures.catalogue.capt import capt_models, not_a_zj_number, old_number_of
from lockfit.procedures.catalogue.designation import MAX_LENGTH, Typed, designation_key, parse, tidy
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.series import BUILT_IN_TYPES, FORM_COLUMNS, built_in
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text


class Catalogue:
    def __init__(self, site_parts: Iterable[Part] = ()) -> None:
        """A site's part adds to the built-in ones, or replaces the one with its designation; the last one counts."""
        self._site: dict[str, Part] = {}
        self._own: dict[str, dict[str, Part]] = {}
        """The same by type."""
        self._series: dict[str, list[Part]] = {}
        self.include(site_parts)

    def include(self, site_parts: Iterable[Part]) -> None:
        """For parts that were saved after the catalogue was read."""
        own = list(site_parts)
        for part in own:
            self._put(designation_key(part.designation), part)
        for part in own:
            if part.form:
                self._share_between_forms(part)

    def add(self, part: Part) -> None:
        """To this catalogue alone. It saves nothing."""
        self._site[designation_key(part.designation)] = part
        self._series.pop(part.type, None)

    def types(self) -> list[str]:
        return [*BUILT_IN_TYPES, *sorted(type for type, own in self._own.items() if own and type not in BUILT_IN_TYPES)]

    def parts(self, type: str | None = None) -> list[Part]:
        """A row per size, ZJ8 as form A. The type is taken as typed: `zj9` gives ZJ9A, ZJ9B and ZJ9C."""
        types = self.types() if type is None else _matching_types(type, self.types())
        if not types:
            raise _unknown_type(type or "", self.types())
        return [part for name in types for part in self.sizes(name)]

    def sizes(self, type: str) -> list[Part]:
        """Like `parts`, for exactly this type."""
        return [part for part in self._of_type(type) if part.form != "B" or part is self.forms(part)[0]]

    def find(self, typed: str) -> Part:
        """The one part that is meant, or a refusal that names the nearest."""
        if len(typed) > MAX_LENGTH:
            raise LockfitError("catalogue.too_long", limit=MAX_LENGTH)
        found = self.get(typed)
        if found is None:
            raise _not_found(typed, self._all())
        return found

    def get(self, typed: str) -> Part | None:
        if len(typed) > MAX_LENGTH:
            return None
        key, pieces = designation_key(typed), parse(typed)
        if pieces.old and pieces.old != old_number_of(pieces.type):
            return None
        return self._site.get(key) or next((part for part in built_in(pieces.type) if part.designation == key), None)

    def search(self, typed: str) -> list[Part]:
        """What a designation, typed so far, could become; exact sizes first. Never refuses."""
        both_forms = parse(typed).suffix == "B"
        return _matching_parts(typed, self._all() if both_forms else self.parts())

    def why_not_listed(self, typed: str) -> Text:
        """For a search that found nothing: what may have been meant."""
        if len(typed) > MAX_LENGTH:
            return Text("catalogue.too_long", limit=MAX_LENGTH)
        return _not_found(typed, self._all()).text

    def for_shaft(self, d: float) -> list[Part]:
        """Every part that takes this shaft: ZJ8 in both forms, and shrink discs by d_w."""
        series = (self._of_type(type) if type in self._own else built_in(type, d) for type in self.types())
        return [part for parts in series for part in parts if part.shaft == d]

    def forms(self, part: Part) -> list[Part]:
        """The part in each assembly form that it has, A first; only itself if it has none."""
        if not part.form:
            return [part]
        forms = (part if form == part.form else self.get(part.designation[:-1] + form) for form in "AB")
        return [found for found in forms if found]

    def _all(self) -> list[Part]:
        return [part for type in self.types() for part in self._of_type(type)]

    def _of_type(self, type: str) -> list[Part]:
        if type not in self._series:
            own = dict(self._own.get(type, {}))
            parts = [own.pop(part.designation, part) for part in built_in(type)]
            self._series[type] = sorted([*parts, *own.values()], key=lambda part: (part.d, part.D)) if own else parts
        return self._series[type]

    def _share_between_forms(self, part: Part) -> None:
        # Both forms are one part, so a corrected screw or torque must not hold for only one of them.
        entered = {key: value for key, value in part.values.items() if value.status == "entered"}
        shared = {key: value for key, value in entered.items() if key not in FORM_COLUMNS}
        for form in self.forms(self.find(part.designation)):
            self._put(form.designation, form.with_values(shared))

    def _put(self, key: str, part: Part) -> None:
        if replaced := self._site.get(key):
            self._series.pop(replaced.type, None)
            del self._own[replaced.type][key]
        self._series.pop(part.type, None)
        self._site[key] = self._own.setdefault(part.type, {})[key] = part


# Designations that are partly typed or mistyped: what they could mean, and how to say so.

_SUGGESTIONS = 4
_CL = re.compile(r"^CL(?![A-Z])")
_OUR_NAMING = re.compile(r"(ZJ|CL)[ -]*([0-9]|$)")
# Such as B400: a maker's series, although it reads like CAPT's type B with a bore.
_LETTERED_SERIES = re.compile(r"(B|BH|E|EP|FE)-?[0-9]+(?![0-9.,]| ?X)")
_WORD = re.compile(r"ZJ?[0-9]+[ABC]?|[0-9]+(?:\.[0-9]+)?|(?:(?!X ?(?:[0-9]|$))[^\W\d])+")


def _matching_types(typed: str, types: Sequence[str]) -> list[str]:
    """The type itself, or its sub-series."""
    if len(typed) > MAX_LENGTH:
        return []
    name = parse(typed).type if not parse(typed).d else ""
    exact = [type for type in types if type in (name, typed) or tidy(type) == tidy(typed)]
    return exact or [type for type in types if name[-1:].isdigit() and type in (name + "A", name + "B", name + "C")]


def _matching_parts(typed: str, parts: Sequence[Part]) -> list[Part]:
    """Parts whose designation has the typed words in order; the last word may be unfinished."""
    if len(typed) > MAX_LENGTH:
        return []
    pieces = parse(typed)
    type = _capt_model(pieces.type)
    words = _words(" ".join((type, pieces.d, pieces.D)) if type else typed)
    if type != pieces.type:
        parts = [part for part in parts if part.type == type]
    elif _CL.match(tidy(typed)):
        parts = [part for part in parts if _CL.match(part.designation)]
    elif "CAPT" in typed.upper():
        parts = [part for part in parts if part.maker == "CAPT" or "CAPT" in part.designation.upper()]
    if not words:
        return list(parts) if tidy(typed) in ("", "CL") else []
    # CL50×57E may yet become CL50×57EP.
    begun = designation_key(typed) if pieces.type and pieces.D else None
    ranks = (_rank(words, _part_words(part.type, part.designation)) for part in parts)
    ranked = [
        (rank or (True, 0), part)
        for rank, part in zip(ranks, parts, strict=True)
        if rank or (begun and part.designation.startswith(begun))
    ]
    if pieces.suffix:
        ranked = [(rank, part) for rank, part in ranked if _suffix_begins(part, pieces.suffix)]
    return [part for _, part in sorted(ranked, key=lambda pair: pair[0])]


def _unknown_type(typed: str, types: Sequence[str]) -> LockfitError:
    if about := _about_old_number(parse(typed).type):
        return LockfitError(about.key, **about.params)
    return LockfitError("catalogue.unknown_type", typed=_shown(typed), types=list(types))


def _not_found(typed: str, parts: Sequence[Part]) -> LockfitError:
    """Says why the text names no single part, and what may have been meant."""
    pieces, shown = parse(typed), _shown(typed)
    if not shown:
        return LockfitError("catalogue.no_designation")
    if _LETTERED_SERIES.match(tidy(typed)) and "CAPT" not in typed.upper():
        return LockfitError("catalogue.not_listed", typed=shown)
    types = _matching_types(_capt_model(pieces.type), list(dict.fromkeys(part.type for part in parts)))
    series = [part for part in parts if part.type in types]
    same_size = [part for part in (series if pieces.type else parts) if _has_size(part, pieces)]
    if series and same_size and same_size[0].family == "shrink_disc":
        return LockfitError("catalogue.which_shaft", typed=shown, choices=[part.designation for part in same_size])
    if pieces.old and pieces.old != old_number_of(pieces.type):
        return LockfitError("catalogue.wrong_old_number", typed=shown, old=pieces.old, model=pieces.type)
    about = _about_old_number(pieces.type)
    if about and not (series and pieces.d):
        return LockfitError(about.key, **about.params)
    nearest = [part.designation for part in same_size or _nearest(typed, pieces, series or parts)][:_SUGGESTIONS]
    if about:
        return LockfitError("catalogue.old_designation", about=about, nearest=nearest)
    if series and not pieces.D:
        return LockfitError("catalogue.size_missing", typed=shown, nearest=nearest)
    if same_size and not pieces.type:
        return LockfitError("catalogue.type_missing", typed=shown, nearest=nearest)
    if not nearest:
        has_figures = any(map(str.isdigit, shown))
        return LockfitError("catalogue.not_listed" if has_figures else "catalogue.not_a_designation", typed=shown)
    return LockfitError("catalogue.not_found", typed=shown, nearest=nearest)


def _has_size(part: Part, pieces: Typed) -> bool:
    """A size that is misprinted in its table may well be typed as printed."""
    d, D = part.value("d"), part.value("D")
    return bool(pieces.D) and pieces.d in (f"{part.d:g}", d.other) and pieces.D in (f"{part.D:g}", D.other)


def _nearest(typed: str, pieces: Typed, parts: Sequence[Part]) -> list[Part]:
    from difflib import get_close_matches

    if pieces.type.startswith("ZJ"):
        parts = [part for part in parts if part.type.startswith("ZJ")]
    parts = [part for part in parts if part.form in ("", "B" if pieces.suffix == "B" else "A")]
    if pieces.d:
        d, D = sorted((float(pieces.d), float(pieces.D))) if pieces.D else (float(pieces.d), 0)
        # The shaft is the better known of the two diameters.
        return sorted(parts, key=lambda part: 2 * abs(part.d - d) + (abs(part.D - D) if D else 0))
    by_key = {designation_key(part.designation).replace("×", "X"): part for part in parts}
    if _OUR_NAMING.match(tidy(typed)):
        close = get_close_matches(tidy(typed), by_key, _SUGGESTIONS)
    else:  # It may be another maker's name, for which a part that is spelt alike is no substitute.
        close = [key for key in by_key if _is_swapped(designation_key(typed), designation_key(key))]
    return _matching_parts(typed, parts) or [by_key[key] for key in close]


def _is_swapped(typed: str, key: str) -> bool:
    """Whether they differ only in the order of the letters that they begin with."""
    typed, key = (re.sub("[-×X]", "", each) for each in (typed, key))
    rest = key.lstrip(ascii_uppercase)
    return typed.lstrip(ascii_uppercase) == rest and sorted(typed) == sorted(key)


def _about_old_number(type: str) -> Text | None:
    """What a Z-number is, unless it is also the name of a series here."""
    if not re.fullmatch("Z[0-9]+[ABC]?", type) or _matching_types(type, BUILT_IN_TYPES):
        return None
    warning = not_a_zj_number(type)
    model = _capt_model(type)
    if model in BUILT_IN_TYPES:
        return Text("catalogue.old_is_model", warning=warning, model=model)
    if model != type:
        return Text("catalogue.old_is_unlisted_model", warning=warning, model=model)
    return Text("catalogue.old_is_unlisted", warning=warning)


def _capt_model(type: str) -> str:
    return capt_models().get(type, type)


def _suffix_begins(part: Part, suffix: str) -> bool:
    return part.designation.partition("/")[2].startswith(suffix)


def _words(text: str) -> tuple[str, ...]:
    return tuple(_WORD.findall(_CL.sub("", tidy(text))))


@lru_cache(maxsize=20_000)
def _part_words(type: str, designation: str) -> tuple[str, ...]:
    """The type first, wherever the designation puts it."""
    lead, words = _words(type), _words(designation)
    if type in BUILT_IN_TYPES:
        return (*lead, *(words[:-1] if words[-1:] == lead else words[1:] if words[:1] == lead else words))
    return words if words[: len(lead)] == lead else (*lead, *words)


def _rank(typed: tuple[str, ...], words: tuple[str, ...]) -> tuple[bool, int] | None:
    """Finished words before unfinished ones, then d before D. None for no match."""
    for start in range(len(words) - len(typed) + 1):
        *finished, last = zip(typed, words[start:], strict=False)
        if last[1].startswith(last[0]) and all(_same_word(*pair) for pair in finished):
            return not _same_word(*last), start
    return None


def _same_word(typed: str, word: str) -> bool:
    return typed == word or (word.startswith("Z") and typed == word.rstrip("ABC"))


def _shown(typed: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in typed[:60]).split())
