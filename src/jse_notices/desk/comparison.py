"""Sets the terms of rival records, or of a follow-up and its event, side by side."""

from typing import NamedTuple

from jse_notices.model.event import Event
from jse_notices.model.record import FollowUp, Record
from jse_notices.report.marks import Marks
from jse_notices.write.words import Shown, day_words, dividend_terms, event_terms, value_words

_CONTRACTS_SHOWN = 6


class ComparedTerm(NamedTuple):
    """One row of the comparison."""

    label: str
    cells: list[Shown | None]
    """The term in each record, or None where that record does not give it."""
    differs: bool


def compare(records: list[Record], marks: list[Marks]) -> list[ComparedTerm]:
    """Return each term that any of the records gives, and mark those that differ in each record's text.

    The list is empty where the first record gives no term, or has nothing to be compared with.
    """
    columns = [_record_terms(record, records) for record in records]
    if len(records) < 2 or not columns[0]:
        return []
    rows = []
    for label in dict.fromkeys(label for column in sorted(columns, key=len, reverse=True) for label in column):
        cells = [column.get(label) for column in columns]
        # A treatment that lacks a term differs from one that has it, but a follow-up gives only what is new.
        values = {cell and cell.text for cell, r in zip(cells, records, strict=True) if cell or _is_treatment(r)}
        rows.append(ComparedTerm(label, cells, differs=len(values) > 1))
        for own, cell in zip(marks, cells, strict=True):
            own.mark([cell.field] if cell and rows[-1].differs else [], "differs")
    return rows


def _is_treatment(record: Record) -> bool:
    """A follow-up can be misread as half an event, and what that half lacks is no difference."""
    return any(event.adjustment.method or event.contracts for event in record.events)


def _record_terms(record: Record, records: list[Record]) -> dict[str, Shown]:
    terms = _follow_up_terms(record.follow_up) if record.follow_up else {}
    codes = {event.underlying.code for other in records for event in other.events}
    for index, event in enumerate(record.events):
        # The prefix puts like events in the same rows, whatever their order in each notice.
        name = event.underlying.code if len(codes) > 1 else value_words(event.type)
        prefix = f"{name}: " if any(len(other.events) > 1 for other in records) else ""
        for label, (text, field) in (event_terms(event) | {"Contracts": _contracts(event, records)}).items():
            # A named method's rule follows from its terms, and would show each difference twice.
            is_derived = field == "adjustment.rules" and event.adjustment.method != "formula"
            if not is_derived and (_is_treatment(record) or field != "scope"):
                terms[prefix + label] = Shown(text, f"events[{index}].{field}")
    for link in ("replaces", "withdraws"):
        terms[link.capitalize()] = Shown(getattr(record.notice, link) or "", f"notice.{link}")
    return {label: term for label, term in terms.items() if term.text}


def _follow_up_terms(follow_up: FollowUp) -> dict[str, Shown]:
    terms = {
        "Was read as": Shown(value_words(follow_up.outcome), "outcome"),
        "Share": Shown(" ".join(follow_up.underlyings), "underlyings"),
        "LDT": Shown(day_words(follow_up.ldt), "ldt"),
        "Ex-date": Shown(day_words(follow_up.ex_date), "ex_date"),
        **dividend_terms(follow_up.dividends),
    }
    return {label: Shown(text, f"follow_up.{field}") for label, (text, field) in terms.items()}


def _contracts(event: Event, records: list[Record]) -> Shown:
    """Count the event's contracts, and name those that another treatment of the share lacks."""
    others = [other for record in filter(_is_treatment, records) for other in record.events]
    lists = [{c.code for c in other.contracts} for other in others if other.underlying.code == event.underlying.code]
    own = {i: c.code for i, c in enumerate(event.contracts) if any(c.code not in codes for codes in lists)}
    named = ", ".join([*own.values()][:_CONTRACTS_SHOWN]) + (", …" if len(own) > _CONTRACTS_SHOWN else "")
    text = f"{len(event.contracts)}, with {named}" if own else str(len(event.contracts) or "")
    return Shown(text, f"contracts[{min(own)}]" if own else "contracts")
