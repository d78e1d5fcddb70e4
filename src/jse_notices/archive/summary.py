"""Reduces a record to the few facts that decide what is in force and why the record waits."""

import datetime
from collections.abc import Iterable
from typing import NamedTuple

from pydantic import Field, JsonValue

from jse_notices.archive.models import Outcome, WaitingKind
from jse_notices.archive.terms import Terms, terms_of
from jse_notices.check.completeness import missing_terms
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, next_trading_day
from jse_notices.model.base import Model
from jse_notices.model.derived import key_date
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.kinds import DIVIDEND_EVENTS, EventType
from jse_notices.model.record import FollowUp, Record, is_trusted, main_finding
from jse_notices.model.wordings import wording_id
from jse_notices.wording.search import Search

_MARKS = ("page_mark", "struck_text", "stray_text")
_CUT_SHORT = ("notice_truncated", "missing_page", "page_unreadable")
# Damage to a file explains these findings, and any failed check. Every other one may tell of something added.
_DAMAGE = (
    *_CUT_SHORT,
    "ocr_used",
    "ocr_doubt",
    "ocr_unavailable",
    "unreadable_date",
    "unread_calculation",
    "unread_contract_row",
    "missing_contract_list",
    "missing_rule",
    "assumed_currency",
)

is_about_something_else = Search("OTHER_MATTER").fits


class EventReference(NamedTuple):
    """Names an event in a way that outlasts a change of its dates."""

    notice: str
    underlying: str | None
    type: EventType


class Settlement(Model):
    """What a person said that a follow-up, a rival or a marked copy means."""

    outcome: Outcome
    targets: list[EventReference]
    changes: dict[str, JsonValue]
    unrelated: list[EventReference]
    is_of_copy: bool = False
    """True where the record is a marked copy, and so is settled about its own notice's event."""
    follows: str | None = None
    """For a marked copy, the last notice about the event at that time. A stamp has no date of its own to go by."""


class EventSummary(Model):
    """The facts about one event of a record."""

    type: EventType
    terms: Terms
    names: list[str]
    """The company's name, in each spelling."""
    shares: list[str]
    """The underlying's code, and any other that a held record gives for it."""
    days: list[datetime.date]
    """The ex-date, and any other that a held record gives for it."""
    adjusts_regardless: bool
    is_whole: bool
    """True where it is of a known type and has all the terms that this type needs."""


class RecordSummary(Model):
    """The facts about one record. They are stored beside it, so that resolving need not load whole records."""

    id: str
    number: str | None
    other_numbers: list[str]
    date: datetime.date | None
    subject: str
    """Empty where the subject is plainly about no corporate action."""
    replaces: str | None
    withdraws: str | None
    also_ends: list[str]
    cites: list[str]
    trusted: bool
    decision: str | None
    problem: str | None
    """The message of the finding that holds the record."""
    problem_code: str | None
    problem_kind: WaitingKind
    lacks_terms: bool
    unnamed_update: bool
    is_marked: bool
    """True where it has a stamp, struck text or another mark that nobody can accept."""
    is_cut_short: bool
    wordings: list[str]
    """The ids of its unknown sentences and pictures."""
    additions: list[str]
    """The messages about any other content that was not understood."""
    events: list[EventSummary]
    follow_up: FollowUp | None
    settlement: Settlement | None = None
    copy_settlement: Settlement | None = None
    closures: list[datetime.date] = Field(default_factory=list)
    doubt: str | None = None
    """What a later reading has against this one, which was fed."""
    stored_format: int | None = None
    """The archive's format when its source was stored. Null where that is the current format."""
    fed_at_upgrade: bool = False
    """True where an event of this record was in force when the archive was upgraded to the current format."""
    followed_at_upgrade: list[str] = Field(default_factory=list)
    """The later notices that had already acted on that event."""

    @property
    def has_whole_events(self) -> bool:
        return bool(self.events) and all(event.is_whole for event in self.events)


def summarise(record_id: str, record: Record) -> RecordSummary:
    """Returns the facts that the record itself gives. The store adds what the archive knows about it."""
    notice, trusted = record.notice, is_trusted(record)
    finding = None if trusted else main_finding(record)
    errors = [finding for finding in record.findings if finding.severity == "error"]
    codes = {error.code for error in errors}
    is_marked = any(error.code in _MARKS and not error.wording for error in errors)
    subject = notice.subject or ""
    return RecordSummary(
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
        problem=finding.message if finding else None,
        problem_code=finding.code if finding else None,
        problem_kind=_problem_kind(record, errors),
        lacks_terms=bool(missing_fields(record)),
        unnamed_update="unnamed_predecessor" in codes,
        is_marked=is_marked,
        is_cut_short=not codes.isdisjoint(_CUT_SHORT),
        wordings=list(wording_findings(record.findings)),
        additions=[e.message for e in errors if not (e.wording or e.from_check or e.code in _DAMAGE)],
        events=[_summarise_event(event, trusted) for event in record.events],
        follow_up=record.follow_up,
    )


def wording_findings(findings: Iterable[Finding]) -> dict[str, Finding]:
    """Returns the first finding about each unknown sentence or picture, by the wording's id."""
    found: dict[str, Finding] = {}
    # One sentence can raise several findings, and `unknown_wording` is the one that quotes it.
    for finding in sorted(findings, key=lambda finding: finding.code != "unknown_wording"):
        if finding.wording:
            found.setdefault(wording_id(finding.wording), finding)
    return found


def missing_fields(record: Record) -> list[str]:
    """Returns the paths of the empty fields without which a consumer could not use the record."""
    missing = [f"events[{index}].{name}" for index, event in enumerate(record.events) for name in missing_terms(event)]
    return missing if record.notice.number else ["notice.number", *missing]


def _problem_kind(record: Record, errors: list[Finding]) -> WaitingKind:
    if record.status in ("unreadable", "not_a_notice"):
        return "unreadable"
    if errors and all(error.wording for error in errors):
        return "wording"
    if any(error.code in _CUT_SHORT for error in errors):
        return "other"
    if record.cause:
        return "typo"
    # A dividend has a known method, so where none was found, some other fault is the reason.
    is_methodless = any(e.adjustment.method is None and e.type not in DIVIDEND_EVENTS for e in record.events)
    return "no_method" if is_methodless else "other"


def _summarise_event(event: Event, trusted: bool) -> EventSummary:
    shares, days = [event.underlying.code], [key_date(event)]
    if not trusted:
        shares += [mention.value for mention in event.mentions if mention.term == "underlying.code"]
        shares += [contract.underlying for contract in event.contracts]
        days += [mention.day for mention in event.mentions if mention.term in ("ex_date", "date")]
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
