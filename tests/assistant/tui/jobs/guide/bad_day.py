"""Short ways through the screens of a job that goes wrong."""

import re

from lockfit.assistant.laptop.language import on_screen
from lockfit.assistant.use_cases.jobs.job import Job
from tests.pdf_tools import body_text, page_texts, squeezed
from tests.workshop import PASSPHRASE, issue, run_to

DAMAGED = "A screw is damaged or loose"


async def pick(user, *labels):
    """Presses the key of the button that begins with each label, as one who reads the screen does."""
    for label in labels:
        found = [action for action in user.page.buttons() if on_screen(action.label).startswith(label)]
        assert len(found) == 1 and user.sees(label), f"{label}:\n{user.screen}"
        await user.press(found[0].keys.split()[0])


async def report(user, *what, **answers):
    await user.press("f8")
    await pick(user, *what)
    await user.fill(**answers)


async def signed(user):
    """The PDF, from the form that asks for the passphrase."""
    await user.fill(passphrase=PASSPHRASE)
    return user.page.path.read_bytes()


def afresh(job):
    return Job(job.workspace, job.id)


def at_screw(job, step, screw):
    run_to(job, step).confirm_wrench_setting()
    while job.progress.next_screw != screw:
        job.confirm_screw()
    return job


def document(job, key):
    return job.workspace.logbook.file(issue(run_to(afresh(job)), key, lang="en").sha256)


def on_page_one(pdf, *phrases):
    assert [phrase for phrase in phrases if squeezed(phrase) not in squeezed(page_texts(pdf)[0])] == []


def row(pdf, title):
    """What the table of results says from this pass's title to the next pass's."""
    results = body_text(pdf).partition("RequiredRecorded")[2]
    return re.split(r"Pass\d,|Checkpass", results.partition(squeezed(title))[2])[0]


def at_the_summary(job):
    run_to(job, "protect").acknowledge()
    return job


async def screws_shown(user, presses):
    """The large digits before each press of the pedal."""
    shown = []
    for _ in range(presses):
        shown.append(user.page.query_one("#screw").digits)
        await user.press("space")
    return shown
