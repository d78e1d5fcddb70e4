"""Cuts a source text at the edges of its evidence, so that each field's words can be marked."""

from collections import defaultdict
from collections.abc import Mapping
from typing import NamedTuple

import regex

from jse_notices.model.text import PAGE_BREAK, Span

_UNSHOWABLE = regex.compile(r"[\x00-\x08\x0b\x0e-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
_LINE_END = regex.compile(r"\r\n?")


class Segment(NamedTuple):
    """A piece of the source text, with the keys of all the spans that cover it."""

    text: str
    keys: list[str]


def segments(text: str, keys: Mapping[Span, str]) -> list[Segment]:
    """Split the text wherever a span starts or ends. Spans may overlap, which HTML elements cannot."""
    opening: dict[int, set[str]] = defaultdict(set)
    closing: dict[int, set[str]] = defaultdict(set)
    for span, key in keys.items():
        opening[span.start].add(key)
        closing[span.end].add(key)
    result, active, start = [], set[str](), 0
    for edge in sorted({*opening, *closing, len(text)}):
        if edge > start:
            result.append(Segment(_showable(text[start:edge]), sorted(active)))
        active = (active | opening[edge]) - closing[edge]
        start = edge
    return result


def _showable(text: str) -> str:
    return _UNSHOWABLE.sub("\ufffd", _LINE_END.sub("\n", text)).replace(PAGE_BREAK, "\n\n┄┄┄┄┄┄ next page ┄┄┄┄┄┄\n\n")
