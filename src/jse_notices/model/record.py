"""The record: all that was read from one notice, and how far it can be trusted."""

import datetime
from typing import Literal, NamedTuple

import regex
from pydantic import Field

from jse_notices.model.base import Model
from jse_notices.model.cause import Cause
from jse_notices.model.event import Dividend, Event, EventType, Mention
from jse_notices.model.findings import Finding

Status = Literal["verified", "needs_review", "no_event", "not_a_notice", "unreadable"]
Market = Literal[
    "equity",
    "equity_derivatives",
    "commodity_derivatives",
    "currency_derivatives",
    "interest_rate_derivatives",
    "bond",
    "bond_etp",
]
Outcome = Literal["confirmed", "changed", "called_off", "vote_failed"]
Verdict = Literal["approved", "corrected", "dismissed"]

UNATTENDED: tuple[Status, ...] = ("verified", "no_event")

_NUMBER = regex.compile(r"([0-9]+)[A-Z]?/([0-9]{4})")


class Source(Model):
    path: str
    """For a member of a ZIP or an attachment: its carrier's path, a slash, and its own name."""
    sha256: str | None = None
    """Null where the bytes could not be read."""
    ocr: bool = False
    part: int = 1
    """Which record of the file or e-mail this is, counted from 1."""


class Signatory(Model):
    name: str | None = None
    designation: str | None = None


class Notice(Model):
    number: str | None = None
    other_numbers: list[str] = Field(default_factory=list)
    """Further numbers printed on the same notice."""
    date: datetime.date | None = None
    subject: str | None = None
    markets: list[Market] | None = None
    """Null where the ticks were lost."""
    signatory: Signatory | None = None
    replaces: str | None = None
    withdraws: str | None = None
    also_ends: list[str] = Field(default_factory=list)
    """Further notices that it replaces or withdraws."""
    cites: list[str] = Field(default_factory=list)
    """Every other notice that it names."""


class FollowUp(Model):
    """What a notice says of an earlier notice's event."""

    outcome: Outcome
    """`called_off` is a lapse, a cancellation or a postponement with no date. `confirmed` may come with new terms."""
    underlyings: list[str] = Field(default_factory=list)
    """The share codes that it names."""
    names: list[str] = Field(default_factory=list)
    """Each further word by which it names a company or a share, in capitals."""
    types: list[EventType] = Field(default_factory=list)
    """The kinds of action that it names."""
    ldt: datetime.date | None = None
    """The new LDT."""
    ex_date: datetime.date | None = None
    """The new ex-date."""
    dividends: list[Dividend] = Field(default_factory=list)
    """The new amounts."""
    restated: list[Mention] = Field(default_factory=list)
    """What it takes the event's terms to have been: `ldt`, `ex_date`, or a dividend by its name."""


class Check(Model):
    name: str
    field: str | None = None
    compared: str
    stated: str | None = None
    recomputed: str | None = None
    outcome: Literal["passed", "failed", "not_checked"]


class Evidence(Model):
    """The source text from `start` up to `end`, counted in characters, is `quote`."""

    quote: str
    start: int
    end: int
    page: int | None = None


class Review(Model):
    """The last decision that a person made on a record in an archive."""

    decision: Verdict
    by: str
    reason: str


class Record(Model):
    schema_version: Literal[1] = 1
    status: Status
    source: Source
    notice: Notice = Field(default_factory=Notice)
    events: list[Event] = Field(default_factory=list)
    follow_up: FollowUp | None = None
    """Set where the notice gives no event of its own, and says what became of an earlier one."""
    cause: Cause | None = None
    """Set where one changed value would make the failed checks pass."""
    checks: list[Check] = Field(default_factory=list)
    findings: list[Finding] = Field(default_factory=list)
    evidence: dict[str, Evidence] = Field(default_factory=dict)
    """By the field's path, such as events[0].dividends[1]."""
    review: Review | None = None


class Reviewable(NamedTuple):
    """A record with the text that its evidence points into. `id` is its id in an archive."""

    record: Record
    text: str
    needs_person: bool
    id: str | None = None


def is_trusted(record: Record) -> bool:
    """Whether a consumer may act on the record: it passed its checks, or a person approved it."""
    decision = record.review.decision if record.review else None
    return decision == "approved" or (record.status in UNATTENDED and decision != "dismissed")


def barring_finding(record: Record) -> Finding | None:
    """Set by an archive where other records keep this one out of force."""
    return next((finding for finding in record.findings if finding.code in ("held", "superseded")), None)


def by_importance(findings: list[Finding]) -> list[Finding]:
    """Errors first. That no method was found comes last of them, since another error is often why."""
    return sorted(findings, key=lambda finding: (finding.severity != "error", finding.code == "unknown_method"))


def main_finding(record: Record) -> Finding | None:
    """The finding to show where there is room for one. Failed checks with one cause are told as that cause."""
    if record.cause and not barring_finding(record):
        return Finding(code="cause", severity="error", message=record.cause.message)
    return next(iter(by_importance(record.findings)), None)


def serial_and_year(number: str | None) -> tuple[int, int] | None:
    """691 and 2016 for "691A/2016". None for a legacy number, which has no year."""
    match = _NUMBER.fullmatch(number or "")
    return (int(match[1]), int(match[2])) if match else None
