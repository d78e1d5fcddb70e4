"""What the archive gives out."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field, JsonValue

from jse_notices.model.base import Model
from jse_notices.model.event import Event, EventType
from jse_notices.model.findings import Finding
from jse_notices.model.record import Notice, Record, Review, Source, Status, Verdict

Action = Literal["new", "amended", "withdrawn"]
Outcome = Literal["confirmed", "changed", "called_off", "unrelated"]
# A record with no standing is in order.
Standing = Literal["waiting", "held", "superseded", "covered", "dismissed"]


class Superseded(Model):
    cursor: int
    event_id: str
    notice: str | None


class FeedEntry(Model):
    cursor: int
    action: Action
    notice: Notice
    event: Event
    supersedes: Superseded | None = None
    """The entry that this one amends or withdraws."""
    reason: str | None = None
    """Why the event was withdrawn, or what a follow-up changed."""
    follow_up: Notice | None = None
    """The later notice that changed, held or ended the event."""
    review: Review | None = None
    warnings: list[Finding] = Field(default_factory=list)
    record_id: str
    source: Source


class Concern(Model):
    """An earlier event that a record follows up, replaces or may repeat."""

    event_id: str
    notice: str
    record_id: str
    underlying: str | None
    type: EventType
    ex_date: date | None
    days: list[date]
    """Every ex-date that the event has had or may have."""
    in_force: bool


class Waiting(Model):
    """A record that needs a person."""

    id: str
    status: Status
    held: bool
    """True where the record is sound by itself but clashes with another."""
    ex_date: date | None
    """That of the event that it concerns, or else its own."""
    notice: str | None
    underlyings: list[str]
    """Empty where the share is not known."""
    path: str
    reason: str
    rivals: list[str] = Field(default_factory=list)
    """The ids of the records that it clashes with."""
    concerns: list[Concern] = Field(default_factory=list)


class Case(Model):
    """What a person needs to decide on a record."""

    id: str
    version: str
    """Changes when the record or its standing does. A decision that is given an old one is refused."""
    record: Record
    text: str
    waiting: Waiting | None


class Wording(Model):
    """A sentence that fits no known form, with the event's own terms as slots."""

    id: str
    text: str
    notices: int
    records: list[str]


class Decision(Model):
    decision: Verdict | Literal["settled", "accepted", "revoked"]
    by: str
    reason: str
    record_id: str | None = None
    """Null for a decision on a sentence."""
    at: datetime
    changes: dict[str, JsonValue] = Field(default_factory=dict)
    outcome: Outcome | None = None
    """What a follow-up was settled as."""
    wording: str | None = None
    """The sentence that was accepted or revoked."""


class AlertedEntry(Model):
    cursor: int
    action: Action
    notice: str | None
    underlying: str | None
    ex_date: date | None
    reason: str


class Alert(Model):
    """What has happened since the last alert that was delivered. The counts are whole, and the lists are cut short."""

    summary: str
    fed: int
    started_waiting: int
    after: int
    """The cursor after which the new entries stand in the feed."""
    entries: list[AlertedEntry]
    waiting: list[Waiting]


class IngestSummary(Model):
    read: dict[Status, int] = Field(default_factory=dict)
    """The records read in this run, by status."""
    unchanged: int = 0
    duplicates: int = 0
    """Documents whose bytes the archive already had."""
    skipped: int = 0
    fed: int = 0
    waiting: int = 0
    """The records under the given paths that need a person, from this run or an earlier one."""


class Change(Model):
    """How a fresh reading of a source differs from the stored one."""

    record_id: str
    path: str
    differences: list[str]
    kept: bool = False
    """True where the stored record stands: a person decided on it, or the new reading would take an event back."""
    wordings: list[str] = Field(default_factory=list)
    """The unknown sentences of an event that was already fed, and stays in force."""


class ArchiveStatus(Model):
    records: dict[Status, int]
    waiting: int
    in_force: int
    last_cursor: int
    unfinished: bool
    """True where an ingest is running or was cut short, so that the feed is behind the records."""
    gaps: dict[int, list[str]]
    """For each year, the notice numbers missing below its highest, as ranges."""
