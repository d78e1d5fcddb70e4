"""Writes records as CSV, with a row for each event or contract, and one for each document that has neither."""

import csv
import json
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import TextIO

from jse_notices.model.base import plain
from jse_notices.model.event import DIVIDEND_NAMES, Event
from jse_notices.model.record import Record
from jse_notices.write.inert import spreadsheet_text

# Without it, Excel reads UTF-8 as the local code page.
_BYTE_ORDER_MARK = "\ufeff"

EVENT_COLUMNS = (
    "event_id", "type", "underlying", "underlying_name", "ldt", "ex_date", "close_out_date", "conditional",
    *(column for name in DIVIDEND_NAMES.values() for column in (name, f"{name}_currency")),
    "ratio_receive", "ratio_per", "price", "price_currency", "new_underlying", "new_underlying_name", "method",
    "contract_count", "legacy_codes",
)  # fmt: skip
# These come after all the columns of the first releases, since a consumer may read those by position.
RULE_COLUMNS = (
    "scope",
    "applies_to",
    "stated_positions",
    "stated_strikes",
    "stated_contract_size",
    "stated_new_code",
    "rules",
)
_NOTICE_COLUMNS = ("status", "path", "notice_number", "notice_date", "subject", "replaces", "withdraws")
_COLUMNS = (*_NOTICE_COLUMNS, *EVENT_COLUMNS, "findings")
_CONTRACT_FIELDS = (
    "code", "expiry", "kind", "settlement", "dividend_neutral", "strike", "right", "funding_rate", "listed_as",
)  # fmt: skip
Row = dict[str, object]


def write_csv(records: Iterable[Record], out: TextIO, per_contract: bool) -> None:
    columns = [*_COLUMNS, *(f"contract_{name}" for name in _CONTRACT_FIELDS if per_contract), *RULE_COLUMNS]
    write_rows(columns, (row for record in records for row in _rows(record, per_contract)), out)


def write_rows(columns: list[str], rows: Iterable[Row], out: TextIO) -> None:
    out.write(_BYTE_ORDER_MARK)
    writer = csv.DictWriter(out, columns)
    writer.writeheader()
    writer.writerows({name: _cell(value) for name, value in row.items()} for row in rows)


def _cell(value: object) -> str:
    if isinstance(value, Decimal):
        return plain(value)
    if isinstance(value, int):
        return str(value).lower()
    return "" if value is None else spreadsheet_text(str(value))


def _rows(record: Record, per_contract: bool) -> Iterator[Row]:
    notice = record.notice
    shared: Row = {
        "status": record.status,
        "path": record.source.path,
        "notice_number": not_a_date(notice.number),
        "notice_date": notice.date,
        "subject": notice.subject,
        "replaces": not_a_date(notice.replaces),
        "withdraws": not_a_date(notice.withdraws),
        "findings": " ".join(dict.fromkeys(finding.code for finding in record.findings)),
    }
    if not record.events:
        yield shared
    for event in record.events:
        row = shared | event_cells(event) | rule_cells(event)
        if not (per_contract and event.contracts):
            yield row
            continue
        for contract in event.contracts:
            yield row | {f"contract_{name}": getattr(contract, name) for name in _CONTRACT_FIELDS}


def not_a_date(number: str | None) -> str | None:
    """Pad a notice number to three digits, since Excel would turn 7/2024 into July 2024."""
    serial, slash, year = (number or "").partition("/")
    return f"{serial:0>3}/{year}" if slash and serial.isdigit() else number


def event_cells(event: Event) -> Row:
    row: Row = {
        "event_id": event.id,
        "type": event.type,
        "underlying": event.underlying.code,
        "underlying_name": event.underlying.name,
        "ldt": event.ldt,
        "ex_date": event.ex_date,
        "close_out_date": event.close_out_date,
        "conditional": event.conditional,
        "method": event.adjustment.method,
        "contract_count": len(event.contracts),
        "legacy_codes": " ".join(event.legacy_codes),
    }
    for dividend in event.dividends:
        name = DIVIDEND_NAMES[dividend.type]
        row |= {name: dividend.amount, f"{name}_currency": dividend.currency}
    if event.ratio:
        row |= {"ratio_receive": event.ratio.receive, "ratio_per": event.ratio.per}
    if event.price:
        row |= {"price": event.price.amount, "price_currency": event.price.currency}
    if event.new_underlying:
        row |= {"new_underlying": event.new_underlying.code, "new_underlying_name": event.new_underlying.name}
    return row


def rule_cells(event: Event) -> Row:
    """Return the cells of `RULE_COLUMNS`."""
    factors = event.adjustment.factors.model_dump() if event.adjustment.factors else {}
    stated = {f"stated_{name}": value for name, value in factors.items()}
    rules = json.dumps([rule.model_dump() for rule in event.adjustment.rules]) if event.adjustment.rules else None
    return {"scope": event.scope, "applies_to": event.adjustment.applies_to, **stated, "rules": rules}
