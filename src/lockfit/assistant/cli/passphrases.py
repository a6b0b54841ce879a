"""Passphrases for the commands on people and keys: from the environment or a hidden prompt, never an argument."""

import os
from typing import TYPE_CHECKING

from lockfit.assistant.cli.session import ask_passphrase
from lockfit.procedures.messages import Text

if TYPE_CHECKING:
    from lockfit.assistant.use_cases.keys.people import Person
    from lockfit.assistant.workspace import Workspace
    from lockfit.reports.signing.keys import Key

USUAL, NEW, OWNERS = "LOCKFIT_PASSPHRASE", "LOCKFIT_NEW_PASSPHRASE", "LOCKFIT_OWNER_PASSPHRASE"


def passphrase_of(workspace: "Workspace", person: "Person") -> str:
    from lockfit.assistant.use_cases.keys.identity import usable_key

    usable_key(workspace, person)
    return ask_passphrase(Text("identity.passphrase_of", name=person.name))


def new_passphrase(name: str, *, first: bool = False) -> str:
    """A person's `first` one may come from the usual variable, since no other is in play."""
    from lockfit.assistant.use_cases.keys.identity import check_new_passphrase

    variable = USUAL if first and not os.environ.get(NEW) else NEW
    passphrase = ask_passphrase(Text("people.new_passphrase_of", name=name), variable)
    check_new_passphrase(passphrase, ask_passphrase(Text("identity.passphrase_again"), variable))
    return passphrase


def unlock_owner(workspace: "Workspace") -> "Key":
    from lockfit.assistant.use_cases.keys.identity import owner_key, require_owner_here

    prompt = Text("people.owner_passphrase_of", name=require_owner_here(workspace).name)
    return owner_key(workspace, ask_passphrase(prompt, OWNERS if os.environ.get(OWNERS) else USUAL))


def unlock_root(workspace: "Workspace") -> "Key":
    from lockfit.assistant.use_cases.keys.identity import require_lockfit_root

    require_lockfit_root(workspace)
    return unlock_owner(workspace)
