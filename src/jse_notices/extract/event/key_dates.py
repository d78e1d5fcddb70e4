"""Fills in an event's LDT, ex-date and close-out date."""

from bisect import bisect_left
from datetime import date

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import Found
from jse_notices.extract.prose.labels import Labelled
from jse_notices.extract.terms import Term
from jse_notices.model.text import Span


def fill_dates(draft: Draft) -> None:
    event = draft.event
    ends = event.kind.ends_in_close_out
    # "Positions held at the close on D" and "adjustments will be made on D" name the dates without their labels.
    event.ldt = _stated_date(draft, "ldt", ("LDT",), () if ends else ("HELD", "CLOSING"))
    implied = () if ends else ("ADJUSTMENT", "ADJUST", "EFFECTIVE")
    event.ex_date = _stated_date(draft, "ex_date", ("EX_DATE",), implied)
    if event.kind.has("close_out_date"):
        event.close_out_date = _close_out_date(draft)
    for _, term in draft.labelled("RECORD_DATE", dates=True):
        if term.date.day:
            draft.mention("record_date", Found(term.date.day.isoformat(), term.span))
    for term in draft.statements.terms.of_kind("DATE"):
        is_loose = draft.statements.in_subject(term.span) and term.span not in draft.places
        if is_loose and term.date.day and not _is_labelled(draft, term, "OTHER_DATE"):
            draft.mention("date", Found(term.date.day.isoformat(), term.span))


def _is_labelled(draft: Draft, term: Term, label: str) -> bool:
    return any(pair.value is term and pair.label.kind == label for pair in draft.statements.labelled)


def _stated_date(draft: Draft, field: str, labels: tuple[str, ...], implied: tuple[str, ...]) -> date | None:
    """Returns the date that the labels give, or else the one that the `implied` labels do."""
    pairs = draft.labelled(*labels, dates=True)
    hints = draft.labelled(*implied, dates=True)
    if pairs and field == "ex_date":
        # The JSE adjusts on the evening of the LDT, and some notices say so.
        hints = [pair for pair in hints if pair.value.date.day != draft.event.ldt]
    return _first_date(draft, field, pairs + hints)


def _first_date(draft: Draft, field: str, pairs: list[Labelled]) -> date | None:
    """Records every statement of a date for the checks to compare, and returns the first."""
    for _, term in pairs:
        day, weekday = term.date
        printed = draft.statements.text.flat[term.start : term.end]
        draft.mention(field, Found(day.isoformat() if day else printed, term.span), weekday=weekday if day else None)
    days = (Found(term.date.day, term.span) for _, term in pairs if term.date.day)
    return draft.cite(field, next(days, None))


def _close_out_date(draft: Draft) -> date | None:
    flat = draft.statements.text.flat
    sentences = [rule.span for rule in draft.statements.rules if rule.does == "closes_out"]
    # A listing is terminated too, on another day.
    pairs = [
        pair
        for pair in draft.labelled("CLOSE_OUT", dates=True)
        if "clos" in flat[pair.label.start : pair.label.end].lower()
        or any(sentence.overlaps(pair.label.span) for sentence in sentences)
    ]
    if stated := _first_date(draft, "close_out_date", pairs):
        return stated
    # The date may have another label or none, as in "closed out on 5 March 2024 (LDT)" or "closed out on the LDT".
    for sentence in sentences:
        if found := _day_of_close_out(draft, sentence):
            return draft.cite("close_out_date", found)
    return None


def _day_of_close_out(draft: Draft, sentence: Span) -> Found[date] | None:
    """Returns the one day that a sentence about closing out names, by its date or as the LDT or ex-date."""
    all_terms = draft.statements.terms
    first, last = (bisect_left(all_terms, edge, key=lambda term: term.start) for edge in sentence)
    terms = all_terms[first:last]
    verb = next((index for index, term in enumerate(terms) if term.kind == "CLOSE_OUT"), 0)
    days = {"LDT": draft.event.ldt, "EX_DATE": draft.event.ex_date}
    named = [Found(day, term.span) for term in terms if (day := days.get(term.kind, term.date.day))]
    after = [found for found in named if found.span.start > terms[verb].start] or named
    # Two different days in one sentence leave it open.
    return after[0] if len({found.value for found in after}) == 1 else None
