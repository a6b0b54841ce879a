import hashlib
import random
import re
from concurrent.futures import ThreadPoolExecutor

import pypdfium2
import pytest
from cryptography.hazmat.primitives.asymmetric import rsa
from PIL import ImageOps, ImageStat
from reportlab.platypus import PageBreak, Spacer

from lockfit.procedures.errors import LockfitError
from lockfit.procedures.messages import Text, area_messages
from lockfit.procedures.text.symbols import Span
from lockfit.reports import qr
from lockfit.reports.page.blocks import Banner, Heading, QrCode, TitleBlock
from lockfit.reports.page.document import WATERMARKS, body_size, build_pdf
from lockfit.reports.page.paragraph import Paragraph
from lockfit.reports.page.styles import BODY, STRONG
from lockfit.reports.page.tables import key_values, side_by_side, table
from lockfit.reports.page.wording import Wording
from lockfit.reports.signing.pdf import sign_pdf
from lockfit.reports.verify import verify_qr
from tests.pdf_tools import body_text, decode_qr, page_count, page_texts, render, squeezed
from tests.signing_tools import FITTER, NOW, TRUST, outside_key, record

BOTH = Wording("both")
NOTE = "".join(f"第{n}处划痕（已修整），see photo {n}.{chr(10) * (n % 4 == 0)}" for n in range(300))[:5000]


def build(*flowables, words=BOTH, **options):
    return build_pdf(flowables, "Certificate", "A1-0001", words=words, now=NOW, **options)


def ink(pdf, dpi=72):
    """The page's body, with black as the high value."""
    image = render(pdf, dpi=dpi)
    margin = 52 * dpi // 72
    return ImageOps.invert(image.crop((0, margin, image.width, image.height - margin)))


def lines_of(content, width):
    """What is on each line when the content is set in a column of this width."""
    pdf = build(side_by_side(BOTH, [content, None], [width, body_size()[0] - width]))
    with pypdfium2.PdfDocument(pdf) as document:
        text, top = document[0].get_textpage(), document[0].get_height() - 54
        middles = (top - (n + 0.5) * BODY.leading for n in range(40))
        return [line for y in middles if (line := squeezed(text.get_text_bounded(bottom=y - 4, top=y + 1)))]


@pytest.mark.parametrize(("lang", "expected"), [("en", "Signed by"), ("zh", "签署人"), ("both", "Signed by / 签署人")])
def test_a_message_is_in_the_documents_languages_and_user_text_appears_once(lang, expected):
    words = Wording(lang)
    assert words.plain(Text("document.verdict.role.issuer")) == expected
    pdf = build(Paragraph(words, Text("document.verdict.role.issuer")), Paragraph(words, 12.0), words=words)
    assert body_text(pdf) == squeezed(expected) + "12"


def test_languages_do_not_share_a_line_where_the_slash_would_join_two_numbers(monkeypatch):
    monkeypatch.setitem(area_messages("page"), "passes", ["Passes: 3", "3 遍"])
    assert lines_of(Text("page.passes"), 300) == ["Passes:3", "3遍"]


@pytest.mark.parametrize("typed", ["王喆 <b> a[/b] &amp; {x} M_a <img src='x'/> (\\)", "½ ¾ ℃ × · ≤ ≥ μ ₂ Жёлтый Łódź"])
def test_user_text_is_printed_as_typed(typed):
    assert body_text(build(Paragraph(BOTH, typed))) == body_text(build(Banner(BOTH, typed))) == squeezed(typed)


def test_every_symbol_leaves_ink():
    for symbol in "喆½℃×·≤μ₂Ж":
        assert ink(build(Paragraph(BOTH, symbol))).getbbox(), symbol


def test_subscripts_are_made_in_our_messages_and_never_in_their_parameters(monkeypatch):
    monkeypatch.setitem(area_messages("page"), "torque", ["M_a of {who}, in file_name", "{who}的力矩M_a"])
    english, chinese = BOTH.versions(Text("page.torque", who=["S_e", 1.0]))
    assert [span for span in english + chinese if span.subscript] == [Span("a", True)] * 2
    assert BOTH.plain(Text("page.torque", who=["S_e", 1.0])) == "Ma of S_e, 1, in file_name / S_e、1的力矩Ma"
    monkeypatch.setitem(area_messages("page"), "torque", ["M_a", "M_a"])
    lowered, level = (ink(build(Paragraph(BOTH, text)), 288).getbbox() for text in (Text("page.torque"), "Ma"))
    assert lowered[3] > level[3] + 3 and lowered[2] < level[2]


def test_bold_is_visibly_heavier():
    regular, bold = (ImageStat.Stat(ink(build(Paragraph(BOTH, "Torque 力矩", s)), 200)).sum[0] for s in (BODY, STRONG))
    assert bold > 1.2 * regular


def test_newlines_are_kept_and_chinese_breaks_by_its_own_rules():
    assert lines_of("one\r\ntwo\nthree", 300) == ["one", "two", "three"]
    for width in range(50, 110, 9):
        lines = lines_of("检查（轴、轮毂）表面，确认无损伤。" * 4, width)
        assert len(lines) > 4
        assert "".join(lines) == "检查（轴、轮毂）表面，确认无损伤。" * 4
        assert not any(line[0] in "，。、）" or line[-1] == "（" for line in lines)
    assert lines_of("fit the ZJ2-100x145 now", 75) == ["fitthe", "ZJ2-100x145now"]


