"""The form that attaches one photo."""

from contextlib import suppress
from datetime import timedelta
from pathlib import Path

from lockfit.assistant.laptop.desktop import open_file
from lockfit.assistant.laptop.files import typed_path
from lockfit.assistant.tui.base.form import Answers, Form, Question, TextInput
from lockfit.assistant.tui.base.lists import choose
from lockfit.assistant.tui.base.page import Page
from lockfit.assistant.tui.base.widgets import Action
from lockfit.assistant.tui.photos.picker import PhotoPicker, legible
from lockfit.assistant.use_cases.documents.issued import standing_numbers
from lockfit.assistant.use_cases.jobs import attaching
from lockfit.assistant.use_cases.jobs.job import Job
from lockfit.assistant.use_cases.photos import camera
from lockfit.procedures.errors import LockfitError
from lockfit.procedures.job.photos import JobPhoto
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment

_FILE = Text("photo.file")
_STILL_FRESH = timedelta(minutes=30)


def dropped_photo(pasted: str) -> Path | None:
    """The file, if what was pasted is the path of a photo, as a terminal writes it when one is dropped."""
    if not pasted.strip().strip("\"'").lower().endswith(camera.SUFFIXES):
        return None
    return path if camera.is_file(path := typed_path(pasted)) else None


def outdating_notice(job: Job) -> list[Text]:
    numbers = standing_numbers(job.workspace, job.id)
    return [Text("photo.outdates", numbers=numbers)] if numbers else []


async def view(page: Page, path: Path) -> None:
    try:
        page.tell(await page.in_background(lambda _: open_file(path)))
    except LockfitError as error:
        raise LockfitError("photo.not_opened", cause=error.text.params["cause"], path=path) from error


class PhotoForm(Form):
    """Closes with the photo that it attached. A folder in place of a file means the newest photo in it."""

    def __init__(self, job: Job, path: Path | None = None) -> None:
        self._job, self._places = job, attaching.places(job.state)
        self._picked: dict[str, Path] = {}
        source = path or camera.camera_folder(job.workspace)
        choices = {str(index): label for index, label in enumerate(self._places.values())}
        questions = [
            Question("file", _FILE, self._shown(source) if source else "", required=True, hint=self._describe),
            Question("place", Text("photo.belongs_to"), choices=choices, hint=Text("photo.place_hint")),
            Question("caption", attaching.CAPTION, hint=lambda _: self._describe_chosen()),
        ]
        super().__init__(
            Text("photo.attach"),
            questions,
            self._record,
            intro=outdating_notice(job),
            button=Text("photo.attach"),
            focus="caption" if source else "file",
            help=Text("photo.help"),
        )

    def actions(self) -> list[Action]:
        browse, look = Action("f6", Text("photo.browse"), self._browse), Action("f9", Text("photo.look"), self._look)
        return [*super().actions(), browse, look]

    def tick(self) -> None:
        self._show_hint()  # the camera may have saved another

    def take_drop(self, pasted: str) -> bool:
        if path := dropped_photo(pasted):
            self._fill_in(path)
        return path is not None

    async def _record(self, answers: Answers) -> JobPhoto | bool:
        source = self._path(answers["file"])
        shot = camera.newest_in(source) if camera.is_folder(source) else None
        jpeg = await self.in_background(lambda _: _photo_from(shot.path if shot else source))
        if shot and not await self._is_meant(shot, jpeg):
            return False
        if shot:
            camera.remember_camera_folder(self.workspace, source)
        return attaching.attach(self._job, jpeg, list(self._places)[int(answers["place"])], answers["caption"])

    async def _is_meant(self, newest: camera.Shot, jpeg: bytes) -> bool:
        """If the camera saved nothing just now, the newest photo shows some other work."""
        if same := attaching.same_photos(self._job.state, jpeg):
            doubt = Text("photo.attached_already", number=same[0].number)
        elif abs(self.workspace.clock.now() - newest.saved) > _STILL_FRESH:
            doubt = Text("photo.not_fresh")
        else:
            return True
        labels = [Text("guide.new.go_back"), Text("photo.attach_anyway")]
        return await choose(self, Text("photo.attach"), labels, self._newest_text(newest), doubt) == 1

    async def _browse(self) -> None:
        given = self._path(typed) if (typed := self._file_field().value.strip()) else None
        folders = (*((given, given.parent) if given else ()), camera.pictures_folder())
        if picked := await self.open(PhotoPicker(next(filter(camera.is_folder, folders), Path.cwd()))):
            self._fill_in(picked)

    async def _look(self) -> None:
        if not (typed := self._file_field().value.strip()):
            raise LockfitError("error.required", field=_FILE)
        source = self._path(typed)
        path = camera.newest_in(source).path if camera.is_folder(source) else source
        jpeg = await self.in_background(lambda _: _photo_from(path))
        # The system would run a program as readily as it shows a photo, so it gets only our own copy.
        await view(self, attaching.write_preview(self._job, jpeg))

    def _fill_in(self, path: Path) -> None:
        self._file_field().value = self._shown(path)
        self._focus_question("caption")
        self._show_hint()

    def _shown(self, path: Path) -> str:
        self._picked[shown := legible(str(path))] = path
        return shown

    def _path(self, typed: str) -> Path:
        return self._picked.get(typed) or typed_path(typed)

    def _file_field(self) -> TextInput:
        return self.query(TextInput).first()

    def _describe_chosen(self) -> Text | str:
        return self._describe(self._file_field().value)

    def _describe(self, typed: str) -> Text | str:
        if typed.strip():
            if camera.is_file(path := self._path(typed)):
                return legible(path.name)
            with suppress(LockfitError):
                return self._newest_text(camera.newest_in(path))
        return Text("photo.file_hint")

    def _newest_text(self, newest: camera.Shot) -> Text:
        saved = newest.saved.astimezone(self.workspace.clock.now().tzinfo)
        return Text("photo.newest", name=legible(newest.path.name), time=moment(saved))


def _photo_from(path: Path) -> bytes:
    from lockfit.assistant.use_cases.photos.picture import photo_from

    return photo_from(path)
