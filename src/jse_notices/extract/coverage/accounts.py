"""Goes through a notice from its title to its last line, and finds each stretch that no known forms cover."""

from bisect import bisect_left
from typing import NamedTuple

from jse_notices.clean.mapped_text import MappedText
from jse_notices.extract.coverage.passages import Passage
from jse_notices.extract.coverage.slots import Slot
from jse_notices.model.text import Span
from jse_notices.wording.fitting import Unknown, fit, unknown_stretches

# More would tell a person nothing new.
_MOST_UNKNOWN = 40


class Account(NamedTuple):
    facts: list[tuple[str, int]]
    """Each fact of the forms that fit, with the end of the word that follows it."""
    unknown: list[Unknown]


def account_for(layout: str, passages: list[Passage], slots: list[Slot]) -> Account:
    account = Account([], [])
    starts = [slot.span.start for slot in slots]
    for (start, end), facts in passages:
        text = MappedText(layout[start:end].replace("<", "‹"))  # No text may pass for a slot.
        if inside := slots[bisect_left(starts, start) : bisect_left(starts, end)]:
            text.replace((Span(span.start - start, span.end - start), f"<{name}>") for name, span in inside)
        found = fit(text.text.replace("\n", " ").replace("\v", " ").replace("\t", " "), facts)
        if found is None and len(account.unknown) < _MOST_UNKNOWN:
            for stretch in unknown_stretches(text.text, facts):
                account.unknown.append(Unknown(*(Span(*(start + at for at in text.source_span(s))) for s in stretch)))
        elif found and "follow_up" in facts:
            account.facts.extend((fact, start + text.source_span(Span(0, at)).end) for fact, at in found)
    return account
