"""The catalogue: the built-in series together with a site's own parts."""

from collections.abc import Iterable

from lockfit.procedures.catalogue.designation import MAX_LENGTH, designation_key, parse
from lockfit.procedures.catalogue.matching import matching_parts, matching_types, not_found, unknown_type
from lockfit.procedures.catalogue.old_numbers import old_number_of
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.series import BUILT_IN_TYPES, FORM_COLUMNS, built_in
from lockfit.procedures.errors import LockfitError


class Catalogue:
    def __init__(self, site_parts: Iterable[Part] = ()) -> None:
        """A site's part adds to the built-in ones, or replaces the one with its designation; the last one counts."""
        self._site: dict[str, Part] = {}
        self._series: dict[str, list[Part]] = {}
        for part in site_parts:
            self._site[designation_key(part.designation)] = part
            if part.form:
                self._share_with_other_form(part)

    def types(self) -> list[str]:
        own = {part.type for part in self._site.values()}.difference(BUILT_IN_TYPES)
        return [*BUILT_IN_TYPES, *sorted(own)]

    def parts(self, type: str | None = None) -> list[Part]:
        """A row per size, ZJ8 as form A. The type is taken as typed: `zj9` gives ZJ9A, ZJ9B and ZJ9C."""
        types = self.types() if type is None else matching_types(type, self.types())
        if not types:
            raise unknown_type(type or "", self.types())
        return [part for name in types for part in self._of_type(name) if part.form != "B"]

    def find(self, typed: str) -> Part:
        """The one part that is meant, or a refusal that names the nearest."""
        if len(typed) > MAX_LENGTH:
            raise LockfitError("catalogue.too_long", limit=MAX_LENGTH)
        key, pieces = designation_key(typed), parse(typed)
        found = self._site.get(key) or _built_in_part(pieces.type, key)
        if found is None or (pieces.old and pieces.old != old_number_of(found.type)):
            raise not_found(typed, self._all())
        return found

    def search(self, typed: str) -> list[Part]:
        """What a designation, typed so far, could become; exact sizes first. Never refuses."""
        both_forms = parse(typed).suffix == "B"
        return matching_parts(typed, self._all() if both_forms else self.parts())

    def for_shaft(self, d: float) -> list[Part]:
        """Every part that takes this shaft: ZJ8 in both forms, and shrink discs by d_w."""
        return [part for part in self._all() if part.shaft == d]

    def in_form(self, part: Part, form: str) -> Part:
        if not part.form or form not in ("A", "B"):
            raise LockfitError("catalogue.no_such_form", designation=part.designation, form=form)
        return part if part.form == form else self.find(part.designation[:-1] + form)

    def _all(self) -> list[Part]:
        return [part for type in self.types() for part in self._of_type(type)]

    def _of_type(self, type: str) -> list[Part]:
        if type not in self._series:
            own = {key: part for key, part in self._site.items() if part.type == type}
            parts = [own.pop(part.designation, part) for part in built_in(type)]
            self._series[type] = sorted([*parts, *own.values()], key=lambda part: (part.d, part.D)) if own else parts
        return self._series[type]

    def _share_with_other_form(self, part: Part) -> None:
        # Both forms are one part, so a corrected screw or torque must not hold for only one of them.
        key = part.designation[:-1] + ("B" if part.form == "A" else "A")
        if other := self._site.get(key) or _built_in_part(part.type, key):
            shared = {name: value for name, value in part.values.items() if name not in FORM_COLUMNS}
            self._site[key] = other.with_values(shared)


def _built_in_part(type: str, designation: str) -> Part | None:
    return next((part for part in built_in(type) if part.designation == designation), None)
