"""A job's photos, two to a row, each over its caption."""

from collections.abc import Callable
from io import BytesIO

from reportlab.lib.utils import ImageReader
from reportlab.platypus import Flowable, PageBreak

from lockfit.procedures.job.photos import JobPhoto, photos_of
from lockfit.procedures.job.state import JobState
from lockfit.procedures.job.wording.photos import photo_name, photo_place
from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment
from lockfit.reports.page.blocks import Heading
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import BODY, SMALL, STRONG, Style
from lockfit.reports.page.tables import Table
from lockfit.reports.page.wording import Wording

ReadPhoto = Callable[[JobPhoto], bytes]
_TALLEST = 245
_DIGEST = Style(7.5, grey=0.25, space_after=4)


def photo_annex(state: JobState, words: Wording, read: ReadPhoto) -> list[Flowable]:
    cells = [_cell(state, photo, words, read(photo)) for photo in photos_of(state)]
    rows = [_WholeRow([[*cells[at : at + 2], []][:2]], [1, 1]) for at in range(0, len(cells), 2)]
    return [PageBreak(), Heading(words, Text("photo.annex")), *rows] if rows else []


def _cell(state: JobState, photo: JobPhoto, words: Wording, jpeg: bytes) -> list[Flowable]:
    entry, is_late = photo.entry, state.ended and photo.entry.seq > state.ended.seq
    attached = Text("photo.attached_later" if is_late else "photo.attached", time=moment(entry.local_time), by=entry.by)
    lines: list[tuple[Text | str, Style]] = [
        (photo_name(photo), STRONG),
        (photo.data.caption, BODY),
        (photo_place(state, photo), SMALL),
        (attached, SMALL),
        (f"SHA-256 {photo.data.sha256}", _DIGEST),
    ]
    return [_Picture(jpeg), *(Paragraph(words, line, style) for line, style in lines if line)]


class _WholeRow(Table):
    """Moves to the next page with its captions. Only one that no page can hold is split."""

    def split(self, aW: float, aH: float) -> list[Flowable]:
        return super().split(aW, aH) if hasattr(self, "_postponed") else []


class _Picture(Flowable):
    """The JPEG goes in byte for byte, so that whoever takes it out again gets the hash that the record names."""

    def __init__(self, jpeg: bytes) -> None:
        super().__init__()
        self.hAlign, self.spaceAfter = "LEFT", 3
        self._jpeg = jpeg
        self._pixels = ImageReader(BytesIO(jpeg)).getSize()

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        across, down = self._pixels
        scale = min(aW / across, _TALLEST / down)
        self.width, self.height = across * scale, down * scale
        return self.width, self.height

    def draw(self) -> None:
        self.canv.drawImage(ImageReader(BytesIO(self._jpeg)), 0, 0, self.width, self.height)
