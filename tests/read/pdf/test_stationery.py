"""A logo or a plain letterhead needs no person and no OCR. A stamp is held, wherever it is drawn."""

from io import BytesIO

import pypdfium2 as pdfium
import pytest
from PIL import Image, ImageDraw, ImageFont
from pypdf import PdfWriter
from reportlab.lib.utils import ImageReader
from support.marked_pdfs import image, outlines, overlaid
from support.pdf_reading import TEXT, assert_same_notice, findings, read
from support.sample_pdfs import HEIGHT, WIDTH, typeset
from support.samples import ROOT, codes

from jse_notices.model.wordings import is_picture
from jse_notices.read.pdf import ocr
from jse_notices.read.source import read_source

PDF = typeset(TEXT)
SHARED = ROOT.parent / "shared/cases/stationery"
needs_shared = pytest.mark.skipif(not SHARED.exists(), reason="needs the JSE's logos beside the checkout")
# Each real logo has a file, and a box on its first page in points from the top left.
JSE_LOGOS = {"clear": ("clear-footer", (378, 85, 542, 130)), "line": ("line-logo", (200, 80, 560, 140))}


@pytest.fixture(autouse=True)
def no_ocr(monkeypatch):
    monkeypatch.setattr(ocr, "is_installed", lambda: False)


def monogram(bars=4):
    """An invented logo: two letters and a stack of coloured bars."""
    logo = Image.new("RGB", (480, 180), "white")
    ImageDraw.Draw(logo).text((10, 90), "JS", "black", ImageFont.load_default(160), "lm")
    for index, colour in enumerate(["green", "blue", "red", "orange"][:bars]):
        ImageDraw.Draw(logo).rectangle((190, 30 + 34 * index, 300, 50 + 34 * index), colour)
    return logo


def jse_logo(name):
    file, box = JSE_LOGOS[name]
    page = pdfium.PdfDocument(SHARED / f"359-2023-snt-{file}.pdf")[0]
    return page.render(scale=4).to_pil().crop([4 * edge for edge in box])


