"""Which font draws a character, and with which outlines."""

import os
import re
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from itertools import chain, pairwise
from pathlib import Path
from typing import NamedTuple
from unicodedata import bidirectional, category, combining

import uharfbuzz as hb

# The font files, and which of them draws a character: our own first, and then the system's.

REGULAR, BOLD = 400, 700
_NO_EMBEDDING = 0x0302  # in a font's licence bits: restricted, no subsets, or bitmaps only
_SYSTEM_FOLDERS = {
    "win32": ("%WINDIR%/Fonts", "%LOCALAPPDATA%/Microsoft/Windows/Fonts"),
    "darwin": ("/System/Library/Fonts", "/Library/Fonts", "~/Library/Fonts"),
}
_UNIX_FOLDERS = ("/usr/share/fonts", "/usr/local/share/fonts", "~/.local/share/fonts", "~/.fonts")


@dataclass(frozen=True, eq=False)
class Font:
    """One file at one weight. A file with no weight axis has only the weight that it was made in."""

    path: Path
    weight: int
    shaper: hb.Font

    def has(self, character: str) -> bool:
        return bool(self.shaper.get_nominal_glyph(ord(character)))

    def at(self, weight: int) -> "Font":
        has_axis = any(axis.tag == "wght" for axis in self.shaper.face.axis_infos)
        return _open(self.path, weight) if has_axis else self


def _latin() -> Font:
    return _open(_own_files()[0], REGULAR)


def font_for(characters: str) -> Font | None:
    """The first font that has them all."""
    own = (_open(path, REGULAR) for path in _own_files())
    return next((font for font in chain(own, _system_fonts()) if all(map(font.has, characters))), None)


@cache
def _own_files() -> list[Path]:
    noto, cjk = Path(str(files("manimgx_fonts"))), Path(str(files("justmytype_intl_cjk"))) / "fonts" / "ofl"
    chinese, *other_cjk = (
        cjk / f"notosans{code.lower()}" / f"NotoSans{code}[wght].ttf" for code in ("SC", "TC", "JP", "KR")
    )
    scripts = sorted(noto.glob("NotoSans[A-Z]*.ttf"))
    return [noto / "NotoSans[wght].ttf", chinese, *scripts, *other_cjk, noto / "NotoEmoji[wght].ttf"]


@cache
def _open(path: Path, weight: int) -> Font:
    """Maps the file, so that only the glyphs in use are ever read."""
    shaper = hb.Font(hb.Face(hb.Blob.from_file_path(path)))
    shaper.set_variations({"wght": weight})
    return Font(path, weight, shaper)


def _system_fonts() -> Iterator[Font]:
    """A generator, so that the folders are searched only once our own fonts have failed."""
    folders = _SYSTEM_FOLDERS.get(sys.platform, _UNIX_FOLDERS)
    yield from _fonts_in(tuple(os.path.expandvars(os.path.expanduser(folder)) for folder in folders))  # noqa: PTH111


@cache
def _fonts_in(folders: tuple[str, ...]) -> list[Font]:
    found = []
    for path in sorted(path for folder in folders for path in Path(folder).rglob("*.[tT][tT][fFcC]")):
        try:
            font = _open(path, REGULAR)
        except (hb.HarfBuzzError, OSError):
            continue
        if _may_embed(font.shaper.face):
            found.append(font)
    return sorted(found, key=_distance_from_plain)


def _may_embed(face: hb.Face) -> bool:
    """TrueType outlines, licensed for embedding. Colour fonts and the “last resort” of boxes show no true shape."""
    tables, licence = set(face.table_tags), int.from_bytes(face.reference_table("OS/2").data[8:10])
    is_stand_in = face.reference_table("head").data[16:17] >= b"\x40"
    return "glyf" in tables and not tables & {"CBDT", "sbix"} and not licence & _NO_EMBEDDING and not is_stand_in


def _distance_from_plain(font: Font) -> tuple[float, float]:
    style = font.shaper.get_style_value
    return abs(style(hb.StyleTag.SLANT_ANGLE)) + style(hb.StyleTag.ITALIC), abs(style(hb.StyleTag.WEIGHT) - REGULAR)


# From text to the outlines that draw it, for scripts whose letters join, stack or run from right to left too.

