"""The few facts about a record that decide what is in force."""

import hashlib
import json
from decimal import Decimal
from typing import NamedTuple

from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.base import plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import DIVIDEND_NAMES, Event
from jse_notices.model.record import Record, is_trusted, main_finding

Terms = dict[str, str]


class Summary(NamedTuple):
    id: str
    number: str | None
    other_numbers: list[str]
    date: str | None
    replaces: str | None
    withdraws: str | None
    also_ends: list[str]
    trusted: bool
    decision: str | None
    unnamed_update: bool
    problem: str | None
    events: list[Terms]

    def dump(self) -> str:
        return json.dumps(self)


def load_summary(text: str) -> Summary:
    return Summary(*json.loads(text))


def summarise(record_id: str, record: Record) -> Summary:
    notice, finding, trusted = record.notice, main_finding(record), is_trusted(record)
    return Summary(
        id=record_id,
        number=notice.number,
        other_numbers=notice.other_numbers,
        date=str(notice.date) if notice.date else None,
        replaces=notice.replaces,
        withdraws=notice.withdraws,
        also_ends=notice.also_ends,
        trusted=trusted,
        decision=record.review.decision if record.review else None,
        unnamed_update=any(f.code == "unnamed_predecessor" and f.severity == "error" for f in record.findings),
        problem=finding.message if finding and not trusted else None,
        events=[terms_of(event) for event in record.events],
    )


def terms_of(event: Event) -> Terms:
    """What an adjuster acts on, spelt one way. Names, wording and the worked example are no terms."""
    adjustment = event.adjustment
    codes = sorted([*(contract.code for contract in event.contracts), *event.legacy_codes])
    terms: dict[str, object] = {
        "id": event.id,
        "type": event.type,
        "underlying": event.underlying.code,
        "date": key_date(event),
        "ldt": event.ldt,
        "ex_date": event.ex_date,
        "close_out_date": event.close_out_date,
        "conditional": event.conditional or None,
        "ratio": _figure(PRECISION.divide(event.ratio.receive, event.ratio.per))
        if event.ratio and event.ratio.per
        else None,
        "price": f"{event.price.currency} {_figure(event.price.amount)}" if event.price else None,
        "new_underlying": event.new_underlying.code if event.new_underlying else None,
        "method": adjustment.method,
        "rounding": adjustment.rounding,
        "adjusts_strikes": adjustment.adjusts_strikes,
        "contracts": f"{len(codes)} listed, {hashlib.sha256(' '.join(codes).encode()).hexdigest()[:12]}"
        if codes
        else None,
        **{str(DIVIDEND_NAMES[d.type]): f"{d.currency} {_figure(d.amount)}" for d in event.dividends},
    }
    return {name: str(value) for name, value in terms.items() if value is not None}


def _figure(number: Decimal) -> str:
    return plain(trimmed(number, 20))
