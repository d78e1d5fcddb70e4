"""Tests the drawing of a PDF's pages, and the marks on them."""

import sys

import pytest
from support.sample_pdfs import HEIGHT, rewritten, scanned, typeset

from jse_notices import Options, Record
from jse_notices.desk import pdf_pages
from jse_notices.desk.pdf_pages import text_marks
from jse_notices.model.record import Evidence, Source
from jse_notices.model.text import Document
from jse_notices.pipeline import parse_document
from jse_notices.report.marks import Marks


def marks_at(*spans):
    evidence = {str(start): Evidence(quote="", start=start, end=end) for start, end in spans}
    return Marks(Record(status="no_event", source=Source(path="-"), evidence=evidence))


def marked(data, words, occurrence):
    text = parse_document(Document("a.pdf", data), Options()).text
    start = len(words.join(text.split(words)[: occurrence + 1]))
    (page,) = pdf_pages.render_pages(data, None, 1).pages
    (mark,) = text_marks(page, text, marks_at((start, start + len(words))))
    return [side * HEIGHT / max(page.width, page.height) for side in mark.box]


def twice(canvas, x, y, text):
    for letter in text:
        canvas.drawString(x, y, letter)
        canvas.drawString(x + 0.3, y, letter)
        x += canvas.stringWidth(letter)


@pytest.mark.parametrize("traits", [{}, {"columns_apart": True}, {"draw": twice}], ids=["plain", "columns", "bold"])
def test_repeated_words_are_marked_in_their_own_row(traits):
    rows = "".join(f"Row {name}\tSingle Stock\n" for name in ("one", "two", "three"))
    left, top, right, bottom = marked(typeset(rows, **traits), "Single Stock", 1)
    assert (left, right) == pytest.approx((220, 276), abs=2)
    assert top < HEIGHT - (770 - 17) < bottom < top + 17


def test_words_on_a_scan_are_known_by_their_page_alone():
    (page,) = pdf_pages.render_pages(scanned(typeset("Row one")), None, 1).pages
    assert text_marks(page, "Row one\fRow two", marks_at((4, 7), (12, 15))) == [("0", None, None)]


def test_marks_turn_with_the_page():
    left, top, right, bottom = marked(rewritten(typeset("Row one\tSingle Stock"), rotate=90), "Single Stock", 0)
    assert (top, bottom) == pytest.approx((220, 276), abs=2)
    assert left < 770 < right


@pytest.mark.parametrize("fault", ["import os; os._exit(139)", "import time; time.sleep(60)"])
def test_a_pdf_that_crashes_or_hangs_the_renderer_gives_no_picture(monkeypatch, fault):
    monkeypatch.setattr(pdf_pages, "_COMMAND", (sys.executable, "-c", fault))
    monkeypatch.setattr(pdf_pages, "_SECONDS", 0.5)
    assert pdf_pages.render_pages(fault.encode(), None, 1) is None
