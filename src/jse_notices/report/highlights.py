"""Cuts a source text at the edges of its evidence, so that each field's words can be marked."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import regex

from jse_notices.model.text import PAGE_BREAK, Span

_UNSHOWABLE = regex.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LINE_END = regex.compile(r"\r\n?")


class Segment(NamedTuple):
    text: str
    marks: list[int]
    """The indexes of the spans that cover it."""


def segments(text: str, spans: Sequence[Span]) -> list[Segment]:
    opening: dict[int, set[int]] = defaultdict(set)
    closing: dict[int, set[int]] = defaultdict(set)
    for index, span in enumerate(spans):
        opening[span.start].add(index)
        closing[span.end].add(index)
    result, active, start = [], set[int](), 0
    for edge in sorted({*opening, *closing, len(text)}):
        if edge > start:
            result.append(Segment(_showable(text[start:edge]), sorted(active)))
        active = (active | opening[edge]) - closing[edge]
        start = edge
    return result


def _showable(text: str) -> str:
    return _UNSHOWABLE.sub("\ufffd", _LINE_END.sub("\n", text)).replace(PAGE_BREAK, "\n\n┄┄┄┄┄┄ next page ┄┄┄┄┄┄\n\n")
