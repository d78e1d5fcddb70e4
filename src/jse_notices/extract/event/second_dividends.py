"""Tells a second dividend of one type from a restatement of the first. The record has only one of each type."""

from itertools import combinations

import regex

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.prose.labels import Labelled
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

# An interim and a final dividend are two payments, and so are dividends number 12 and number 13.
_WHICH_PAYMENT = (
    regex.compile(r"\b(interim|final|quarterly|annual)\b", regex.I),
    regex.compile(r"\b(?:number|no)\.? (\d+)\b", regex.I),
)


def flag_second_dividends(draft: Draft, declared: list[Labelled]) -> None:
    """Hold two payments of the same type and amount. Where the amounts differ, the checks report it."""
    in_body = [pair for pair in declared if not draft.statements.in_subject(pair.value.span)]
    seconds = [
        later
        for earlier, later in combinations(in_body, 2)
        if (earlier.label.kind, earlier.value.amount.value) == (later.label.kind, later.value.amount.value)
        and _is_another_payment(draft, extent(earlier), extent(later))
    ]
    for second in seconds[:1]:
        message = "{} reads as a second dividend of the same amount, and the record has only one. Check what is paid."
        draft.evidence_log.flag("unexplained_figure", message, extent(second))


def extent(pair: Labelled) -> Span:
    """Return the span that covers a label and its value, whichever comes first."""
    return Span(min(pair.label.start, pair.value.start), max(pair.label.end, pair.value.end))


def _is_another_payment(draft: Draft, earlier: Span, later: Span) -> bool:
    text = draft.statements.text
    for wording in _WHICH_PAYMENT:
        first, second = (wording.search(text.flat, *span) for span in (earlier, later))
        if first and second and first[1].lower() != second[1].lower():
            return True
    sentence = next(span for span in draft.statements.sentences if span.overlaps(later))
    lead_in = text.flat[max(sentence.start, earlier.end) : later.start]
    if Search("REFERS_BACK").fits(lead_in):
        return False
    return sentence.start < earlier.end or Search("ADDS_PAYMENT").fits(lead_in)
