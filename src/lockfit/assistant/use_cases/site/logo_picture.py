"""From a logo's file to the small PNG that is kept. Slow to import."""

from contextlib import suppress
from io import BytesIO
from pathlib import Path

from PIL import Image, ImageOps

from lockfit.assistant.use_cases.photos.picture import decoding, picture_from
from lockfit.procedures.errors import LockfitError

KEPT_WIDTH, KEPT_HEIGHT = 480, 132
"""About 300 dots to the inch, in the room that a page gives it."""
_KEPT_BYTES = 70_000
_SMALLEST_SIDE = 12
_FAINTEST_INK = 12


def logo_png(path: Path) -> bytes:
    """On white, and without its white margins."""
    picture = picture_from(path)
    ink = ImageOps.invert(picture).point(lambda level: level * (level >= _FAINTEST_INK)).getbbox()
    if ink is None:
        raise LockfitError("logo.blank", name=path.name)
    picture = picture.crop(ink)
    picture.thumbnail((KEPT_WIDTH, KEPT_HEIGHT), Image.Resampling.LANCZOS)
    if min(picture.size) < _SMALLEST_SIDE:
        raise LockfitError("logo.too_small", name=path.name)
    picture.quantize().save(png := BytesIO(), "PNG", optimize=True)
    return png.getvalue()


def logo_cells(png: bytes, columns: int, rows: int) -> list[list[str]]:
    """Its colours on a terminal's cells, which are twice as high as wide, with a margin of paper."""
    with Image.open(BytesIO(png)) as image:
        scale = min((columns - 4) / image.width, (rows - 2) * 2 / image.height)
        size = max(1, round(image.width * scale)), max(1, round(image.height * scale / 2))
        small = ImageOps.expand(image.convert("RGB").resize(size, Image.Resampling.BOX), (2, 1), "white")
    colours = ["#" + colour for colour in small.tobytes().hex(" ", 3).split()]
    return [colours[at : at + small.width] for at in range(0, len(colours), small.width)]


def is_kept_logo(png: bytes) -> bool:
    with suppress(LockfitError), decoding(""), Image.open(BytesIO(png), formats=("PNG",)) as image:
        is_plain = image.mode == "P" and "transparency" not in image.info
        if is_plain and len(png) <= _KEPT_BYTES and image.width <= KEPT_WIDTH and image.height <= KEPT_HEIGHT:
            image.load()
            return True
    return False
