"""What can be done for one person's key, and for the root. Each flow returns what to tell, or None."""

from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Question, yes_no
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading import Notice
from lockfit.assistant.tui.screens.keys.joining import import_pkcs12, request_key, show_request
from lockfit.assistant.tui.screens.keys.key_forms import (
    ask,
    ask_owner,
    file_question,
    new_passphrase,
    new_passphrase_questions,
    owner_question,
    passphrase_question,
    role_question,
)
from lockfit.assistant.tui.screens.saved_file import SavedFile
from lockfit.assistant.use_cases.documents.issued import signed_with_revoked_keys
from lockfit.assistant.use_cases.keys import keyring, root_change
from lockfit.assistant.use_cases.keys.identity import owner_key, require_lockfit_root, usable_key
from lockfit.assistant.use_cases.keys.joining import Request
from lockfit.assistant.use_cases.keys.people import Person, holds_root, root_code, root_owner, uses_own_authority
from lockfit.assistant.use_cases.keys.renewal import renew_key, way_to_renew
from lockfit.assistant.workspace import Workspace
from lockfit.procedures.messages import Text
from lockfit.procedures.text.typed import parse_date
from lockfit.reports.signing.keys import Key

_REASON = Question("reason", Text("job.reason"), required=True)


async def renew(page: Page, person: Person) -> Text | None:
    def act(workspace: Workspace, answers: Answers) -> Request | Text:
        request = renew_key(workspace, person, answers["passphrase"], lambda: owner_key(workspace, answers["owner"]))
        return request or Text("people.new_key.done", name=person.name)

    if uses_own_authority(page.workspace):
        return await imported(page)
    way = way_to_renew(page.workspace, person)
    questions = [passphrase_question(person), *([owner_question(page.workspace)] if way == "with_owner" else [])]
    intro = [Text("people.renew.intro", name=person.name), *[Text("people.request.intro")] * (way == "by_request")]
    done: Request | Text | None = await ask(page, Text("people.renew.heading"), questions, act, *intro)
    if isinstance(done, Request):
        await show_request(page, done)
        return None
    return done


async def change_passphrase(page: Page, person: Person) -> Text | None:
    def change(workspace: Workspace, answers: Answers) -> None:
        keyring.change_passphrase(workspace, person, answers["old"], new_passphrase(answers))

    usable_key(page.workspace, person)
    questions = [
        Question("old", Text("people.passphrase.old"), required=True, secret=True),
        *new_passphrase_questions(),
    ]
    changed = await ask(page, Text("people.passphrase.heading"), questions, change, person.name)
    return Text("people.passphrase.done", name=person.name) if changed else None


async def forgotten(page: Page, person: Person) -> Text | None:
    def issue(workspace: Workspace, root: Key, answers: Answers) -> None:
        keyring.issue_new_key(workspace, root, person, new_passphrase(answers))

    if uses_own_authority(page.workspace):
        return await imported(page)
    if not holds_root(page.workspace):
        await request_key(page, person.name)
        return None
    # The root is under its owner's passphrase, so that forgetting it loses both. A revoked key loses neither.
    if person == root_owner(page.workspace) and keyring.key_states(page.workspace, person)[0].status != "revoked":
        return await replace_root(page, person)
    intro = Text("people.new_key.intro", name=person.name)
    issued = await ask_owner(page, Text("people.new_key.heading"), new_passphrase_questions(), issue, intro)
    return Text("people.new_key.done", name=person.name) if issued else None


async def change_role(page: Page, person: Person) -> Text | None:
    def change(workspace: Workspace, key: Key, answers: Answers) -> Person:
        return keyring.set_role(workspace, key, person, answers["role"])

    changed = await ask_owner(page, Text("people.change_role"), [role_question(person.role)], change, person.name)
    return Text("people.role_set", name=person.name, role=changed.role_label) if changed else None


async def revoke(page: Page, person: Person) -> Text | None:
    def act(workspace: Workspace, root: Key, answers: Answers) -> list[str]:
        since = parse_date(answers["since"], Text("identity.since")) if answers["since"].strip() else None
        keyring.revoke_keys(workspace, root, person, answers["reason"], since=since, key_id=answers["key"])
        return [document.number for document in signed_with_revoked_keys(workspace)]

    require_lockfit_root(page.workspace)
    keys = {
        key.id: Text("job.named", name=key.id, value=key.words) for key in keyring.key_states(page.workspace, person)
    }
    questions = [
        Question(
            "key", Text("people.column.key"), choices={"": Text("people.revoke.all"), **keys}, hint=Text("ui.arrows")
        ),
        Question("reason", Text("job.reason"), required=True, hint=Text("people.revoke.reason_hint")),
        Question("since", Text("identity.since"), hint=Text("people.revoke.since_hint")),
    ]
    heading = Text("people.revoke.heading")
    numbers = await ask_owner(page, heading, questions, act, Text("people.revoke.intro", name=person.name))
    if numbers:
        await page.open(Notice(heading, [Text("people.revoke.documents", numbers=numbers)]))
    return None if numbers is None else Text("people.revoke.done", name=person.name)


async def hand_over(page: Page, person: Person) -> Text | None:
    def act(workspace: Workspace, root: Key, answers: Answers) -> None:
        keyring.hand_over_root(workspace, root, person, answers["passphrase"])

    usable_key(page.workspace, person)
    intro = Text("people.hand_over.intro", name=person.name)
    handed = await ask_owner(page, Text("people.hand_over.heading"), [passphrase_question(person)], act, intro)
    return Text("people.hand_over.done", name=person.name) if handed else None


async def replace_root(page: Page, person: Person) -> Text | None:
    if not (is_owner := person == root_owner(page.workspace)):
        usable_key(page.workspace, person)

    def act(workspace: Workspace, answers: Answers) -> None:
        passphrase = new_passphrase(answers) if is_owner else answers["passphrase"]
        root_change.replace_root(workspace, person, passphrase, answers["reason"], stolen=answers["stolen"] == "yes")

    questions = [
        yes_no("stolen", Text("people.replace.stolen"), hint=Text("people.replace.stolen_hint")),
        _REASON,
        *(new_passphrase_questions() if is_owner else [passphrase_question(person)]),
    ]
    heading, intro = Text("people.replace.heading"), Text("people.replace.intro", name=person.name)
    if not await ask(page, heading, questions, act, intro, help=Text("people.help.root")):
        return None
    done = Text("people.replace.done", code=root_code(page.workspace))
    await page.open(SavedFile(heading, page.workspace.folder.trust_file, done))
    return Text("people.hand_over.done", name=person.name)


async def take_in_trust(page: Page) -> Text | None:
    def act(workspace: Workspace, answers: Answers) -> Text:
        changed, lists = root_change.take_in_trust(workspace, typed_path(answers["file"]), answers["code"])
        return Text("people.trust.new_root" if changed else "people.trust.done", lists=lists)

    questions = [
        file_question(Text("people.trust.file")),
        Question("code", Text("identity.root_code"), hint=Text("people.trust.code_hint")),
    ]
    done: Text | None = await ask(page, Text("people.trust.heading"), questions, act, help=Text("people.help.root"))
    return done


async def imported(page: Page) -> Text | None:
    person = await import_pkcs12(page)
    return Text("people.own.imported", name=person.name) if person else None
