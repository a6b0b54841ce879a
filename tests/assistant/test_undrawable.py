"""The warning that comes before anything is signed or printed with a character that no font has."""

import pytest

from lockfit.assistant.cli import session
from lockfit.assistant.tui.base.saved_file import SavedFile
from lockfit.assistant.tui.documents.signing import draft_of_job, sign_and_show
from lockfit.assistant.use_cases.documents.issued import documents_of
from tests.tui_tools import running
from tests.workshop import PASSPHRASE, start

HOME_MADE = "\ue000"  # a private-use character, as a company's own input method would type


@pytest.fixture
def job(workspace, monkeypatch):
    monkeypatch.setenv("LOCKFIT_PASSPHRASE", PASSPHRASE)
    return start(workspace, joint={"machine": f"Mill {HOME_MADE}", "position": "刘䶮"}).state.id


def test_a_script_is_warned_and_goes_on(job, cli):
    issued = cli("issue", job, "--json")
    assert issued.status == 0 and issued.json["subject"] == job
    assert issued.err == "No font on this computer can draw [U+E000]. The document shows the code in its place.\n"


def test_a_person_who_says_no_has_signed_nothing(job, cli, workspace, monkeypatch):
    monkeypatch.setattr(session, "is_terminal", lambda _: True)
    monkeypatch.setattr("click.termui.visible_prompt_func", lambda _: "n")
    assert cli("issue", job).status == 2
    assert documents_of(workspace, job) == []


async def test_the_screen_signs_only_when_asked_again(job, workspace):
    async with running(workspace) as user:
        home = user.page
        home.perform(lambda: sign_and_show(home, job, draft_of_job(job)))
        await user.press()
        await user.press(*PASSPHRASE, "enter")
        assert user.sees("[U+E000]") and documents_of(workspace, job) == []
        await user.press("enter")
        assert isinstance(user.page, SavedFile) and len(documents_of(workspace, job)) == 1
