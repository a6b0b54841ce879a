"""A site's own parts, and its corrections of the built-in ones."""

from lockfit.assistant.use_cases.parts.catalogue import PART_REGISTER
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.catalogue.library import Catalogue
from lockfit.procedures.catalogue.part import Part
from lockfit.procedures.catalogue.stored import from_stored, to_stored
from lockfit.procedures.errors import LockfitError


def site_catalogue(workspace: Workspace) -> Catalogue:
    """Like `load_catalogue`, but it sees what the open transaction has saved."""
    return Catalogue(_saved(workspace))


def save_part(workspace: Workspace, part: Part) -> bool:
    """Takes what `site.site_part` gives. False if it holds nothing new, and so nothing was written."""
    with workspace.logbook.transaction():
        # Each form of a ZJ8 gets the shared cells, so that the order of the two records never matters.
        forms = Catalogue([*_saved_forms(workspace, part), part]).forms(part) if part.form else [part]
        changed = [form for form in forms if form.is_entered and _stored(workspace, form) != to_stored(form)]
        for form in changed:
            workspace.put(PART_REGISTER, form.designation, {"part": to_stored(form)})
    return bool(changed)


def withdraw_part(workspace: Workspace, part: Part) -> None:
    """A site's own part leaves the catalogue; a corrected one is as built in again. Jobs keep what they froze."""
    with workspace.logbook.transaction():
        forms = [form for form in site_catalogue(workspace).forms(part) if _stored(workspace, form)]
        if not forms:
            raise LockfitError("catalogue.site.nothing_to_withdraw", designation=part.designation)
        for form in forms:
            workspace.put(PART_REGISTER, form.designation, {"part": None})


def _saved(workspace: Workspace) -> list[Part]:
    return [from_stored(item.value["part"]) for item in workspace.registers.items(PART_REGISTER) if item.value["part"]]


def _saved_forms(workspace: Workspace, part: Part) -> list[Part]:
    items = filter(None, (workspace.registers.get(PART_REGISTER, part.designation[:-1] + form) for form in "AB"))
    return [from_stored(item.value["part"]) for item in sorted(items, key=lambda item: item.at) if item.value["part"]]


def _stored(workspace: Workspace, part: Part) -> object:
    item = workspace.registers.get(PART_REGISTER, part.designation)
    return item.value["part"] if item else None
