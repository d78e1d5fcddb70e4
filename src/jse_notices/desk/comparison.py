"""Sets the terms of rival records, or of a follow-up and its event, side by side."""

from typing import NamedTuple

from jse_notices.model.base import plain
from jse_notices.model.event import DIVIDEND_NAMES, Dividend, Event
from jse_notices.model.record import FollowUp, Record

_CONTRACTS_SHOWN = 6
# The table has to leave room for the notices.
_ONLY_WHERE_DIFFERENT = ("Method", "Adjusts strikes", "Rounding", "Allocation")


class Cell(NamedTuple):
    text: str
    field: str | None = None


class Line(NamedTuple):
    label: str
    cells: list[Cell | None]
    """One for each record. None where it is silent."""
    differs: bool


def compare(records: list[Record]) -> list[Line]:
    columns = [_terms(record, records) for record in records]
    lines = []
    for label in dict.fromkeys(label for column in sorted(columns, key=len, reverse=True) for label in column):
        cells = [column.get(label) for column in columns]
        # A whole event that lacks a term differs from one that has it. A follow-up only gives what is new.
        said = {cell and cell.text for cell, record in zip(cells, records, strict=True) if cell or record.events}
        lines.append(Line(label, cells, differs=len(said) > 1 or label == "Says"))
    return [line for line in lines if line.differs or not line.label.endswith(_ONLY_WHERE_DIFFERENT)]


def _terms(record: Record, records: list[Record]) -> dict[str, Cell]:
    terms = _follow_up_terms(record.follow_up) if record.follow_up else {}
    codes = {event.underlying.code for other in records for event in other.events}
    for index, event in enumerate(record.events):
        # Each event is set beside its like, wherever the other notice has it.
        name = event.underlying.code if len(codes) > 1 else event.type.replace("_", " ")
        prefix = f"{name}: " if any(len(other.events) > 1 for other in records) else ""
        for label, (text, field) in _event_terms(event, records).items():
            terms[prefix + label] = Cell(text, f"events[{index}].{field}")
    for link in ("replaces", "withdraws"):
        terms[link.capitalize()] = Cell(getattr(record.notice, link) or "", f"notice.{link}")
    return {label: cell for label, cell in terms.items() if cell.text}


def _follow_up_terms(follow_up: FollowUp) -> dict[str, Cell]:
    return {
        "Says": Cell(follow_up.outcome.replace("_", " "), "follow_up.outcome"),
        "Share": Cell(" ".join(follow_up.underlyings), "follow_up.underlyings"),
        "LDT": Cell(str(follow_up.ldt or ""), "follow_up.ldt"),
        "Ex-date": Cell(str(follow_up.ex_date or ""), "follow_up.ex_date"),
        **_dividends(follow_up.dividends, "follow_up."),
    }


def _event_terms(event: Event, records: list[Record]) -> dict[str, Cell]:
    ratio, price, new = event.ratio, event.price, event.new_underlying
    return {
        "Share": Cell(event.underlying.code or "", "underlying.code"),
        "Type": Cell(event.type.replace("_", " "), "type"),
        "LDT": Cell(str(event.ldt or ""), "ldt"),
        "Ex-date": Cell(str(event.ex_date or ""), "ex_date"),
        "Close-out date": Cell(str(event.close_out_date or ""), "close_out_date"),
        **_dividends(event.dividends),
        "Ratio": Cell(f"{plain(ratio.receive)} per {plain(ratio.per)}" if ratio else "", "ratio"),
        "Price": Cell(f"{price.currency} {plain(price.amount)}" if price else "", "price"),
        "New share": Cell((new.code or new.name or "") if new else "", "new_underlying.code"),
        "Conditional": Cell("yes" if event.conditional else "", "condition"),
        "Adjusts regardless": Cell("yes" if event.adjusts_regardless else "", "adjusts_regardless"),
        "Method": Cell((event.adjustment.method or "").replace("_", " "), "adjustment.method"),
        "Adjusts strikes": Cell("yes" if event.adjustment.adjusts_strikes else "", "adjustment.adjusts_strikes"),
        "Rounding": Cell(event.adjustment.rounding or "", "adjustment.rounding"),
        "Allocation": Cell((event.adjustment.allocation or "").replace("_", " "), "adjustment.allocation"),
        "Contracts": _contracts(event, records),
    }


def _dividends(dividends: list[Dividend], at: str = "") -> dict[str, Cell]:
    return {
        DIVIDEND_NAMES[dividend.type].replace("_", " ").capitalize(): Cell(
            f"{dividend.currency} {plain(dividend.amount)}", f"{at}dividends[{index}].amount"
        )
        for index, dividend in enumerate(dividends)
    }


def _contracts(event: Event, records: list[Record]) -> Cell:
    """Their number, and those that another record lacks."""
    likes = [other for record in records for other in record.events if other.underlying.code == event.underlying.code]
    shared = set.intersection(*({contract.code for contract in other.contracts} for other in likes))
    own = {index: contract.code for index, contract in enumerate(event.contracts) if contract.code not in shared}
    named = ", ".join([*own.values()][:_CONTRACTS_SHOWN]) + (", …" if len(own) > _CONTRACTS_SHOWN else "")
    text = f"{len(event.contracts)}, with {named}" if own else str(len(event.contracts) or "")
    return Cell(text, f"contracts[{min(own)}]" if own else "contracts")