def with_word(logo, word="VOID", colour="red", at=(0.99, 0.02), anchor="rt"):
    logo = logo.copy()
    font = ImageFont.load_default(logo.height // 4)
    ImageDraw.Draw(logo).text((at[0] * logo.width, at[1] * logo.height), word, colour, font, anchor)
    return logo


def placed(logo, y=775, scale=0.25, quality=None):
    """Returns a `draw` that puts a picture by the page's right margin, as a JPEG if it is given a quality."""
    stored = BytesIO()
    logo.save(stored, "JPEG" if quality else "PNG", quality=quality)
    width, height = logo.width * scale, logo.height * scale
    return lambda canvas: canvas.drawImage(ImageReader(stored), 585 - width, y, width, height, "auto")


def band(canvas):
    canvas.drawImage(ImageReader(Image.new("RGB", (40, 4), "lightgreen")), 0, 822, WIDTH, 20)


def sheet(logo):
    """A whole page of letterhead as one picture."""
    whole = Image.new("RGB", (2 * WIDTH, 2 * HEIGHT), "white")
    whole.paste(logo.reduce(2), (880, 30))
    return lambda canvas: canvas.drawImage(ImageReader(whole), 0, 0, WIDTH, HEIGHT)


@pytest.mark.parametrize("page", [0, 1])
@pytest.mark.parametrize(
    "letterhead",
    [placed(monogram(2)), placed(monogram(2), 700), placed(monogram(2), 10), band, outlines(500, 770, 25, count=2)],
)
def test_what_is_drawn_before_the_body_and_spells_no_word_is_stationery_on_any_page(letterhead, page):
    assert findings(overlaid(PDF, letterhead, page=page, under=True)) == []
    assert [finding.page for finding in findings(overlaid(PDF, letterhead, page=page))] == [page + 1]


def test_a_whole_sheet_of_letterhead_is_judged_by_its_margins():
    assert findings(overlaid(PDF, sheet(monogram()), under=True)) == []
    assert findings(overlaid(PDF, image("", 0, 0, WIDTH, HEIGHT), under=True)) == []
    (stamped,) = findings(overlaid(PDF, sheet(with_word(monogram())), under=True))
    assert is_picture(stamped.wording)


def test_two_letters_and_four_bars_are_a_logo_in_front_of_the_text_too():
    assert_same_notice(read(overlaid(PDF, placed(monogram()))))


@needs_shared
@pytest.mark.parametrize("name", JSE_LOGOS)
def test_a_jse_logo_is_known_however_it_is_stored(name):
    logo = jse_logo(name)
    clear = logo.convert("RGBA")
    clear.putalpha(logo.convert("L").point(lambda level: 255 * (level < 250)))
    ways = [placed(logo, scale=0.15), placed(logo.reduce(2), scale=0.5, quality=75), placed(clear), placed(logo, 200)]
    assert [findings(overlaid(PDF, draw)) for draw in [*ways, placed(logo.convert("L"))]] == [[]] * 5


@needs_shared
@pytest.mark.parametrize("name", JSE_LOGOS)
@pytest.mark.parametrize("how", [{}, {"colour": "gainsboro"}, {"at": (0.3, 0.5), "anchor": "mm", "colour": "black"}])
def test_a_jse_logo_with_a_word_added_is_held(name, how):
    (finding,) = findings(overlaid(PDF, placed(with_word(jse_logo(name), **how)), under=True))
    assert finding.code == "unread_picture"


@needs_shared
def test_notices_on_real_stationery_and_from_real_converters_are_verified():
    files = [*SHARED.glob("*.pdf"), *SHARED.parent.glob("converted/*.pdf")]
    assert [file.name for file in files if read(file.read_bytes()).status != "verified"] == ["359-2023-snt-scan.pdf"]


def in_strips(canvas):
    """Draws a stamp as a printer driver does, in slices that are each as thin as a rule."""
    stamp = Image.new("RGB", (480, 160), "white")
    stamp = with_word(stamp, "CANCELLED", at=(0.5, 0.5), anchor="mm")
    for top in range(0, 160, 8):
        canvas.drawImage(ImageReader(stamp.crop((0, top, 480, top + 8))), 420, 820 - top / 4, 120, 2)


def letter_by_letter(canvas):
    for index, letter in enumerate("VOID"):
        image(letter, 380 + 45 * index, 780, 40, 40)(canvas)


STAMPS = {
    "a word": image("CANCELLED", 380, 780, 160, 40, colour="red"),
    "a short black word": image("VOID", 440, 780, 100, 40),
    "a pale word": image("CANCELLED", 380, 780, 160, 40, colour="#e4e4e4"),
    "a slanted word": image("VOID", 440, 740, 120, 90, degrees=30),
    "a word in the foot": image("CANCELLED", 400, 10, 160, 40),
    "a word out of a block": placed(with_word(Image.new("RGB", (400, 160), "red"), "VOID", "white", (0.5, 0.5), "mm")),
    "a logo with a word": placed(with_word(monogram())),
    "a row of a table": image("19JUN25 KRC PHY   Single Stock", 50, 782, 300, 16),
    "a short figure": image("60", 400, 700, 24, 14),
    "outlines": outlines(440, 780, 25),
    "slices": in_strips,
    "separate letters": letter_by_letter,
}


@pytest.mark.parametrize("page", [0, 1])
@pytest.mark.parametrize("name", STAMPS)
def test_a_stamp_that_is_drawn_first_in_a_margin_is_held(name, page):
    found = findings(overlaid(PDF, STAMPS[name], page=page, under=True))
    assert found and all(finding.severity == "error" and is_picture(finding.wording) for finding in found)


def test_a_stamp_where_the_first_page_has_its_logo_is_held():
    data = overlaid(PDF, placed(monogram()), under=True)
    assert [f.page for f in findings(overlaid(data, placed(with_word(monogram())), page=1, under=True))] == [2]


def with_last_page(draw):
    writer, out = PdfWriter(clone_from=BytesIO(PDF)), BytesIO()
    writer.add_blank_page()
    writer.write(out)
    return overlaid(out.getvalue(), draw, page=-1)


def test_a_last_page_that_bears_only_a_logo_needs_no_ocr():
    assert_same_notice(read(with_last_page(placed(monogram()))))
    for y in (780, 600):
        assert codes(read(with_last_page(image("Sample", 420, y, 120, 40)))) == {"unread_picture"}


@pytest.mark.parametrize("level", [57, 58, 59, 60, 62])
def test_a_page_number_between_two_lines_of_small_print_is_not_typed_over_them(level):
    def footer(canvas):
        canvas.setFont("Helvetica", 6)
        canvas.drawString(50, 63, "First line of the small print")
        canvas.drawString(50, 56, "Second line of it")
        canvas.setFont("Helvetica", 11)
        canvas.drawString(500, level, "7")

    source = read_source(overlaid(PDF, footer), None)
    assert source.findings == []
    assert "First line of the small print\nSecond line of it\n" in source.text.replace("\t7\n", "\n")
