"""What is visible is read or reported, and a rule, an underline, shading or a link is no mark."""

import pytest
from support.marked_pdfs import annotated, image, in_a_form, in_a_layer, outlines, overlaid
from support.pdf_reading import TEXT, assert_same_notice, read
from support.sample_pdfs import HEIGHT, WIDTH, at_cell, rewritten, scanned, typeset
from support.samples import codes, notice

PDF = typeset(TEXT)
ROW = "19DEC24 KRC CSH DN"


def words(text, size, x, y, colour="black", alpha=1):
    def draw(canvas):
        canvas.setFillColor(colour, alpha)
        canvas.setFont("Helvetica-Bold", size)
        canvas.drawString(x, y, text)

    return draw


MARKS = {
    "outlines over the text": (outlines(100, 450), "page_mark"),
    "outlines in a blank part": (outlines(200, 200, 25), "page_mark"),
    "outlines that are barely there": (outlines(100, 450, colour="#f3f3f3"), "page_mark"),
    "a cross": (lambda canvas: canvas.lines([(50, 700, 500, 350), (50, 350, 500, 700)]), "page_mark"),
    "a ring": (lambda canvas: canvas.ellipse(40, 400, 200, 430), "page_mark"),
    "a black patch": (lambda canvas: canvas.rect(300, 250, 80, 12, stroke=0, fill=1), "page_mark"),
    "big pale text": (words("VOID", 90, 150, 450, "lightgrey"), "page_mark"),
    "translucent text": (words("SAMPLE", 60, 150, 450, "red", 0.15), "page_mark"),
    "pale text in a blank part": (words("Not in force", 20, 200, 200, "lightgrey"), "page_mark"),
    "a picture over the text": (image("VOID", 100, 400, 400, 200, colour="pink", degrees=20), "unread_picture"),
    "a sheet with a word on it": (image("VOID", 0, 0, WIDTH, HEIGHT, colour="pink"), "unread_picture"),
    "a picture of a sum": (image("= 126.60", 50, 290, 90, 16), "unread_picture"),
    "a picture of a row": (image("19JUN25 KRC PHY   Single Stock", 50, 150, 300, 16), "unread_picture"),
}


@pytest.mark.parametrize("under", [False, True])
@pytest.mark.parametrize("name", MARKS)
def test_a_mark_holds_the_notice(name, under):
    draw, code = MARKS[name]
    assert code in codes(read(overlaid(PDF, draw, under=under)))


@pytest.mark.parametrize("name", ["outlines over the text", "big pale text", "a picture of a sum"])
def test_a_mark_is_found_in_a_form_and_on_a_rotated_page(name):
    draw, code = MARKS[name]
    assert code in codes(read(rewritten(overlaid(PDF, in_a_form(draw)), rotate=90)))


@pytest.mark.parametrize("name", ["outlines over the text", "big pale text", "a picture of a sum"])
def test_a_mark_in_a_layer_counts_only_if_the_layer_shows(name):
    draw, code = MARKS[name]
    assert code in codes(read(in_a_layer(PDF, draw, shown=True)))
    assert read(in_a_layer(PDF, draw, shown=False)).status == "verified"


@pytest.mark.parametrize(
    "stamp",
    [
        words("CANCELLED", 24, 380, 760, "red"),
        words("Void", 10, 450, 720, "red"),
        words("Void", 18, 300, 200),
        image("CANCELLED", 380, 740, 160, 40, colour="red"),
        image("CANCELLED", 380, 700, 160, 90, colour="red", degrees=20),
        image("VOID", 200, 300, 160, 40, colour="red"),
        outlines(200, 300, 25),
    ],
)
def test_a_stamp_on_a_notice_with_no_event_reaches_a_person(stamp):
    data = typeset(notice("TRADING HOURS", "The market will close at noon on 24 December 2024."))
    assert read(data).status == "no_event"
    assert read(overlaid(data, stamp)).status == "needs_review"


def two_bars(canvas, x, y, width):
    path = canvas.beginPath()
    path.rect(x, y + 3, width, 0.6)
    path.rect(x, y - 200, width, 0.6)
    canvas.drawPath(path, stroke=0, fill=1)


def thick_line(canvas, x, y, width):
    canvas.setStrokeColor("red")
    canvas.setLineWidth(3)
    canvas.line(x, y + 3, x + width, y + 3)


