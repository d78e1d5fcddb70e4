"""Finds an event's mentions of a term, for the checks that compare them."""

from collections.abc import Iterator

from jse_notices.model.event import Event, Mention, Place

PLACES: dict[Place, str] = {
    "subject": "in the subject",
    "declaration": "in the declaration",
    "scope_sentence": "in the sentence on all contracts",
    "body": "in the text",
    "example": "in the calculation",
}


def mentions_of(event: Event, *terms: str) -> Iterator[tuple[str, Mention]]:
    """Yield each mention of these terms, with its path in the event."""
    for index, mention in enumerate(event.mentions):
        if mention.term in terms:
            yield f"mentions[{index}]", mention


def later_mentions(event: Event, term: str, value: str) -> list[tuple[str, Mention]]:
    """Return a term's mentions without the one that the field was read from, which could not fail a comparison."""
    mentions = list(mentions_of(event, term))
    return mentions[1:] if mentions and mentions[0][1].value == value else mentions
