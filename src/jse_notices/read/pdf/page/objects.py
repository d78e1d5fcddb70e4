"""Loads a page, and lists everything that it draws, in coordinates where its text runs from left to right.

pypdfium2's page objects register finalizers and track their children, which adds a tenth to the cost of loading.
"""

import ctypes
import math
from collections.abc import Sequence
from itertools import repeat

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.geometry import IDENTITY, Box, Matrix, ObjectBox, inverted, multiplied, transformed_edges

TEXT, PATH, PICTURE, GRADIENT, FORM = (
    pdfium_c.FPDF_PAGEOBJ_TEXT,
    pdfium_c.FPDF_PAGEOBJ_PATH,
    pdfium_c.FPDF_PAGEOBJ_IMAGE,
    pdfium_c.FPDF_PAGEOBJ_SHADING,
    pdfium_c.FPDF_PAGEOBJ_FORM,
)
Colour = tuple[int, ...]

_LAYER_TAG = "OC\0".encode("utf-16-le")


class LoadedPage:
    """PDFium's handles for one page (`raw`) and for its text (`raw_text`). Close it before its document."""

    def __init__(self, document: pdfium.PdfDocument, index: int) -> None:
        self.raw = pdfium_c.FPDF_LoadPage(document.raw, index)
        if not self.raw:
            raise pdfium.PdfiumError("Failed to load the page.")
        self.raw_text = pdfium_c.FPDFText_LoadPage(self.raw)
        if not self.raw_text:
            pdfium_c.FPDF_ClosePage(self.raw)
            raise pdfium.PdfiumError("Failed to load the page's text.")

    def close(self) -> None:
        pdfium_c.FPDFText_ClosePage(self.raw_text)
        pdfium_c.FPDF_ClosePage(self.raw)

    def edges(self) -> tuple[float, ...]:
        """Returns the left, bottom, right and top of the part of the page that is displayed."""
        box = pdfium_c.FS_RECTF()
        if not pdfium_c.FPDF_GetPageBoundingBox(self.raw, box):
            raise pdfium.PdfiumError("Failed to get the page's box.")
        return box.left, box.bottom, box.right, box.top

    def displayed_size(self) -> tuple[float, float]:
        return pdfium_c.FPDF_GetPageWidthF(self.raw), pdfium_c.FPDF_GetPageHeightF(self.raw)

    def degrees_turned(self) -> int:
        """Returns the angle by which a viewer turns the page clockwise."""
        return int(90 * pdfium_c.FPDFPage_GetRotation(self.raw))

    def characters(self) -> str:
        """Returns a character for each of PDFium's indexes, so one beyond U+FFFF may be two surrogates."""
        count = pdfium_c.FPDFText_CountChars(self.raw_text)
        # PDFium's text leaves some characters out and spells others with two. Then each is asked for by itself.
        ends = [pdfium_c.FPDFText_GetTextIndexFromCharIndex(self.raw_text, index) for index in (0, count - 1)]
        if count > 0 and ends == [0, count - 1]:
            buffer = bytearray(2 * (count + 1))
            written = pdfium_c.FPDFText_GetText(self.raw_text, 0, count, ctypes.c_ushort.from_buffer(buffer))
            text = buffer[: 2 * max(written - 1, 0)].decode("utf-16-le", "ignore")
            if len(text) == count:
                return text
        codes = map(pdfium_batch.code_point, repeat(pdfium_batch.handle(self.raw_text)), range(count))
        return "".join(chr(code) if 0 <= code <= 0x10FFFF else "\0" for code in codes)

    def character_edges(self, index: int) -> tuple[float, ...]:
        """Returns the left, bottom, right and top of a character's ink."""
        left, bottom, right, top = (ctypes.c_double() for _ in range(4))
        if not pdfium_c.FPDFText_GetCharBox(self.raw_text, index, left, right, bottom, top):
            raise pdfium.PdfiumError("Failed to get a character's box.")
        return left.value, bottom.value, right.value, top.value


