"""Divides a source text into parts, so that every character belongs to exactly one and none is set aside unread."""

import re
from itertools import groupby, pairwise
from typing import Literal, NamedTuple

from jse_notices.clean.cleaned import Cleaned
from jse_notices.clean.letterhead import is_letterhead_scrap
from jse_notices.clean.mapped_text import Reason
from jse_notices.extract.notice.boundaries import Extent
from jse_notices.model.text import Span

PartKind = Literal["notice", "cover_note", "stationery", "markup"]

_KINDS: tuple[PartKind, ...] = ("notice", "cover_note", "stationery", "markup")
# What was removed for any other reason stays in the notice or the cover note that it was part of.
_KIND_OF_REMOVAL: dict[Reason, PartKind] = {
    "markup": "markup",
    "markup_words": "markup",
    "struck": "markup",
    "lost_footnote": "markup",
    "letterhead": "stationery",
    "stationery": "stationery",
    "page_number": "stationery",
    "logo": "stationery",
}
_RUN = re.compile(rb"(.)\1*", re.S)
_LINE = re.compile(r"[^\n\v]+")


class Part(NamedTuple):
    """A stretch of the source. `notice` is the index of the notice that it is in, or stands above."""

    kind: PartKind
    span: Span
    notice: int


def divide(text: Cleaned, extents: list[Extent]) -> list[Part]:
    """Gives the parts in order. They cover the source from its first character to its last, with no overlap."""
    # Each character has one cell, which holds the index of its kind. So it cannot be in two parts, or in none.
    kinds = bytearray(len(text.source.text))

    def mark(span: Span, kind: PartKind) -> None:
        kinds[span.start : span.end] = bytes([_KINDS.index(kind)]) * (span.end - span.start)

    for extent in extents:
        mark(source_region(text, extent.cover), "cover_note")
        for line in _LINE.finditer(text.layout, *extent.cover):
            if is_letterhead_scrap(line[0]):
                mark(text.mapped.source_span(Span(*line.span())), "stationery")
    # An earlier removal may lie inside a later one, as bold type does in a footer, so it is marked last.
    for removal in reversed(list(text.removals(*_KIND_OF_REMOVAL))):
        mark(removal.in_source, _KIND_OF_REMOVAL[removal.reason])
    edges = [*(source_region(text, extent.cover).start for extent in extents), len(kinds)]
    return [
        Part(_KINDS[kinds[run.start()]], Span(*run.span()), index)
        for index, (start, end) in enumerate(pairwise(edges))
        for run in _RUN.finditer(kinds, start, end)
    ]


def source_region(text: Cleaned, span: Span) -> Span:
    """Maps a span to the source, with all that was removed after it. Spans that meet give regions that meet."""

    def offset(at: int) -> int:
        return len(text.source.text) if at >= len(text.flat) else text.mapped.source_span(Span(at, at + 1)).start

    return Span(offset(span.start) if span.start else 0, offset(span.end))


def cover_notes(text: Cleaned, extents: list[Extent]) -> list[Span]:
    """Gives the places of the cover notes in the source. A note keeps its markup, and is cut at any stationery."""
    if not any(text.flat[extent.cover.start : extent.cover.end].strip() for extent in extents):
        return []
    notes = []
    for is_note, group in groupby(divide(text, extents), key=lambda part: part.kind in ("cover_note", "markup")):
        parts = list(group)
        words = (text.source.text[part.span.start : part.span.end] for part in parts if part.kind == "cover_note")
        if is_note and any(map(str.strip, words)):
            notes.append(Span(parts[0].span.start, parts[-1].span.end))
    return notes
