"""Goes through a notice from its title to its last line, and finds each stretch that no known forms cover."""

from bisect import bisect_left
from typing import NamedTuple

from jse_notices.clean.mapped_text import MappedText
from jse_notices.extract.coverage.passages import Passage
from jse_notices.extract.coverage.slots import Slot
from jse_notices.model.text import Span
from jse_notices.wording.fitting import Unknown, fit, fit_in_part

# More would tell a person nothing new.
_MOST_UNKNOWN = 40


class Clause(NamedTuple):
    """A sentence, a heading or a line that one form covers, with the labels of that form."""

    span: Span
    labels: tuple[str, ...]


class Account(NamedTuple):
    facts: list[tuple[str, int]]
    """In a follow-up: each fact of the forms that fit, with the end of the word that follows it."""
    clauses: list[Clause]
    unknown: list[Unknown]


def account_for(layout: str, passages: list[Passage], slots: list[Slot]) -> Account:
    account = Account([], [], [])
    starts = [slot.span.start for slot in slots]
    for (start, end), facts in passages:
        text = MappedText(layout[start:end].replace("<", "‹"))  # No text may pass for a slot.
        if inside := slots[bisect_left(starts, start) : bisect_left(starts, end)]:
            text.replace((Span(span.start - start, span.end - start), f"<{name}>") for name, span in inside)
        matches = fit(text.text.replace("\n", " ").replace("\v", " ").replace("\t", " "), facts)
        if matches and "follow_up" in facts:
            account.facts.extend((fact, _placed(Span(0, at), text, start).end) for m in matches for fact, at in m.facts)
        if matches is None and len(account.unknown) < _MOST_UNKNOWN:
            matches, unknown = fit_in_part(text.text, facts)
            account.unknown.extend(Unknown(*(_placed(span, text, start) for span in stretch)) for stretch in unknown)
        account.clauses.extend(Clause(_placed(match.span, text, start), match.labels) for match in matches or ())
    account.clauses.sort()
    return account


def _placed(span: Span, passage: MappedText, passage_start: int) -> Span:
    """Turns a span of a passage with its slots filled in into a span of the whole text."""
    start, end = passage.source_span(span)
    return Span(passage_start + start, passage_start + end)