@pytest.mark.parametrize(
    "strike",
    [
        lambda canvas, x, y, width: canvas.line(x, y + 3, x + width, y + 3),
        lambda canvas, x, y, width: canvas.line(x, y + 2, x + width, y + 4),
        lambda canvas, x, y, width: canvas.line(0, y + 4, WIDTH, y + 4),
        lambda canvas, x, y, width: canvas.line(x + width - 15, y + 3, x + width, y + 3),
        lambda canvas, x, y, width: canvas.rect(x, y + 2.5, width, 0.5, stroke=0, fill=1),
        lambda canvas, x, y, width: canvas.lines([(x + at, y + 3, x + at + 2, y + 3) for at in range(0, 100, 4)]),
        lambda canvas, x, y, width: canvas.drawString(x, y, "—" * 10),
        lambda canvas, x, y, width: canvas.drawString(x, y, "X" * 16),
        two_bars,
        thick_line,
    ],
)
def test_struck_text_holds_the_notice(strike):
    assert "struck_text" in codes(read(typeset(TEXT, draw=at_cell(ROW, after=strike))))


def test_struck_text_is_quoted_and_left_out():
    def strike(canvas, x, y, width):
        canvas.line(x, y + 3, x + 300, y + 3)

    record = read(typeset(TEXT, draw=at_cell(ROW, after=strike)))
    assert f"“{ROW} Dividend Neutral”" in record.findings[0].message
    assert ROW not in [contract.code for contract in record.events[0].contracts]


def shaded(paint, ink="black"):
    def draw(canvas, x, y, width):
        canvas.setFillColor(paint)
        canvas.rect(x - 3, y - 4, width + 6, 15, stroke=0, fill=1)
        canvas.setFillColor(ink)

    return draw


@pytest.mark.parametrize(
    "decoration",
    [
        lambda canvas, x, y, width: canvas.rect(x, y - 1.8, width, 0.7, stroke=0, fill=1),
        lambda canvas, x, y, width: canvas.line(x, y - 0.5, x + width, y - 0.5),
        lambda canvas, x, y, width: canvas.grid([x - 4, x + 165, x + 330], [y - 22, y - 5, y + 12]),
        lambda canvas, x, y, width: canvas.roundRect(x - 4, y - 5, 330, 17, 4),
        lambda canvas, x, y, width: canvas.circle(x - 10, y + 3, 2.5, fill=1),
        lambda canvas, x, y, width: canvas.linkURL("https://example.com", (x, y, x + width, y + 10)),
        shaded("yellow"),
        shaded("lightgrey"),
        shaded("navy", ink="white"),
    ],
)
def test_decoration_is_no_mark(decoration):
    assert_same_notice(read(typeset(TEXT, draw=at_cell(ROW, before=decoration))))


@pytest.mark.parametrize(
    ("subtype", "entries", "code"),
    [
        *((name, {}, "page_mark") for name in ("Text", "FreeText", "Stamp", "Ink", "Square", "Line", "Caret", "Novel")),
        ("Redact", {}, "page_mark"),
        ("StrikeOut", {}, "struck_text"),
        ("Highlight", {"Contents": "Is this right?"}, "page_mark"),
        ("Highlight", {"C": [0, 0, 0]}, "page_mark"),
        ("Link", {"appearance": b"0 0 100 100 re f"}, "page_mark"),
        ("Watermark", {"F": 4 | 32}, "page_mark"),
        ("Widget", {"FT": "/Btn", "Ff": 1 << 16}, "page_mark"),
        ("Highlight", {"C": [1, 1, 0]}, None),
        ("Underline", {"C": [1, 0, 0]}, None),
        ("Stamp", {"F": 2}, None),
        ("Stamp", {"rect": (700, 560, 800, 575)}, None),
        ("Widget", {"FT": "/Sig", "V": {}, "rect": (0, 0, 0, 0)}, None),
    ],
)
def test_annotations(subtype, entries, code):
    assert codes(read(annotated(PDF, subtype, **entries))) == ({code} if code else set())


def test_marks_on_a_scan():
    def strike(canvas, x, y, width):
        canvas.line(x, y + 3, x + width, y + 3)

    marked = overlaid(typeset(TEXT, per_page=45, draw=at_cell(ROW, after=strike)), MARKS["a cross"][0])
    assert codes(read(scanned(marked))) >= {"struck_text", "page_mark"}


def test_a_picture_under_the_title_is_no_letterhead():
    def banner(canvas, x, y, width):
        image("WITHDRAWN", 350, y - 40, 160, 30)(canvas)

    assert codes(read(typeset(TEXT, draw=at_cell("MARKET NOTICE", after=banner)))) == {"unread_picture"}
