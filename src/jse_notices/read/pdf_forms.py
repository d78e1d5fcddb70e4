"""Reads a page's form fields, which are no part of its text."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pdfplumber.page import Page


def form_fields(page: "Page") -> Iterator[tuple[str, float, float]]:
    """Each tick box or filled-in field as text, with the middle of its left edge."""
    from pdfminer.pdftypes import resolve1
    from pdfminer.utils import decode_text

    for reference in resolve1(page.page_obj.annots) or []:
        widget = resolve1(reference)
        if getattr(resolve1(widget.get("Subtype")), "name", None) != "Widget":
            continue
        settings = {**(resolve1(widget.get("Parent")) or {}), **widget}
        value = resolve1(settings.get("AS", settings.get("V")))
        if getattr(resolve1(settings.get("FT")), "name", None) == "Btn":
            text = "☐" if getattr(value, "name", "Off") == "Off" else "☒"
        elif isinstance(value, bytes):
            text = decode_text(value)
        else:
            continue
        x0, y0, x1, y1 = (float(resolve1(edge)) for edge in resolve1(settings["Rect"]))
        yield text, *_as_displayed(page, min(x0, x1) + 1, (y0 + y1) / 2)


def _as_displayed(page: "Page", x: float, y: float) -> tuple[float, float]:
    """Characters come with the page's rotation applied, and annotations without."""
    left, bottom, right, top = page.page_obj.mediabox
    turned = {90: (y - bottom, right - x), 180: (right - x, top - y), 270: (top - y, x - left)}
    return turned.get(page.rotation, (x - left, y - bottom))
