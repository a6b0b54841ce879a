"""A job's photos as a list, and the ways into it."""

from pathlib import Path

from textual.app import ComposeResult

from lockfit.assistant.tui.base.form import reason_form
from lockfit.assistant.tui.base.lists import ListPage
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.reading import grid, section
from lockfit.assistant.tui.base.rows import Cells, Column
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.tui.photos.form import PhotoForm, dropped_photo, outdating_notice, view
from lockfit.assistant.use_cases.documents.issued import standing_numbers
from lockfit.assistant.use_cases.jobs import attaching
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.procedures.job.photos import JobPhoto, photos_of
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.photos import photo_name, photo_place
from lockfit.procedures.messages import Text


async def attach_photo(page: Page, job: Job, path: Path | None = None) -> Text | None:
    """Returns what it told the user, if a photo was attached."""
    standing = standing_numbers(job.workspace, job.id)
    if not (photo := await page.open(PhotoForm(job, path))):
        return None
    await page.redraw()
    page.tell(told := attaching.attached_text(photo, standing))
    return told


async def show_photos(page: Page, job: Job) -> Text | None:
    """With none to list, it goes straight to attaching one."""
    if not photos_of(job.state):
        return await attach_photo(page, job)
    await page.open(PhotoList(job))
    await page.redraw()
    return None


def photo_rows(state: JobState) -> ComposeResult:
    if photos := photos_of(state):
        yield section(Text("photo.photos"))
        yield grid([(photo_name(photo), photo_place(state, photo), photo.data.caption) for photo in photos])


def attach_dropped(page: Page, job: Job, pasted: str) -> bool:
    """For a page's `take_drop`."""
    if path := dropped_photo(pasted):
        page.perform(lambda: attach_photo(page, job, path))
    return path is not None


def photos_label(job: Job) -> Text:
    count = len(photos_of(job.state))
    return Text("photo.counted", count=count) if count else Text("photo.photo")


class PhotoList(ListPage[JobPhoto]):
    heading = Text("photo.photos")
    help = Text("photo.help")
    columns = (
        Column("#", 2),
        Column(Text("photo.column.attached"), 11),
        Column(Text("photo.belongs_to")),
        Column(attaching.CAPTION),
    )
    empty = Text("photo.none")
    searchable = False

    def __init__(self, job: Job) -> None:
        super().__init__()
        self._job = job

    def items(self) -> list[JobPhoto]:
        return photos_of(self._job.state)

    def cells(self, item: JobPhoto) -> Cells:
        attached = f"{item.entry.local_time:%m-%d %H:%M}"
        return str(item.number), attached, photo_place(self._job.state, item), item.data.caption

    async def pick(self, item: JobPhoto) -> None:
        await view(self, attaching.write_photo(self._job, item))

    def actions(self) -> list[Action]:
        another = Action("f4", Text("photo.attach"), lambda: attach_photo(self, self._job))
        return [*super().actions(), another, self.on_item("f8", Text("photo.withdraw"), self._withdraw)]

    def take_drop(self, pasted: str) -> bool:
        return attach_dropped(self, self._job, pasted)

    async def _withdraw(self, photo: JobPhoto) -> None:
        job = self._job
        intro = (photo_name(photo), Text("photo.withdraw_intro"), *outdating_notice(job))
        await self.open(
            reason_form(Text("photo.withdraw"), lambda reason: attaching.withdraw(job, photo.number, reason), *intro)
        )
