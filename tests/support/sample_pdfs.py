"""Typesets sample notices as PDFs with the traits that real ones have."""

import textwrap
from io import BytesIO

import pypdfium2 as pdfium
from pypdf import PdfReader, PdfWriter
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

WIDTH, HEIGHT = 595, 842
SIZE = 10


def plain(canvas, x, y, text):
    canvas.drawString(x, y, text)


def at_cell(cell, before=None, after=None):
    """Returns a `draw` that adds ink under or over one cell. Both callbacks take a canvas, x, y and its width."""

    def draw(canvas, x, y, text):
        canvas.saveState()
        if before and text == cell:
            before(canvas, x, y, canvas.stringWidth(text))
        plain(canvas, x, y, text)
        if after and text == cell:
            after(canvas, x, y, canvas.stringWidth(text))
        canvas.restoreState()

    return draw


def typeset(text, *, per_page=26, draw=plain, columns_apart=False, numbered=True, sideways=False, stamp=None):
    """Returns the text as a PDF. Tabs part a line's cells, and `draw` puts one cell on the page."""
    lines = [part for line in text.splitlines() for part in _wrapped(line)]
    pages = [lines[start : start + per_page] for start in range(0, len(lines), per_page)]
    out = BytesIO()
    canvas = Canvas(out, pagesize=(HEIGHT, WIDTH) if sideways else (WIDTH, HEIGHT), invariant=True)
    for number, page in enumerate(pages, 1):
        if sideways:
            canvas.translate(HEIGHT, 0)
            canvas.rotate(90)
        canvas.setFont("Helvetica", SIZE)
        canvas.drawString(
            50, 30, "JSE Limited Reg No: 2005/022939/06" + (f"  Page {number} of {len(pages)}" * numbered)
        )
        canvas.drawString(50, 810, "Johannesburg Stock Exchange")
        cells = [(c, row, cell) for row, line in enumerate(page) for c, cell in enumerate(line.split("\t")) if cell]
        for column, row, cell in sorted(cells) if columns_apart else cells:
            draw(canvas, 50 + 170 * column, 770 - 17 * row, cell)
        if stamp:
            canvas.rotate(40)
            canvas.drawString(300, 100, stamp)
        canvas.showPage()
    canvas.save()
    return out.getvalue()


def _wrapped(line):
    label, tab, value = line.rpartition("\t")
    parts = textwrap.wrap(value, 50 if tab else 95)
    return [(label if index == 0 else "") + tab + part for index, part in enumerate(parts)]


def rewritten(data, *, rotate=0, without_page=None, user_password=None):
    """Returns the PDF rotated, locked or short of a page."""
    writer = PdfWriter()
    for number, page in enumerate(PdfReader(BytesIO(data)).pages, 1):
        if number != without_page:
            writer.add_page(page.rotate(rotate))
    if user_password is not None:
        writer.encrypt(user_password, "owner", permissions_flag=0, algorithm="AES-128")
    out = BytesIO()
    writer.write(out)
    return out.getvalue()


def scanned(data, degrees=0.5, layer=None, layer_under=False):
    """Returns the PDF as slightly crooked pictures. `layer` is a PDF whose text goes with them, as a scanner's OCR
    does.
    """
    out = BytesIO()
    canvas = Canvas(out, pagesize=(WIDTH, HEIGHT), invariant=True)
    for page in pdfium.PdfDocument(data):
        picture = page.render(scale=200 / 72).to_pil().convert("L").rotate(degrees, resample=3, fillcolor=255)
        canvas.drawImage(ImageReader(picture), 0, 0, WIDTH, HEIGHT)
        canvas.showPage()
    canvas.save()
    if layer:
        writer, out = PdfWriter(clone_from=out), BytesIO()
        for page, text in zip(writer.pages, PdfReader(BytesIO(layer)).pages, strict=True):
            page.merge_page(text, over=not layer_under)
        writer.write(out)
    return out.getvalue()
