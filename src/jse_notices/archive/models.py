"""What the archive gives out."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field, JsonValue

from jse_notices.model.base import Model
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.record import Notice, Review, Source, Status

Action = Literal["new", "amended", "withdrawn"]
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
    """Why the event was withdrawn."""
    review: Review | None = None
    warnings: list[Finding] = Field(default_factory=list)
    record_id: str
    source: Source


class Waiting(Model):
    """A record that needs a person."""

    id: str
    status: Status
    held: bool
    """True where the record is sound by itself but clashes with another."""
    ex_date: date | None
    notice: str | None
    underlyings: list[str]
    path: str
    reason: str


class Decision(Review):
    record_id: str
    at: datetime
    changes: dict[str, JsonValue] = Field(default_factory=dict)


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
    """True where the stored record stands: a person decided on it, or the source cannot be read now."""


class ArchiveStatus(Model):
    records: dict[Status, int]
    waiting: int
    in_force: int
    last_cursor: int
    unfinished: bool
    """True where an ingest is running or was cut short, so that the feed is behind the records."""
    gaps: dict[int, list[str]]
    """For each year, the notice numbers missing below its highest, as ranges."""
