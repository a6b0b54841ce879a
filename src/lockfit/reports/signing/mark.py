"""What a countersignature shows: the inspector's name and the time, in the top margin of page 1."""

from datetime import datetime
from io import BytesIO

from pyhanko.pdf_utils.content import PdfContent, ResourceType
from pyhanko.pdf_utils.generic import pdf_name
from pyhanko.pdf_utils.layout import AxisAlignment, Margins, SimpleBoxLayoutRule
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.stamp import StaticStampStyle

from lockfit.procedures.messages import Text
from lockfit.procedures.text.times import moment
from lockfit.reports.page.document import framed_line_pdf
from lockfit.reports.page.wording import Wording


def mark_style(name: str, now: datetime, lang: str, box: tuple[int, int, int, int]) -> StaticStampStyle:
    left, bottom, right, top = box
    line = f"{Wording(lang).plain(Text('verify.mark'))}  ·  {name}  ·  {moment(now)}"
    layout = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MIN, AxisAlignment.ALIGN_MIN, Margins())
    page = _Page(framed_line_pdf(line, right - left, top - bottom))
    return StaticStampStyle(border_width=0, background=page, background_layout=layout, background_opacity=1)


class _Page(PdfContent):
    """pyHanko imports a page only from a file on disk."""

    def __init__(self, pdf: bytes) -> None:
        super().__init__()
        self._pdf = pdf

    def render(self) -> bytes:
        assert self.writer is not None
        page = self.writer.import_page_as_xobject(PdfFileReader(BytesIO(self._pdf)))
        self.set_resource(ResourceType.XOBJECT, pdf_name("/Mark"), page)
        return b"/Mark Do"
