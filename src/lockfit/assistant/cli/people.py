"""`lockfit people`."""

from typing import TYPE_CHECKING, Any

import click

from lockfit.assistant.cli.base import Group, echo, echo_json, echo_table, json_option
from lockfit.assistant.cli.passphrases import new_passphrase, passphrase_of, unlock_owner, unlock_root
from lockfit.assistant.cli.session import open_workspace
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.keys.people import Person
    from lockfit.assistant.workspace import Workspace

ROLE = click.Choice(("technician", "inspector"))


@click.group("people", cls=Group, invoke_without_command=True, help="people.command.people")
@json_option
@click.pass_context
def people(ctx: click.Context, as_json: bool) -> None:
    if ctx.invoked_subcommand is None:
        ctx.invoke(list_people, as_json=as_json)


@people.command("list", help="people.command.list")
@json_option
def list_people(as_json: bool) -> None:
    from lockfit.assistant.use_cases.keys.keyring import roster

    workspace = open_workspace()
    members = roster(workspace)
    if as_json:
        echo_json([person_json(workspace, member.person) for member in members])
    else:
        header = [Text(f"people.column.{name}") for name in ("name", "role", "key", "notes")]
        echo_table([header, *(member.cells for member in members)])


@people.command("add", help="people.command.add")
@click.argument("name")
@click.option("--role", type=ROLE, default="technician", help="people.option.role")
@json_option
def add(name: str, role: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.keys.keyring import add_person

    workspace = open_workspace()
    person = add_person(workspace, unlock_root(workspace), name, role, new_passphrase(name))
    answer(workspace, person, Text("people.added", name=person.name, role=person.role_label), as_json)


@people.command("switch", help="people.command.switch")
@click.argument("name")
@json_option
def switch(name: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.keys.keyring import switch_person

    workspace = open_workspace()
    person = whoever(workspace, name)
    switch_person(workspace, person, passphrase_of(workspace, person))
    answer(workspace, person, Text("people.switched", name=person.name), as_json)


@people.command("role", help="people.command.role")
@click.argument("name")
@click.argument("role", type=ROLE)
@json_option
def change_role(name: str, role: str, as_json: bool) -> None:
    from lockfit.assistant.use_cases.keys.keyring import set_role

    workspace = open_workspace()
    person = whoever(workspace, name)
    person = set_role(workspace, unlock_owner(workspace), person, role)
    answer(workspace, person, Text("people.role_set", name=person.name, role=person.role_label), as_json)


def whoever(workspace: "Workspace", name: str | None) -> "Person":
    """The person named, or else the one at the laptop."""
    from lockfit.assistant.use_cases.keys.people import current_person, find_person

    return current_person(workspace) if name is None else find_person(workspace, name)


def answer(workspace: "Workspace", person: "Person", words: Text, as_json: bool, **more: object) -> None:
    if as_json:
        echo_json({**person_json(workspace, person), **more})
    else:
        echo(words)


def person_json(workspace: "Workspace", person: "Person") -> dict[str, Any]:
    from lockfit.assistant.use_cases.keys.keyring import key_states
    from lockfit.assistant.use_cases.keys.people import root_owner

    keys = [
        {
            "fingerprint": key.fingerprint,
            "status": key.status,
            "not_after": key.not_after.isoformat(),
            "revoked_at": key.revoked_at.isoformat() if key.revoked_at else None,
            "on_this_laptop": key.here,
        }
        for key in key_states(workspace, person)
    ]
    current, owner = person.id == workspace.preferences.person, person == root_owner(workspace)
    return {"id": person.id, "name": person.name, "role": person.role, "current": current, "owner": owner, "keys": keys}