class PageObjects:
    """The objects of one page, in drawing order.

    The lists run in parallel, and an object's index in them is called its `order`. A form XObject is followed by its
    contents, and `in_forms` has the matrix that places each of those on the page.
    """

    def __init__(self, page: LoadedPage) -> None:
        self.page = page
        self.addresses: list[int] = []
        self.handles: list[pdfium_batch.Handle] = []
        self.kinds: list[int] = []
        self.in_forms: dict[int, Matrix] = {}
        self.rotation = IDENTITY
        raw = pdfium_batch.handle(page.raw)
        self._add(list(map(pdfium_batch.object_on_page, repeat(raw), range(pdfium_batch.count_on_page(raw)))), None)
        self.edges = pdfium_batch.bounds(self.handles)
        for order, matrix in self.in_forms.items():
            self.edges[order] = transformed_edges(self.edges[order], matrix)
        self.paper = Box(*page.edges())

    def _add(self, addresses: list[int], placement: Matrix | None) -> None:
        handles = pdfium_batch.handles(addresses)
        kinds = list(map(pdfium_batch.kind, handles))
        while kinds:
            count = kinds.index(FORM) + 1 if FORM in kinds else len(kinds)
            if placement:
                self.in_forms |= dict.fromkeys(range(len(self.kinds), len(self.kinds) + count), placement)
            self.addresses += addresses[:count]
            self.handles += handles[:count]
            self.kinds += kinds[:count]
            del addresses[:count], handles[:count], kinds[:count]
            if self.kinds[-1] == FORM:
                form = self.handles[-1]
                contents = list(map(pdfium_batch.object_in_form, repeat(form), range(pdfium_batch.count_in_form(form))))
                self._add(contents, multiplied(pdfium_batch.matrices([form])[0], placement or IDENTITY))

    def rotate_by(self, degrees: int) -> None:
        """Rotates the coordinates, so that text which runs at this angle becomes level."""
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        self.rotation = (cos, -sin, sin, cos, 0, 0)
        self.edges = [transformed_edges(edges, self.rotation) for edges in self.edges]
        self.paper = Box(*transformed_edges(self.page.edges(), self.rotation))

    def from_display(self) -> Matrix:
        """Returns the matrix from the page as it is displayed, measured from its top left, to these coordinates."""
        left, bottom, right, top = self.page.edges()
        turned = {90: (0, 1, 1, 0, left, bottom), 180: (-1, 0, 0, 1, right, bottom), 270: (0, -1, -1, 0, right, top)}
        return multiplied(turned.get(self.page.degrees_turned(), (1, 0, 0, -1, left, top)), self.rotation)

    def displayed_area(self, box: Box) -> tuple[int, int, int, int]:
        """Returns the box as a finding's `area`: left, top, right and bottom, in thousandths of the displayed page."""
        edges = transformed_edges((box.left, box.bottom, box.right, box.top), inverted(self.from_display()))
        shares = (edge / side for edge, side in zip(edges, 2 * self.page.displayed_size(), strict=True))
        left, top, right, bottom = (1000 * min(max(share, 0), 1) for share in shares)
        return math.floor(left), math.floor(top), math.ceil(right), math.ceil(bottom)

    def orders(self, kind: int) -> list[int]:
        """Returns the order of each object of one kind, such as TEXT."""
        return [order for order, own in enumerate(self.kinds) if own == kind] if kind in self.kinds else []

    def box(self, order: int) -> ObjectBox:
        left, bottom, right, top = self.edges[order]
        return ObjectBox(left, bottom, right, top, order)

    def matrices(self, orders: list[int]) -> list[Matrix]:
        """Returns the matrix that places each of these objects on the page."""
        found = pdfium_batch.matrices([self.handles[order] for order in orders])
        if self.in_forms or self.rotation is not IDENTITY:
            placements = (multiplied(self.in_forms.get(order, IDENTITY), self.rotation) for order in orders)
            return list(map(multiplied, found, placements))
        return found

    def colours(self, boxes: Sequence[ObjectBox]) -> list[Colour]:
        """Returns each object's fill colour as red, green, blue and opacity, each up to 255."""
        return pdfium_batch.fill_colours([self.handles[box.order] for box in boxes])

    def pixel_count(self, order: int) -> int:
        """Returns how many pixels a picture is stored with."""
        ((width, height),) = pdfium_batch.picture_sizes([self.handles[order]])
        return int(width * height)

    def is_tagged(self, order: int) -> bool:
        """Whether the object belongs to the structure that the document's author gave it."""
        return bool(pdfium_batch.content_id(self.handles[order]) >= 0)

    def is_in_layer(self, order: int) -> bool:
        """Whether the object is optional content, which a viewer may hide."""
        handle = self.handles[order]
        name, length = ctypes.create_string_buffer(len(_LAYER_TAG)), ctypes.c_ulong()
        for tag in pdfium_batch.handles(map(pdfium_batch.tag, repeat(handle), range(pdfium_batch.count_tags(handle)))):
            pdfium_batch.tag_name(tag, name, ctypes.c_ulong(len(name)), ctypes.byref(length))
            if name.raw == _LAYER_TAG:
                return True
        return False