def test_an_unbroken_string_wraps_inside_the_margins():
    pdf = build(Paragraph(BOTH, "W" * 600, STRONG))
    assert body_text(pdf) == "W" * 600
    assert ink(pdf).getbbox()[2] <= 551


@pytest.mark.parametrize(
    "holder",
    [
        lambda: Paragraph(BOTH, NOTE),
        lambda: key_values(BOTH, [(None, NOTE)], columns=2),
        lambda: table(BOTH, None, [[None, [NOTE[:2000], NOTE[2000:]]]], [3, 1]),
        lambda: side_by_side(BOTH, [key_values(BOTH, [(None, NOTE)]), None], [1, 1]),
        lambda: Banner(BOTH, NOTE),
        lambda: TitleBlock(BOTH, "", NOTE, "LOCKFIT/1 job 1"),
    ],
)
def test_a_note_taller_than_a_page_comes_through_whole(holder):
    pdf = build(Spacer(0, 500), holder())
    assert page_count(pdf) > 1
    assert body_text(pdf) == squeezed(NOTE)


def test_a_table_repeats_its_header_and_loses_no_row_wherever_it_starts():
    rng = random.Random(5)
    for _ in range(8):
        rows = [[f"r{n}.", "line\n" * rng.choice([0, 0, 2, 9, 80]) + "end"] for n in range(15)]
        heading = Heading(BOTH, "Section")
        pdf = build(Spacer(0, rng.uniform(600, 735)), heading, table(BOTH, ["Head", None], rows, [1, 2]))
        assert body_text(pdf).replace("Head", "") == "Section" + squeezed("".join(map("".join, rows)))
        for page in page_texts(pdf):
            assert ("Head" in page) == bool(re.search("Section|line|end", page))


@pytest.mark.parametrize(("paper", "size"), [("A4", (595, 842)), ("Letter", (612, 792))])
def test_every_page_has_the_number_the_watermark_and_its_place(paper, size):
    pages = [Paragraph(BOTH, "a"), PageBreak(), Paragraph(BOTH, "b")]
    pdf = build(*pages, paper=paper, watermark=WATERMARKS["demo"], organisation="长" * 200, footer="How to check")
    for n, page in enumerate(page_texts(pdf), 1):
        for expected in ("A1-0001", "SAMPLE 样例", "长…", "How to check", f"Page {n} of 2 / 第 {n} 页，共 2 页"):
            assert squeezed(expected) in squeezed(page)
    with pypdfium2.PdfDocument(pdf) as document:
        assert tuple(map(round, document[1].get_size())) == size
        assert document.get_metadata_value("CreationDate") == "D:20180301093000Z"


def test_an_unknown_language_or_paper_is_refused():
    with pytest.raises(LockfitError, match="fr"):
        Wording("fr")
    with pytest.raises(LockfitError, match="A5"):
        build(paper="A5")


def test_the_same_content_gives_the_same_bytes_on_any_thread_and_all_fonts_are_embedded():
    with ThreadPoolExecutor(3) as threads:
        (pdf,) = set(threads.map(lambda _: build(Paragraph(BOTH, "Torque 力矩")), range(6)))
    assert pdf.count(b"/Subtype /Type0") == pdf.count(b"/FontFile2") == 3 and b"/Type1" not in pdf


def test_the_qr_on_a_signed_page_decodes_from_a_blurred_print_and_verifies():
    for number in range(6):
        digest = hashlib.sha256(bytes(number)).hexdigest()
        text = qr.document_text(str(number), "自制" * number, NOW, "conforming", digest, FITTER, NOW, "demo")
        page = build(TitleBlock(BOTH, "Certificate", qr_text=text), watermark=WATERMARKS["demo"])
        scanned = decode_qr(sign_pdf(page, record(), FITTER, NOW), blur=0.8)
        assert scanned == text
        assert verify_qr(scanned, TRUST).valid


def test_a_qr_is_35_mm_and_grows_for_an_rsa_signature():
    left, top, right, bottom = ink(build(QrCode("LOCKFIT/1 job 1")), dpi=254).getbbox()
    assert (right - left, bottom - top) == pytest.approx((350, 350), abs=2)
    key = outside_key("RSA", private_key=rsa.generate_private_key(65537, 3072))
    text = qr.document_text("1", "ZJ2-100x145", NOW, "conforming", "ab" * 32, key, NOW)
    pdf = build(QrCode(text))
    assert decode_qr(pdf, blur=0.8) == text
    assert b"/Subtype /Image" not in pdf


def test_a_signed_bilingual_document_with_a_long_note_is_small():
    many_characters = "".join(map(chr, range(0x4E00, 0x4E00 + 400)))
    assert len(sign_pdf(build(Paragraph(BOTH, NOTE + many_characters)), record(note=NOTE), FITTER, NOW)) < 200_000
