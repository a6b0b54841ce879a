import unicodedata
from contextlib import suppress
from pathlib import Path

import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from PIL import ImageChops, ImageOps

import lockfit
from lockfit.reports.page import fonts, typefaces
from lockfit.reports.page.document import build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import BODY, STRONG
from lockfit.reports.page.wording import Wording
from lockfit.reports.undrawable import on_undrawable
from tests.pdf_tools import body_text, render, squeezed
from tests.signing_tools import NOW

WORDS = Wording("en")
RARE = "\U0002a6a5"  # in none of our fonts


@pytest.fixture(autouse=True)
def system_fonts(tmp_path, monkeypatch):
    """The system's font folder, empty to begin with."""
    monkeypatch.setattr(typefaces, "_SYSTEM_FOLDERS", {})
    monkeypatch.setattr(typefaces, "_UNIX_FOLDERS", (str(tmp_path),))
    yield tmp_path
    for remembered in (typefaces.outlines, fonts._glyphs, fonts._width, fonts._direction):
        remembered.cache_clear()


def printed(text, style=BODY):
    """The PDF, and the characters that it was warned of."""
    warned = []
    with on_undrawable(warned.extend):
        return build_pdf([Paragraph(WORDS, text, style)], "", "", words=WORDS, now=NOW), warned


def ink(text):
    return ImageOps.invert(render(printed(text)[0], dpi=288).crop((160, 210, 1200, 290)))


def font_with_a_block_for(character, path, licence_bits=0):
    pen = TTGlyphPen(None)
    pen.moveTo((0, 0))
    for corner in ((0, 700), (2000, 700), (2000, 0)):
        pen.lineTo(corner)
    pen.closePath()
    font = FontBuilder(1000)
    font.setupGlyphOrder([".notdef", "block"])
    font.setupCharacterMap({ord(character): "block"})
    font.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "block": pen.glyph()})
    font.setupHorizontalMetrics({".notdef": (500, 0), "block": (2000, 0)})
    font.setupHorizontalHeader(ascent=800, descent=-200)
    font.setupOS2(fsType=licence_bits)
    font.save(path)


def test_our_own_fonts_have_all_of_gbk_and_of_extension_a():
    wanted = [*map(chr, range(0x3400, 0x4DB6)), "€"]
    for code in range(0x8140, 0xFEFF):
        with suppress(UnicodeDecodeError):
            wanted.append(code.to_bytes(2).decode("gbk"))
    wanted += map(chr, [0xE7C7, 0xE7C8, *range(0xE7E7, 0xE7F4), *range(0xE815, 0xE865)])
    assert len(wanted) == 6582 + 1 + 21886
    assert [character for character in wanted if not typefaces.outlines(character, False)] == []


def test_our_own_fonts_have_every_character_of_the_messages_that_are_printed():
    folders = (Path(lockfit.__file__).parent / package / "messages" for package in ("procedures", "reports"))
    used = {character for folder in folders for path in folder.glob("*.toml") for character in path.read_text("utf-8")}
    assert [character for character in used - {"\n"} if not typefaces.outlines(character, False)] == []


@pytest.mark.parametrize("style", [BODY, STRONG])
@pytest.mark.parametrize("name", ["刘䶮 㐀 𠮷 \uf92c", "⌀100 ≒", "สมศักดิ์ น้ำใจ", "김민준", "लक्ष्मी", "Nguyễn"])
def test_a_name_is_printed_and_found_again_as_typed(name, style):
    pdf, warned = printed(name, style)
    assert (body_text(pdf), warned) == (squeezed(name), [])


def test_a_name_looks_the_same_however_it_was_encoded():
    assert not ImageChops.difference(ink("刘\ue863"), ink("刘䶮")).getbbox()
    assert not ImageChops.difference(ink(unicodedata.normalize("NFD", "Nguyễn")), ink("Nguyễn")).getbbox()


def test_arabic_letters_are_joined():
    columns = ink("محمد").crop(ink("محمد").getbbox()).getprojection()[0]
    assert all(columns)


@pytest.mark.parametrize(
    ("typed", "left_to_right"),
    [
        ("By محمد علي on", ["By ", "علي", " ", "محمد", " on"]),
        ("عزم -12.5/3 (جيد)", ["(", "جيد", ") -12.5/3 ", "عزم"]),
        ("דן", ["ן", "ד"]),
    ],
)
def test_right_to_left_words_are_turned_round_and_numbers_are_not(typed, left_to_right):
    assert "".join(glyph.text for glyph in fonts._as_seen(fonts.glyphs(typed))) == "".join(left_to_right)


def test_what_no_font_has_is_printed_as_its_code_point_and_reported():
    pdf, warned = printed(f"刘{RARE}\u0301\0\u202e\udc80\ue000")
    assert body_text(pdf).replace("\u0301", "") == "刘[U+2A6A5][U+0000][U+202E][U+DC80][U+E000]"
    assert warned == [RARE, "\0", "\u202e", "\udc80", "\ue000"]


def test_a_system_font_draws_what_ours_lack(system_fonts):
    (system_fonts / "a-damaged.ttf").write_bytes(b"\0\1\0\0 not a font")
    (system_fonts / "an-empty.TTF").touch()
    font_with_a_block_for(RARE, system_fonts / "宋体 扩展.ttf")
    pdf, warned = printed(RARE)
    assert (body_text(pdf), warned) == (RARE, [])
    left, top, right, bottom = ink(RARE).getbbox()
    assert (right - left, bottom - top) == pytest.approx((4 * BODY.size * 2, 4 * BODY.size * 0.7), abs=2)


def test_a_system_font_that_may_not_be_embedded_is_passed_over(system_fonts):
    font_with_a_block_for(RARE, system_fonts / "restricted.ttf", licence_bits=2)
    assert printed(RARE)[1] == [RARE]


def test_bold_is_a_face_of_its_own_in_both_scripts():
    pdf, _ = printed("Torque 力矩", STRONG)
    assert b"+NotoSans-700" in pdf and b"+NotoSansSC-700" in pdf
