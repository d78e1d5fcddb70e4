"""Lists everything that a page draws, in coordinates where its text runs from left to right."""

import ctypes
import math
from collections.abc import Sequence
from itertools import repeat

import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.geometry import IDENTITY, Box, Matrix, ObjectBox, inverted, multiplied, transformed_edges
from jse_notices.read.pdf.page.loaded_page import LoadedPage

TEXT, PATH, PICTURE, GRADIENT, FORM = (
    pdfium_c.FPDF_PAGEOBJ_TEXT,
    pdfium_c.FPDF_PAGEOBJ_PATH,
    pdfium_c.FPDF_PAGEOBJ_IMAGE,
    pdfium_c.FPDF_PAGEOBJ_SHADING,
    pdfium_c.FPDF_PAGEOBJ_FORM,
)
Colour = tuple[int, ...]

_LAYER_TAG = "OC\0".encode("utf-16-le")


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
