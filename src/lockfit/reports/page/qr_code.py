"""A QR code drawn as vectors, so that it prints sharp at any resolution."""

from itertools import groupby

import qrcode
from reportlab.lib.units import mm
from reportlab.platypus import Flowable

SMALLEST_SIDE = 35 * mm
_SMALLEST_MODULE = 0.5 * mm
_QUIET_MODULES = 4
# Any mask is valid, and scoring all eight takes most of the time of making a code.
_MASK = 2


class QrCode(Flowable):
    """`side` is the symbol's, in points; a long text enlarges it. `width` and `height` include the white margin."""

    def __init__(self, text: str, side: float = SMALLEST_SIDE) -> None:
        super().__init__()
        code = qrcode.QRCode(error_correction=qrcode.ERROR_CORRECT_M, border=_QUIET_MODULES, mask_pattern=_MASK)
        code.add_data(text)
        self._matrix = code.get_matrix()
        self._module = max(side / (len(self._matrix) - 2 * _QUIET_MODULES), _SMALLEST_MODULE)
        self.width = self.height = self._module * len(self._matrix)
        self.hAlign = "RIGHT"

    def draw(self) -> None:
        canvas, count = self.canv, len(self._matrix)
        canvas.scale(self._module, self._module)
        canvas.setFillGray(1)
        canvas.rect(0, 0, count, count, stroke=0, fill=1)
        canvas.setFillGray(0)
        bars = []
        for y, row in enumerate(reversed(self._matrix)):
            x = 0
            for dark, run in groupby(row):
                length = len(list(run))
                if dark:
                    bars.append(f"{x} {y} {length} 1 re")
                x += length
        # One fill for all the bars leaves no hairlines between them.
        canvas.addLiteral("\n".join([*bars, "f"]))
