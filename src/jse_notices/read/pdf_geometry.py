"""The careful path: lays a page out again from the position of each character, read with pdfplumber."""

import logging
import math
from collections import Counter, defaultdict
from io import BytesIO
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c
import regex

from jse_notices.model.findings import Unreadable
from jse_notices.read.layout import ORDINALS, Piece, group_lines
from jse_notices.read.pdf_forms import form_fields

if TYPE_CHECKING:
    from pdfplumber.pdf import PDF

_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_RAISED_RUN = regex.compile(r"(?:\x00.)+")
_LONGEST_MARK = 4
# As shares of the font size.
_WORD_GAP, _CELL_GAP = 0.14, 2
_TICKS_IN_DINGBATS = {"3": "✓", "4": "✔", "7": "✗", "8": "✘", "o": "☐", "p": "☐", "q": "☐", "r": "☐"}


class GeometryReader:
    """Opens the file only when a page asks for it: pdfplumber is some fifty times slower than PDFium."""

    def __init__(self, document: pdfium.PdfDocument) -> None:
        self._document = document
        self._pdf: PDF | None = None

    def read(self, index: int) -> tuple[str, str]:
        """The page's text, and any text that runs in another direction."""
        import pdfplumber

        logging.getLogger("pdfminer").setLevel(logging.CRITICAL)
        try:
            self._pdf = self._pdf or pdfplumber.open(self._clear_copy())
            page = self._pdf.pages[index]
            characters, fields = page.chars, list(form_fields(page))
            page.close()
        except Exception as cause:  # pdfminer raises all kinds of built-in error on a damaged file.
            raise Unreadable("damaged_file", f"Page {index + 1} is damaged. Download the PDF again.") from cause
        return _lay_out(characters, fields)

    def _clear_copy(self) -> BytesIO:
        """Decrypted and mended by PDFium, which opens files that pdfminer cannot."""
        copy = BytesIO()
        self._document.save(copy, flags=pdfium_c.FPDF_REMOVE_SECURITY)
        return copy


def _lay_out(characters: list[dict[str, Any]], fields: list[tuple[str, float, float]]) -> tuple[str, str]:
    if not characters:
        return "", ""
    angles = [round(math.degrees(math.atan2(c["matrix"][1], c["matrix"][0]))) % 360 for c in characters]
    direction = Counter(angles).most_common(1)[0][0]
    along, aslant = [], []
    for character, angle in zip(characters, angles, strict=True):
        if abs((angle - direction + 180) % 360 - 180) <= 3:
            along.append(_piece(character, direction))
        else:
            aslant.append(character["text"])
    size = sorted(piece.size for piece in along)[len(along) // 2]
    for text, x, y in fields:
        left, level = _turn(x, y, direction)
        along.append(Piece(text, left, left + size / 2, level + 0.3 * size, size))
    lines = (_spell(line) for line in group_lines(_without_overprint(along)))
    return "\n".join(line for line in lines if line), "".join(aslant).strip()


def _turn(x: float, y: float, degrees: int) -> tuple[float, float]:
    """Page coordinates to those of a reader: along the text, and down the page."""
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    return x * cos + y * sin, x * sin - y * cos


def _piece(character: dict[str, Any], direction: int) -> Piece:
    left, baseline = _turn(character["matrix"][4], character["matrix"][5], direction)
    width, size = character["width"], character["height"]
    (x0, y0), (x1, y1) = (_turn(character[x], character[y], direction) for x, y in (("x0", "y0"), ("x1", "y1")))
    if direction % 90 == 0:
        # A superscript set by text rise keeps its line's matrix, so take the level from the box.
        width, size = abs(x1 - x0), abs(y1 - y0)
        left, baseline = min(x0, x1), max(y0, y1) - 0.22 * size
    text = character["text"]
    if "dingbats" in character["fontname"].lower():
        text = _TICKS_IN_DINGBATS.get(text, text)
    return Piece(text, left, left + width, baseline, max(size, 1.0))


def _without_overprint(pieces: list[Piece]) -> list[Piece]:
    """Drop a character only where its twin stands in nearly the same place."""
    kept: list[Piece] = []
    cells: dict[tuple[str, int, int], list[Piece]] = defaultdict(list)
    for piece in pieces:
        column, row = int(piece.left // 4), int(piece.baseline // 4)
        near = (
            twin for x in (-1, 0, 1) for y in (-1, 0, 1) for twin in cells.get((piece.text, column + x, row + y), ())
        )
        reach = 0.5 * (piece.right - piece.left)
        if not any(
            abs(t.left - piece.left) < reach and abs(t.baseline - piece.baseline) < piece.size / 5 for t in near
        ):
            cells[piece.text, column, row].append(piece)
            kept.append(piece)
    return kept


def _spell(line: list[Piece]) -> str:
    pieces = [piece for piece in line if not piece.text.isspace()]
    if not pieces:
        return ""
    parts, level = [pieces[0].text], pieces[0]
    for previous, piece in pairwise(pieces):
        gap = (piece.left - previous.right) / max(piece.size, previous.size)
        parts.append("\t" if gap > _CELL_GAP else " " if gap > _WORD_GAP else "")
        # A mark clings to its word. Text further off is another cell, on a level of its own.
        clings = gap <= (3 * _WORD_GAP if piece.text.isdigit() else _WORD_GAP)
        rise = (level.baseline - piece.baseline) / level.size
        if clings and piece.text.isascii() and rise > (0.17 if piece.size < 0.9 * level.size else 0.25):
            parts.append(f"\0{piece.text}")
        else:
            parts.append(piece.text)
            level = piece
    return _RAISED_RUN.sub(lambda run: _as_superscript(run[0].replace("\0", "")), "".join(parts))


def _as_superscript(raised: str) -> str:
    """An ordinal stays as it is. Anything else is a footnote mark, and is spelt as one."""
    if raised.lower() in ORDINALS or len(raised) > _LONGEST_MARK:
        return raised
    return raised.translate(_RAISED_DIGITS) if raised.isdigit() else "†"
