"""The few facts about a record that decide what is in force."""

import datetime
import hashlib
from decimal import Decimal
from typing import NamedTuple

from pydantic import JsonValue

from jse_notices.archive.models import Outcome
from jse_notices.check.completeness import missing_terms
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, next_trading_day
from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.base import Model, plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import DIVIDEND_NAMES, Event, EventType
from jse_notices.model.record import FollowUp, Record, is_trusted, main_finding
from jse_notices.model.wordings import wording_id
from jse_notices.wording.topic import is_about_something_else

Terms = dict[str, str]

_MARKS = ("page_mark", "struck_text")
_CUT_SHORT = ("notice_truncated", "missing_page", "page_unreadable")


class Target(NamedTuple):
    """Names an event in a way that outlasts a change of its dates."""

    notice: str
    underlying: str | None
    type: EventType


class Settlement(Model):
    """What a person said that a follow-up means."""

    outcome: Outcome
    targets: list[Target]
    changes: dict[str, JsonValue]
    unrelated: list[Target]


class EventSummary(Model):
    type: EventType
    terms: Terms
    names: list[str]
    """The company's name, in each spelling."""
    shares: list[str]
    """The underlying's code, and any other that a doubted record gives for it."""
    days: list[datetime.date]
    """The ex-date, and any other that a doubted record gives for it."""
    adjusts_regardless: bool
    is_whole: bool


class Summary(Model):
    id: str
    number: str | None
    other_numbers: list[str]
    date: datetime.date | None
    subject: str
    """Empty where it is plainly about no corporate action."""
    replaces: str | None
    withdraws: str | None
    also_ends: list[str]
    cites: list[str]
    trusted: bool
    decision: str | None
    problem: str | None
    unnamed_update: bool
    is_marked: bool
    is_cut_short: bool
    sentences: list[str]
    """The ids of its unknown sentences."""
    events: list[EventSummary]
    follow_up: FollowUp | None
    settlement: Settlement | None = None
    closures: list[datetime.date] = []  # noqa: RUF012 - pydantic copies a default
    doubt: str | None = None
    """What a later reading has against this one, which was fed."""
    inherited: bool = False
    """Its source was stored before the archive followed events up."""

    @property
    def has_whole_events(self) -> bool:
        return bool(self.events) and all(event.is_whole for event in self.events)


def summarise(record_id: str, record: Record) -> Summary:
    notice, finding, trusted = record.notice, main_finding(record), is_trusted(record)
    errors = {finding.code for finding in record.findings if finding.severity == "error"}
    subject = notice.subject or ""
    return Summary(
        id=record_id,
        number=notice.number,
        other_numbers=notice.other_numbers,
        date=notice.date,
        subject="" if record.follow_up is None and is_about_something_else(subject) else subject,
        replaces=notice.replaces,
        withdraws=notice.withdraws,
        also_ends=notice.also_ends,
        cites=notice.cites,
        trusted=trusted,
        decision=record.review.decision if record.review else None,
        problem=finding.message if finding and not trusted else None,
        unnamed_update="unnamed_predecessor" in errors,
        is_marked=not errors.isdisjoint(_MARKS),
        is_cut_short=not errors.isdisjoint(_CUT_SHORT),
        sentences=list(unknown_sentences(record)),
        events=[_summarise_event(event, trusted) for event in record.events],
        follow_up=record.follow_up,
    )


def unknown_sentences(record: Record) -> dict[str, str]:
    """By id."""
    return {wording_id(finding.wording): finding.wording for finding in record.findings if finding.wording}


def _summarise_event(event: Event, trusted: bool) -> EventSummary:
    shares, days = [event.underlying.code], [key_date(event)]
    if not trusted:
        shares += [mention.value for mention in event.mentions if mention.term == "underlying.code"]
        shares += [contract.underlying for contract in event.contracts]
        days += [datetime.date.fromisoformat(m.value) for m in event.mentions if m.term in ("ex_date", "date")]
        if event.ldt and FIRST_YEAR <= event.ldt.year <= LAST_YEAR:
            days.append(next_trading_day(event.ldt, frozenset()))
    names = [event.underlying.name, *(m.value for m in event.mentions if m.term == "underlying.name")]
    return EventSummary(
        type=event.type,
        terms=terms_of(event),
        names=list(dict.fromkeys(filter(None, names))),
        shares=list(dict.fromkeys(filter(None, shares))),
        days=list(dict.fromkeys(filter(None, days))),
        adjusts_regardless=bool(event.adjusts_regardless),
        is_whole=event.type != "other" and not missing_terms(event),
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


def day_of(terms: Terms, name: str = "date") -> datetime.date | None:
    return datetime.date.fromisoformat(terms[name]) if name in terms else None
