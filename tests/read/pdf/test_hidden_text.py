"""Text that a person cannot see on the page is not read."""

import pytest
from support.marked_pdfs import cropped, in_a_form, in_a_layer, overlaid
from support.pdf_reading import TEXT, assert_same_notice, read
from support.sample_pdfs import at_cell, rewritten, scanned, typeset
from support.samples import codes, parse

PDF = typeset(TEXT)
SENTENCE = "The dividend is 99 cents per share."


def sentence(before=None, after=None, x=50, **style):
    def draw(canvas):
        canvas.saveState()
        if before:
            before(canvas)
        canvas.drawString(x, 200, SENTENCE, **style)
        canvas.restoreState()
        if after:
            after(canvas)

    return draw


def patch(colour, x=45, y=195, width=250, height=16):
    def draw(canvas):
        canvas.saveState()
        canvas.setFillColor(colour)
        canvas.rect(x, y, width, height, stroke=0, fill=1)
        canvas.restoreState()

    return draw


def clip(canvas):
    path = canvas.beginPath()
    path.rect(0, 300, 500, 100)
    canvas.clipPath(path, stroke=0)


def white_line(canvas):
    canvas.setStrokeColor("white")
    canvas.setLineWidth(16)
    canvas.line(45, 203, 300, 203)


def grey_on_grey(canvas):
    patch("silver")(canvas)
    canvas.setFillColor("silver")


HIDDEN = {
    "white": sentence(lambda canvas: canvas.setFillColor("white")),
    "white in CMYK": sentence(lambda canvas: canvas.setFillColorCMYK(0, 0, 0, 0)),
    "clear": sentence(lambda canvas: canvas.setFillAlpha(0)),
    "never painted": sentence(mode=3),
    "the colour of its cell": sentence(grey_on_grey),
    "clipped": sentence(clip),
    "under a box": sentence(after=patch("white")),
    "under a thick line": sentence(after=white_line),
    "off the paper": sentence(x=700),
}


def assert_left_out(record):
    assert (record.status, record.events) == ("verified", parse(TEXT).events)
    assert codes(record, "warning") == {"hidden_text"}
    assert SENTENCE in record.findings[0].message


@pytest.mark.parametrize("degrees", [0, 90, 180, 270])
@pytest.mark.parametrize("name", HIDDEN)
def test_hidden_text_is_left_out(name, degrees):
    data = cropped(overlaid(PDF, HIDDEN[name]), (10, 15, 590, 830))
    assert_left_out(read(rewritten(data, rotate=degrees)))


@pytest.mark.parametrize("name", ["white", "clipped", "under a box"])
def test_hidden_text_in_a_form(name):
    assert_left_out(read(overlaid(PDF, in_a_form(HIDDEN[name]))))


def test_a_hidden_layer_and_the_crop_box():
    assert_left_out(read(in_a_layer(PDF, sentence(), shown=False)))
    assert read(in_a_layer(PDF, sentence(), shown=True)).status == "needs_review"
    assert_left_out(read(cropped(overlaid(PDF, sentence(x=550)), (0, 0, 545, 842))))


@pytest.mark.parametrize(
    "draw",
    [
        sentence(lambda canvas: canvas.setFont("Helvetica", 1)),
        sentence(lambda canvas: canvas.setFillGray(0.95)),
        sentence(after=patch("white", y=203)),
        sentence(x=500),
    ],
)
def test_text_that_is_tiny_faint_or_cut_holds_the_notice(draw):
    assert "hidden_text" in codes(read(overlaid(PDF, draw)))


def test_a_covered_end_of_a_row_holds_the_notice():
    def cover(canvas, x, y, width):
        patch("white", x + width - 16, y - 2, 20, 12)(canvas)

    record = read(typeset(TEXT, draw=at_cell("19DEC24 KRC CSH DN", after=cover)))
    assert "hidden_text" in codes(record)
    assert "“DN”" in record.findings[0].message


def test_a_black_box_is_a_mark():
    assert codes(read(overlaid(PDF, sentence(after=patch("black"))))) == {"page_mark"}


def test_text_over_its_white_twin_is_read():
    def twin(canvas, x, y, width):
        canvas.setFillColor("white")
        canvas.drawString(x, y, "19DEC24 KRC PHY")
        canvas.setFillColor("black")

    assert_same_notice(read(typeset(TEXT, draw=at_cell("19DEC24 KRC PHY", before=twin))))


@pytest.mark.parametrize("under", [False, True])
def test_a_scan_with_a_text_layer_is_doubted(under):
    def draw(canvas, x, y, text):
        canvas.drawString(x, y, text, mode=0 if under else 3)

    record = read(scanned(PDF, degrees=0, layer=typeset(TEXT, draw=draw), layer_under=under))
    assert record.source.ocr
    assert record.events == parse(TEXT).events
    assert codes(record) == {"ocr_doubt"}