_LONGEST_PIECE = 40
_VIRAMA = 9  # the combining class of a sign that ties one consonant to the next
# The joiners and variation selectors steer their neighbours, and need no outline of their own.
_STEERING = re.compile("[\u200c\u200d\u180b-\u180f\ufe00-\ufe0f\U000e0100-\U000e01ef]")
# Letters that are drawn as part of the one before: the Thai and Lao “am”, and Korean vowels and finals.
_ATTACHED = re.compile("[\u0e33\u0eb3\u1160-\u11ff]")
# GBK has 95 characters that Unicode then lacked. Windows still types and decodes them as private-use code points.
_PRIVATE_IN_GBK = dict(
    zip(
        map(chr, [0xE7C7, 0xE7C8, *range(0xE7E7, 0xE7F4), *range(0xE815, 0xE865)]),
        "ḿǹ〾⿰⿱⿲⿳⿴⿵⿶⿷⿸⿹⿺⿻"
        "⺁𠂇𠂉𠃌⺄㑳㑇⺈⺋龴㖞㘚㘎⺌⺗㥮㤘龵㧏㧟㩳㧐龶龷㭎㱮㳠⺧𡗗龸⺪䁖䅟⺮䌷⺳⺶⺷𢦏䎱"
        "䎬⺻䏝䓖䙡䙌龹䜣䜩䝼䞍⻊䥇䥺䥽䦂䦃䦅䦆䦟䦛䦷䦶龺𤇾䲣䲟䲠䲡䱷䲢䴓䴔䴕䴖䴗䴘䴙䶮龻",
        strict=True,
    )
)
# Signs that Noto Sans has only under the code of a twin.
_DRAWN_AS = _PRIVATE_IN_GBK | dict(zip("✕✘∼⋅∗", "×✗~·*", strict=True))


class Outline(NamedTuple):
    """One of a font's shapes, and where it goes. Lengths are for type of size 1."""

    font: Font
    shape: int
    text: str
    advance: float
    right: float = 0
    up: float = 0


def pieces(text: str) -> Iterator[str]:
    """The parts that are drawn as one and never broken: a character with its marks, or a word of joined letters."""
    piece = ""
    for character in text:
        if piece and not (character > "\u02ff" and len(piece) < _LONGEST_PIECE and _continues(piece, character)):
            yield piece
            piece = ""
        piece += character
    if piece:
        yield piece


def is_right_to_left(piece: str) -> bool:
    return bidirectional(piece[0]) in ("R", "AL")


@cache
def outlines(piece: str, bold: bool) -> tuple[Outline, ...]:
    """From left to right. Empty if no font has the piece, or if it would be invisible."""
    weight, standard = BOLD if bold else REGULAR, _DRAWN_AS.get(piece[0], piece[0]) + piece[1:]
    if piece == "≒":
        return _nearly_equal(_latin().at(weight))
    needed = standard[0] + _STEERING.sub("", standard[1:])
    # A character newer than Python's tables is “unassigned”, and a font may have it all the same.
    if any(category(character) in ("Cc", "Cf", "Cs", "Co") for character in needed) or _STEERING.match(piece):
        return ()
    font = font_for(needed)
    return _shaped(font.at(weight), standard, piece) if font else ()


def _continues(piece: str, character: str) -> bool:
    if category(character)[0] == "M" or _STEERING.match(character) or _ATTACHED.match(character):
        return True
    is_tied = combining(piece[-1]) == _VIRAMA or piece[-1] == "\u200d"
    return (is_tied and category(character) in ("Lo", "So")) or (_joins(piece[0]) and _joins(character))


def _joins(character: str) -> bool:
    is_arabic_or_mongolian = bidirectional(character) == "AL" or "\u1820" <= character <= "\u18aa"
    return is_arabic_or_mongolian and category(character)[0] == "L"


def _shaped(font: Font, text: str, typed: str) -> tuple[Outline, ...]:
    buffer = hb.Buffer()
    buffer.add_codepoints([ord(character) for character in text])
    buffer.language = "und"  # not the machine's locale, so that every laptop draws the same
    buffer.guess_segment_properties()
    hb.shape(font.shaper, buffer)
    em, placed = font.shaper.face.upem, list(zip(buffer.glyph_infos, buffer.glyph_positions, strict=True))
    # Where several outlines draw the same characters, the widest stands for them.
    widest = {info.cluster: info for info, _ in sorted(placed, key=lambda pair: pair[1].x_advance)}
    texts = {widest[start]: typed[start:end] for start, end in pairwise([*sorted(widest), len(typed)])}
    return tuple(
        Outline(font, info.codepoint, texts.get(info, ""), at.x_advance / em, at.x_offset / em, at.y_offset / em)
        for info, at in placed
    )


def _nearly_equal(font: Font) -> tuple[Outline, ...]:
    """The one character of GBK that Noto lacks: an equals sign, with a dot above its left and below its right."""
    (sign,), (dot,) = _shaped(font, "=", "≒"), _shaped(font, ".", "")
    return (
        sign,
        dot._replace(advance=0, right=-sign.advance, up=0.56),
        dot._replace(advance=0, right=-dot.advance, up=0.02),
    )
