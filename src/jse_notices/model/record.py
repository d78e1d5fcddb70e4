"""The model of a record, which holds all that was read from one notice and how far it can be trusted."""

import datetime
from typing import Literal, NamedTuple

import regex
from pydantic import Field

from jse_notices.model.base import Model
from jse_notices.model.cause import Cause
from jse_notices.model.event import Dividend, Event, Mention
from jse_notices.model.findings import Finding
from jse_notices.model.kinds import EventType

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
    """The file that a record was read from."""

    path: str
    """The file's path. For a member of a ZIP or an attachment, it is the carrier's path, a slash and its own name."""
    sha256: str | None = None
    """The SHA-256 hash of the file's bytes, or null where they could not be read."""
    ocr: bool = False
    """True where some of the text was recognised from a picture of the page."""
    part: int = 1
    """Which record of the file or e-mail this is, counted from 1."""


class Signatory(Model):
    """The person who issued the notice."""

    name: str | None = None
    """The person's name, as the header gives it."""
    designation: str | None = None
    """The person's job title, as the header gives it."""


class Notice(Model):
    """The notice's header, and its links to other notices."""

    number: str | None = None
    """The notice's number, such as 349/2019, 691A/2016 or the older F708."""
    other_numbers: list[str] = Field(default_factory=list)
    """Further numbers printed on the same notice."""
    date: datetime.date | None = None
    """The day on which the notice was issued."""
    subject: str | None = None
    """The subject line of the header."""
    markets: list[Market] | None = None
    """The markets that are ticked in the header, or null where the ticks were lost."""
    signatory: Signatory | None = None
    """The person who issued the notice, or null where the header names nobody."""
    replaces: str | None = None
    """The number of the notice that this one replaces."""
    withdraws: str | None = None
    """The number of the notice that this one withdraws."""
    also_ends: list[str] = Field(default_factory=list)
    """The numbers of any further notices that it replaces or withdraws."""
    cites: list[str] = Field(default_factory=list)
    """The number of every other notice that it names."""


class FollowUp(Model):
    """What a notice says of an earlier notice's event."""

    outcome: Outcome
    """What became of the event. `called_off` is a lapse, a cancellation or a postponement with no new date.
    `confirmed` may come with new terms."""
    underlyings: list[str] = Field(default_factory=list)
    """The share codes that it names."""
    names: list[str] = Field(default_factory=list)
    """Each further word by which it names a company or a share, in capitals."""
    types: list[EventType] = Field(default_factory=list)
    """The kinds of action that it names."""
    ldt: datetime.date | None = None
    """The new last day to trade, or null where it gives none."""
    ex_date: datetime.date | None = None
    """The new ex-date, or null where it gives none."""
    dividends: list[Dividend] = Field(default_factory=list)
    """The dividends for which it gives a new amount."""
    restated: list[Mention] = Field(default_factory=list)
    """The terms that it repeats from the earlier notice: `ldt`, `ex_date`, or a dividend by its name."""


class Check(Model):
    """One comparison of what the notice states with what follows from its other terms."""

    name: str
    """The name of the check, which is the same in every record."""
    field: str | None = None
    """The path of the field that was checked, such as events[0].ldt."""
    compared: str
    """What was compared, in words for a person."""
    stated: str | None = None
    """The value that the notice states."""
    recomputed: str | None = None
    """The value that the check expected."""
    outcome: Literal["passed", "failed", "not_checked"]
    """Whether the two agree. `not_checked` means that the notice lacks something that the check needs."""


class Evidence(Model):
    """The words of the source from which a field was read."""

    quote: str
    """The source text from `start` up to `end`, exactly as it stands there."""
    start: int
    """The offset of its first character in the source text, counted in characters from 0."""
    end: int
    """The offset just past its last character."""
    page: int | None = None
    """The page of a PDF on which it starts, counted from 1. Null for other files."""


class Review(Model):
    """The last decision that a person made on a record in an archive."""

    decision: Verdict
    """What the person decided."""
    by: str
    """The name that the person gave."""
    reason: str
    """The reason that the person gave."""


class Record(Model):
    """All that was read from one notice, and how far it can be trusted."""

    schema_version: Literal[1] = 1
    """The version of this format. A later release may add fields without changing it."""
    status: Status
    """How far the record can be trusted. Only `verified` and `no_event` need no person."""
    source: Source
    """The file that the record was read from."""
    notice: Notice = Field(default_factory=Notice)
    """The number, date and subject of the notice, and the other notices that it names."""
    events: list[Event] = Field(default_factory=list)
    """The corporate actions that the notice treats, one for each share and action."""
    follow_up: FollowUp | None = None
    """What became of an earlier notice's event, where this notice says so and gives no event of its own."""
    cause: Cause | None = None
    """The one wrong value that would account for the failed checks, where there is such a value."""
    checks: list[Check] = Field(default_factory=list)
    """Every check that applies to the notice, whether it passed or not."""
    findings: list[Finding] = Field(default_factory=list)
    """What a person should know about the record. Any error keeps it from being verified."""
    evidence: dict[str, Evidence] = Field(default_factory=dict)
    """The source's words for each field, keyed by the field's path, such as events[0].dividends[1]."""
    review: Review | None = None
    """The last decision that a person made on the record. Null outside an archive."""


class Reviewable(NamedTuple):
    """A record with the text that its evidence points into. `id` is its id in an archive."""

    record: Record
    text: str
    needs_person: bool
    id: str | None = None


def is_trusted(record: Record) -> bool:
    """Tell whether a consumer may act on the record, because it passed its checks or a person approved it."""
    decision = record.review.decision if record.review else None
    return decision == "approved" or (record.status in UNATTENDED and decision != "dismissed")


def barring_finding(record: Record) -> Finding | None:
    """Return the finding that an archive adds where other records keep this one out of force."""
    return next((finding for finding in record.findings if finding.code in ("held", "superseded")), None)


def by_importance(findings: list[Finding]) -> list[Finding]:
    """Sort errors before warnings. A missing method is the last error, since another one is often its reason."""
    return sorted(findings, key=lambda finding: (finding.severity != "error", finding.code == "unknown_method"))


def main_finding(record: Record) -> Finding | None:
    """Return the finding to show where there is room for only one. A known cause stands for the failed checks."""
    if record.cause and not barring_finding(record):
        return Finding(code="cause", severity="error", message=record.cause.message)
    return next(iter(by_importance(record.findings)), None)


def serial_and_year(number: str | None) -> tuple[int, int] | None:
    """Split a notice number: "691A/2016" gives 691 and 2016. A legacy number has no year, and gives None."""
    match = _NUMBER.fullmatch(number or "")
    return (int(match[1]), int(match[2])) if match else None
