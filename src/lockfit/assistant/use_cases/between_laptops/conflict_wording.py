"""A conflict over a register's item, in words."""

from datetime import datetime

from lockfit.assistant.logbook.declarations import declared
from lockfit.assistant.logbook.register_edits import Edit
from lockfit.assistant.use_cases.between_laptops.conflicts import ItemConflict
from lockfit.assistant.use_cases.between_laptops.item_facts import NOTHING, Facts, named
from lockfit.assistant.use_cases.by_name import use_case
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment


def kind_label(conflict: ItemConflict) -> Text:
    return declared(conflict.register).words.kind


def item_name(conflict: ItemConflict) -> Text | str:
    return declared(conflict.register).words.item(conflict.key, conflict.sides[0].value)


def side_title(workspace: Workspace, number: int, side: Edit) -> Text:
    """`number` counts from 1."""
    time = moment(datetime.fromisoformat(side.at).astimezone(workspace.clock.now().tzinfo))
    return Text("conflict.first_side" if number == 1 else "conflict.other_side", number=number, by=side.by, time=time)


def side_lines(workspace: Workspace, conflict: ItemConflict, side: Edit) -> list[Text | str]:
    """What this side says that another does not."""
    own, everyones = _facts(workspace, side), [_facts(workspace, other) for other in conflict.sides]
    if any(not other.details for other in everyones):  # such as a withdrawal, from which every detail differs
        return [own.in_short] if own.in_short else [named(label, own.says(label)) for label in own.details]
    labels = dict.fromkeys(label for other in everyones for label in other.details)
    differing = [label for label in labels if any(other.says(label) != own.says(label) for other in everyones)]
    return [named(label, own.says(label)) for label in differing] or [Text("conflict.side.alike")]


def side_words(workspace: Workspace, conflict: ItemConflict, side: Edit) -> Text:
    return Text("job.plain", text=side_lines(workspace, conflict, side) or NOTHING)


def _facts(workspace: Workspace, side: Edit) -> Facts:
    facts: Facts = use_case(declared(side.register).words.facts)(workspace, side)
    return facts
