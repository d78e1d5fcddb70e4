"""The fast path: PDFium's own text, accepted only where the positions of its lines prove the reading order."""

import re
from ctypes import c_double
from itertools import pairwise
from typing import NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.read.layout import ORDINALS

# PDFium joins a line that ends in a hyphen to the next, and puts one of these in the hyphen's place.
_LINE = re.compile(r"[^\r\n\ufffe\x02]+[\ufffe\x02]?")
_DOUBLED = re.compile(r"(\S)\1(?:(?<=\d)|(\S)\2)")
_MARK_WIDTH = 14.0
_TALL_LINE = 16.0
# PDFium writes a box into these. They can be shared, since only one thread at a time may be in PDFium.
_EDGES = (c_double(), c_double(), c_double(), c_double())


class _Box(NamedTuple):
    left: float
    top: float
    right: float
    bottom: float

    @property
    def height(self) -> float:
        return self.top - self.bottom


class _Line(NamedTuple):
    top: float
    bottom: float
    text: str


def text_in_reading_order(page: pdfium.PdfPage, text_page: pdfium.PdfTextPage, drawn: str) -> str | None:
    """None where the page needs the geometry reader."""
    if page.get_rotation() or len(drawn) != text_page.count_chars() or _has_form_fields(page):
        return None
    if _is_overprinted(text_page, drawn):
        return None
    lines: list[_Line] = []
    raw = text_page.raw
    for match in _LINE.finditer(drawn):
        text, (start, end) = match[0].strip(), match.span()
        if not text:
            continue
        runs = _runs(raw, start, end)
        if not runs or (len(runs) > 1 and not _is_one_plain_line(text_page, runs)):
            return None
        _, tops, _, bottoms = zip(*runs, strict=True)
        top, bottom = max(tops), min(bottoms)
        # The first line stands for the page. Any other that runs at an angle is tall.
        if (not lines or top - bottom > _TALL_LINE) and not _is_upright(text_page, start):
            return None
        lines.append(_Line(top, bottom, text))
    # Word draws the footer first, so whole lines may be sorted. Two on one level are columns or fake bold.
    lines.sort(key=lambda line: -line.top)
    for upper, lower in pairwise(lines):
        if lower.top - upper.bottom > 0.3 * min(upper.top - upper.bottom, lower.top - lower.bottom):
            return None
    return "\n".join(line.text for line in lines).replace("\ufffe", "-").replace("\x02", "-")


def _has_form_fields(page: pdfium.PdfPage) -> bool:
    for index in range(pdfium_c.FPDFPage_GetAnnotCount(page)):
        annotation = pdfium_c.FPDFPage_GetAnnot(page, index)
        subtype = pdfium_c.FPDFAnnot_GetSubtype(annotation)
        pdfium_c.FPDFPage_CloseAnnot(annotation)
        if subtype == pdfium_c.FPDF_ANNOT_WIDGET:
            return True
    return False


def _is_overprinted(text_page: pdfium.PdfTextPage, drawn: str) -> bool:
    """Whether a doubled character stands on its twin. "66" side by side is just a number."""
    first, second = pdfium_c.FS_RECTF(), pdfium_c.FS_RECTF()
    for match in _DOUBLED.finditer(drawn):
        pdfium_c.FPDFText_GetLooseCharBox(text_page.raw, match.start(), first)
        pdfium_c.FPDFText_GetLooseCharBox(text_page.raw, match.start() + 1, second)
        if abs(second.left - first.left) < (first.right - first.left) / 2:
            return True
    return False


def _is_upright(text_page: pdfium.PdfTextPage, index: int) -> bool:
    matrix = pdfium_c.FS_MATRIX()
    pdfium_c.FPDFText_GetMatrix(text_page.raw, index, matrix)
    return bool(abs(matrix.b) < 0.02 * matrix.a)


def _runs(raw_text_page: object, start: int, end: int) -> list[_Box]:
    """The ink box of each separately drawn piece of a line."""
    left, top, right, bottom = _EDGES
    boxes = []
    for index in range(pdfium_c.FPDFText_CountRects(raw_text_page, start, end - start)):
        pdfium_c.FPDFText_GetRect(raw_text_page, index, left, top, right, bottom)
        if top.value - bottom.value > 0.1:
            boxes.append(_Box(left.value, top.value, right.value, bottom.value))
    return boxes


def _is_one_plain_line(text_page: pdfium.PdfTextPage, runs: list[_Box]) -> bool:
    tallest = max(runs, key=lambda run: run.height)
    for before, after in pairwise(runs):
        overlap = before.right - after.left
        if overlap > 0.4 * min(before.right - before.left, after.right - after.left):
            return False
    for run in runs:
        if run.bottom > tallest.top or run.top < tallest.bottom - 1:
            return False
    return not any(_is_footnote_mark(text_page, before, after) for before, after in pairwise(runs))


def _is_footnote_mark(text_page: pdfium.PdfTextPage, before: _Box, run: _Box) -> bool:
    if run.right - run.left > _MARK_WIDTH or run.bottom < before.bottom + 0.3 * run.height:
        return False
    middle = (run.top + run.bottom) / 2
    text = text_page.get_text_bounded(run.left + 0.5, middle - 0.1, run.right - 0.5, middle + 0.1)
    return any(map(str.isalnum, text)) and not any(ordinal in text.lower() for ordinal in ORDINALS)
