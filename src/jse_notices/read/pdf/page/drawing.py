"""Everything that a page draws, in drawing order, in coordinates where its text runs from left to right."""

import ctypes
import math
from collections.abc import Sequence
from itertools import repeat

import pypdfium2 as pdfium
import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.geometry import IDENTITY, Box, Ink, Matrix, chained, moved_edges

TEXT, PATH, PICTURE, GRADIENT, FORM = (
    pdfium_c.FPDF_PAGEOBJ_TEXT,
    pdfium_c.FPDF_PAGEOBJ_PATH,
    pdfium_c.FPDF_PAGEOBJ_IMAGE,
    pdfium_c.FPDF_PAGEOBJ_SHADING,
    pdfium_c.FPDF_PAGEOBJ_FORM,
)
Colour = tuple[int, ...]

_LAYER_TAG = "OC\0".encode("utf-16-le")


class Drawing:
    """The lists run in parallel, and an object's index in them is its `order`. A form's contents follow the form."""

    def __init__(self, page: pdfium.PdfPage) -> None:
        self.page = page
        self.addresses: list[int] = []
        self.handles: list[pdfium_batch.Handle] = []
        self.kinds: list[int] = []
        self.in_forms: dict[int, Matrix] = {}
        self.turn = IDENTITY
        raw = pdfium_batch.handle(page.raw)
        self._add(list(map(pdfium_batch.object_on_page, repeat(raw), range(pdfium_batch.count_on_page(raw)))), None)
        self.edges = pdfium_batch.bounds(self.handles)
        for order, matrix in self.in_forms.items():
            self.edges[order] = moved_edges(self.edges[order], matrix)
        self.paper = Box(*page.get_bbox())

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
                self._add(contents, chained(pdfium_batch.matrices([form])[0], placement or IDENTITY))

    def turn_by(self, degrees: int) -> None:
        """Level the text that runs at this angle."""
        cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
        self.turn = (cos, -sin, sin, cos, 0, 0)
        self.edges = [moved_edges(edges, self.turn) for edges in self.edges]
        self.paper = Box(*moved_edges(self.page.get_bbox(), self.turn))

    def orders(self, kind: int) -> list[int]:
        return [order for order, own in enumerate(self.kinds) if own == kind] if kind in self.kinds else []

    def ink(self, order: int) -> Ink:
        left, bottom, right, top = self.edges[order]
        return Ink(left, bottom, right, top, order)

    def matrices(self, orders: list[int]) -> list[Matrix]:
        found = pdfium_batch.matrices([self.handles[order] for order in orders])
        if self.in_forms or self.turn is not IDENTITY:
            placements = (chained(self.in_forms.get(order, IDENTITY), self.turn) for order in orders)
            return list(map(chained, found, placements))
        return found

    def colours(self, inks: Sequence[Ink]) -> list[Colour]:
        """Red, green, blue and opacity, each up to 255."""
        return pdfium_batch.fill_colours([self.handles[ink.order] for ink in inks])

    def is_tagged(self, order: int) -> bool:
        """Whether it belongs to the structure that the document's author gave it."""
        return bool(pdfium_batch.content_id(self.handles[order]) >= 0)

    def is_in_layer(self, order: int) -> bool:
        handle = self.handles[order]
        name, length = ctypes.create_string_buffer(len(_LAYER_TAG)), ctypes.c_ulong()
        for tag in pdfium_batch.handles(map(pdfium_batch.tag, repeat(handle), range(pdfium_batch.count_tags(handle)))):
            pdfium_batch.tag_name(tag, name, ctypes.c_ulong(len(name)), ctypes.byref(length))
            if name.raw == _LAYER_TAG:
                return True
        return False
