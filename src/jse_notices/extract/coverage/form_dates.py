"""Lets a form supply an LDT or an ex-date that no label marked, so that a new way to state one needs only a form.

Only a sentence with such a date is tried, so a notice whose dates all have labels pays nothing for this.
"""

from dataclasses import replace
from itertools import islice, product

from jse_notices.extract.coverage.sentence_coverage import Passage, is_covered
from jse_notices.extract.coverage.slots import Slot
from jse_notices.extract.prose.labels import Labelled
from jse_notices.extract.statements import Statements
from jse_notices.extract.terms import Term
from jse_notices.model.text import Span

_LABELS = {"ldt": "LDT", "ex_date": "EX_DATE"}
_DATE_SLOTS = (*_LABELS, "date", "distant_date")
# Each date triples the readings to try, and a notice with more such sentences needs a person anyway.
_MOST_DATES = 3
_MOST_SENTENCES = 6


def doubtful_dates(statements: Statements) -> list[Span]:
    """Returns the dates of the body that may be the LDT or the ex-date, though no label is sure to say so."""
    days = {
        label: {p.value.date.day for p in statements.labelled if p.label.kind == label} for label in _LABELS.values()
    }
    # Where one of the two has no date, a label may have been given the other's.
    known = set().union(*days.values()) if all(days.values()) else set()
    dates = statements.terms.of_kind("DATE")
    return [term.span for term in dates if term.date.day not in known and not statements.in_subject(term.span)]


def find_form_dates(layout: str, passages: list[Passage], slots: list[Slot], dates: list[Span]) -> list[Slot]:
    """Returns each of these dates that has to be the LDT or the ex-date for its sentence to fit a form."""
    doubtful = (passage for passage in passages if any(map(passage.span.overlaps, dates)))
    found = [date for passage in islice(doubtful, _MOST_SENTENCES) for date in _dates_in(layout, passage, slots)]
    return [date for date in found if date.span in dates]


def _dates_in(layout: str, passage: Passage, slots: list[Slot]) -> list[Slot]:
    inside = [slot for slot in slots if passage.span.start <= slot.span.start < passage.span.end]
    if sum(slot.value in _DATE_SLOTS for slot in inside) > _MOST_DATES:
        return []
    choices = [{slot, *(Slot(name, slot.span) for name in _LABELS if slot.value in _DATE_SLOTS)} for slot in inside]
    readings = [set(reading) for reading in product(*choices) if is_covered(layout, passage, list(reading))]
    # A date that fits in two ways has not been stated as either.
    return sorted(set.intersection(*readings).difference(inside)) if readings else []


def with_form_dates(statements: Statements, dates: list[Slot]) -> Statements:
    """Labels these dates as the forms have them. They come last, so the checks compare them with any other."""
    names = {span: name for name, span in dates}
    supplied = [
        Labelled(Term(_LABELS[names[term.span]], term.start, term.start), term)
        for term in statements.terms
        if term.kind == "DATE" and term.span in names
    ]
    return replace(
        statements,
        labelled=[pair for pair in statements.labelled if pair.value.span not in names] + supplied,
        taken=statements.taken | {span.start for span in names},
    )
