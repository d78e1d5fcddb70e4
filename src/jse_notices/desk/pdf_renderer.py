"""Draws a PDF's pages in a process of its own, so that a file which crashes or hangs PDFium cannot stop the desk.

It reads the pickled arguments of `_render` from standard input, and writes the pickled result to standard output.
"""

import pickle
import sys
from base64 import b64encode
from collections.abc import Iterator
from contextlib import suppress
from io import BytesIO
from itertools import product

import pypdfium2 as pdfium

from jse_notices.desk.pdf_pages import Box, PageImage, Rendering, letters_of

_LONG_SIDE_PIXELS = 1700
_MOST_CHARACTERS = 50_000
_MEMORY_BYTES = 2 << 30


def _render(data: bytes, password: str | None, first: int, count: int) -> Rendering:
    try:
        document = pdfium.PdfDocument(data)
    except pdfium.PdfiumError:
        document = pdfium.PdfDocument(data, password=password)
    document.init_forms()
    numbers = range(first, min(first + count, len(document) + 1))
    return Rendering([_render_page(document[number - 1], number) for number in numbers], len(document))


def _render_page(page: pdfium.PdfPage, number: int) -> PageImage:
    bitmap = page.render(scale=_LONG_SIDE_PIXELS / max(page.get_size()))
    picture = BytesIO()
    bitmap.to_pil().convert("RGB").save(picture, "JPEG", quality=85)
    letters = list(_letters(page, bitmap.get_posconv(page)))
    return PageImage(
        number=number,
        width=bitmap.width,
        height=bitmap.height,
        jpeg=b64encode(picture.getvalue()).decode(),
        letters="".join(letter for letter, _ in letters),
        boxes=[box for _, box in letters],
    )


def _letters(page: pdfium.PdfPage, positions: pdfium.PdfPosConv) -> Iterator[tuple[str, Box]]:
    text = page.get_textpage()
    drawn: set[tuple[str, int, int]] = set()
    last_place = None
    for index in range(min(text.count_chars(), _MOST_CHARACTERS)):
        left, bottom, right, top = place = text.get_charbox(index, loose=True)
        across, down = zip(positions.to_bitmap(left, top), positions.to_bitmap(right, bottom), strict=True)
        character = chr(min(pdfium.raw.FPDFText_GetUnicode(text, index), sys.maxunicode))
        box = Box(min(across), min(down), max(across), max(down))
        # Some programs make bold type by drawing each letter twice. The two letters of a ligature share one place.
        near = ((character, box.left + x, box.top + y) for x, y in product(range(-2, 3), repeat=2))
        if place == last_place or drawn.isdisjoint(near):
            last_place = place
            drawn.add((character, box.left, box.top))
            yield from ((letter, box) for letter in letters_of(character))


if __name__ == "__main__":
    with suppress(ImportError, ValueError, OSError):  # Not every system has this limit.
        import resource

        resource.setrlimit(resource.RLIMIT_DATA, (_MEMORY_BYTES, _MEMORY_BYTES))
    pickle.dump(_render(*pickle.load(sys.stdin.buffer)), sys.stdout.buffer)
