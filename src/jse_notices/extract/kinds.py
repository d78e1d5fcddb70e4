"""Finds the words that name a kind of corporate action."""

from functools import lru_cache
from typing import get_args

from jse_notices.extract.found import Found
from jse_notices.extract.matching.search import Search
from jse_notices.model.event import EventType
from jse_notices.model.text import Span

_KINDS: dict[EventType, Search] = {kind: Search(kind.upper()) for kind in get_args(EventType) if kind != "other"}


def find_kinds(flat: str, *spans: Span) -> list[Found[EventType]]:
    return [
        Found(kind, Span(span.start + start, span.start + end))
        for span in spans
        for (start, end), kind in _kinds_in(flat[span.start : span.end])
    ]


@lru_cache(maxsize=4096)
def _kinds_in(text: str) -> list[tuple[tuple[int, int], EventType]]:
    whole = Span(0, len(text))
    return sorted((match.span(), kind) for kind, search in _KINDS.items() for match in search.matches(text, whole))
