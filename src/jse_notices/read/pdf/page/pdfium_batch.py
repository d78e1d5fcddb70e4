"""Calls PDFium's getters for many objects at once.

A page takes thousands of calls, and pypdfium2's bindings spend three times as long on checking arguments as a bare call
takes. So these check nothing: pass a handle from `handles`, never an address. Hold the PDFium lock.
"""

import ctypes
from collections import deque
from collections.abc import Callable, Iterable, Sequence
from struct import Struct
from typing import Any

import pypdfium2.raw as pdfium_c

Handle = Any

_BATCH, _FIELDS, _FIELD_BYTES = 256, 6, 4
_ROW_BYTES = _FIELDS * _FIELD_BYTES
_ROWS = ctypes.create_string_buffer(_BATCH * _ROW_BYTES)
_COLUMNS = [
    [ctypes.byref(_ROWS, row * _ROW_BYTES + field * _FIELD_BYTES) for row in range(_BATCH)] for field in range(4)
]


def _address(pointer: object) -> int | None:
    return ctypes.cast(pointer, ctypes.c_void_p).value  # type: ignore[arg-type]


def handle(pointer: object) -> Handle:
    return ctypes.c_void_p.from_param(_address(pointer))


def handles(addresses: Iterable[int | None]) -> list[Handle]:
    return list(map(ctypes.c_void_p.from_param, addresses))


def _bare(function: object, result: type[Any] = ctypes.c_int) -> Callable[..., Any]:
    """Returns a PDFium function without the checks on its arguments."""
    bare: Any = ctypes.PYFUNCTYPE(result)(_address(function) or 0)
    bare.argtypes = None
    return bare  # type: ignore[no-any-return]


def _table(function: object, row_format: str, pointers: int) -> Callable[..., list[tuple[Any, ...]]]:
    """Wraps a getter that writes its answer through `pointers` arguments, so that it returns a row for each handle."""
    call, columns = _bare(function), _COLUMNS[:pointers]
    row = Struct(f"{row_format}{_ROW_BYTES - Struct(row_format).size}x")

    def rows(subjects: Sequence[Handle], *arguments: Sequence[int]) -> list[tuple[Any, ...]]:
        found: list[tuple[Any, ...]] = []
        for start in range(0, len(subjects), _BATCH):
            batch = [column[start : start + _BATCH] for column in (subjects, *arguments)]
            used = len(batch[0]) * _ROW_BYTES
            ctypes.memset(_ROWS, 0, used)  # A getter that fails writes nothing.
            deque(map(call, *batch, *columns), maxlen=0)
            found += row.iter_unpack(memoryview(_ROWS)[:used])
        return found

    return rows


count_on_page = _bare(pdfium_c.FPDFPage_CountObjects)
object_on_page = _bare(pdfium_c.FPDFPage_GetObject, ctypes.c_void_p)
count_in_form = _bare(pdfium_c.FPDFFormObj_CountObjects)
object_in_form = _bare(pdfium_c.FPDFFormObj_GetObject, ctypes.c_void_p)
kind = _bare(pdfium_c.FPDFPageObj_GetType)
set_active = _bare(pdfium_c.FPDFPageObj_SetIsActive)
is_translucent = _bare(pdfium_c.FPDFPageObj_HasTransparency)
bounds = _table(pdfium_c.FPDFPageObj_GetBounds, "4f", 4)
matrices = _table(pdfium_c.FPDFPageObj_GetMatrix, "6f", 1)
stroke_colours = _table(pdfium_c.FPDFPageObj_GetStrokeColor, "4I", 4)
fill_colours = _table(pdfium_c.FPDFPageObj_GetFillColor, "4I", 4)
picture_sizes = _table(pdfium_c.FPDFImageObj_GetImagePixelSize, "2I", 2)

count_tags = _bare(pdfium_c.FPDFPageObj_CountMarks)
tag = _bare(pdfium_c.FPDFPageObj_GetMark, ctypes.c_void_p)
tag_name = _bare(pdfium_c.FPDFPageObjMark_GetName)
content_id = _bare(pdfium_c.FPDFPageObj_GetMarkedContentID)

clip = _bare(pdfium_c.FPDFPageObj_GetClipPath, ctypes.c_void_p)
count_clip_paths = _bare(pdfium_c.FPDFClipPath_CountPaths)
count_clip_segments = _bare(pdfium_c.FPDFClipPath_CountPathSegments)
clip_segment = _bare(pdfium_c.FPDFClipPath_GetPathSegment, ctypes.c_void_p)

count_segments = _bare(pdfium_c.FPDFPath_CountSegments)
segment = _bare(pdfium_c.FPDFPath_GetPathSegment, ctypes.c_void_p)
segment_kind = _bare(pdfium_c.FPDFPathSegment_GetType)
points = _table(pdfium_c.FPDFPathSegment_GetPoint, "2f", 2)
draw_modes = _table(pdfium_c.FPDFPath_GetDrawMode, "2i", 2)
stroke_widths = _table(pdfium_c.FPDFPageObj_GetStrokeWidth, "f", 1)

font = _bare(pdfium_c.FPDFTextObj_GetFont, ctypes.c_void_p)
font_name = _bare(pdfium_c.FPDFFont_GetBaseFontName)
font_sizes = _table(pdfium_c.FPDFTextObj_GetFontSize, "f", 1)
render_mode = _bare(pdfium_c.FPDFTextObj_GetTextRenderMode)

owner = _bare(pdfium_c.FPDFText_GetTextObject, ctypes.c_void_p)
code_point = _bare(pdfium_c.FPDFText_GetUnicode)
is_generated = _bare(pdfium_c.FPDFText_IsGenerated)
is_hyphen = _bare(pdfium_c.FPDFText_IsHyphen)
advance_boxes = _table(pdfium_c.FPDFText_GetLooseCharBox, "4f", 1)
