"""Finds the words that name a kind of corporate action."""

from jse_notices.extract.found import Found
from jse_notices.model.kinds import KINDS, EventType
from jse_notices.model.text import Span
from jse_notices.wording.search import Search, names_found

_KINDS: dict[str, EventType] = {kind.upper(): kind for kind in KINDS}


def find_kinds(flat: str, *spans: Span) -> list[Found[EventType]]:
    """Return each place within the spans that names a kind of action, in text order."""
    named = ((span, name) for span in spans for name in names_found("kind", flat[span.start : span.end]))
    found = (Found(_KINDS[name], hit.span) for span, name in named for hit in Search(name).matches(flat, span))
    return sorted(found, key=lambda kind: kind.span)
