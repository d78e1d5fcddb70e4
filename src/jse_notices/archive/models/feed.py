"""Defines the feed's entries, the alert, and the waiting records that an alert lists."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from jse_notices.model.base import Model
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.kinds import EventType
from jse_notices.model.record import Notice, Review, Source, Status

Action = Literal["new", "amended", "withdrawn"]
WithdrawalCause = Literal["called_off", "replaced", "dismissed", "held"]
EventStatus = Literal["in_force"] | WithdrawalCause
Outcome = Literal["confirmed", "changed", "called_off", "unrelated"]
WaitingKind = Literal[
    "follow_up",
    "marked_copy",
    "rival",
    "copies_differ",
    "new_reading",
    "wording",
    "typo",
    "no_method",
    "unreadable",
    "other",
]


class Superseded(Model):
    """The earlier entry that an entry amends or withdraws."""

    cursor: int
    """The earlier entry's cursor."""
    event_id: str
    """The event's `id` in the earlier entry."""
    notice: str | None
    """The number of the earlier entry's notice."""


class FeedEntry(Model):
    """One change to the events in force."""

    cursor: int
    """The entry's place in the feed. It starts at 1 and rises by 1."""
    action: Action
    """`new`: apply the event. `amended`: undo the superseded entry and apply this one. `withdrawn`: only undo it."""
    event_key: str = ""
    """The same in every entry about one event, even when a postponement changes its `id`. Treat it as opaque."""
    cause: WithdrawalCause | None = None
    """Why the event is withdrawn. Only a `held` event waits for a person and may return. Null for other actions, and in
    entries that release 1.0.0 stored."""
    fed_at: datetime | None = None
    """When the entry was appended, in UTC. Null in entries that release 1.0.0 stored."""
    notice: Notice
    """The header of the notice that gives the event."""
    event: Event
    """The event with all its current terms. In a withdrawal, it is the event as it was last fed."""
    supersedes: Superseded | None = None
    """The entry that this one amends or withdraws. Null for `new`."""
    reason: str | None = None
    """Why the event was withdrawn, or what a follow-up changed, in words for a person."""
    follow_up: Notice | None = None
    """The header of the later notice that changed, held or ended the event."""
    review: Review | None = None
    """The decision behind this entry, where a person made one."""
    warnings: list[Finding] = Field(default_factory=list)
    """The record's findings. They include errors where a person approved the record despite them."""
    record_id: str
    """The id of the event's record, which the `review` commands take."""
    source: Source
    """The file that the record was read from."""


class Concern(Model):
    """An event that a record follows up, replaces, may repeat, or is a marked copy of."""

    event_id: str
    """The event's current `id`."""
    notice: str
    """The number of the event's notice."""
    record_id: str
    """The id of the event's record."""
    underlying: str | None
    """The share's code."""
    type: EventType
    """The kind of corporate action."""
    ex_date: date | None
    """The event's current ex-date."""
    days: list[date]
    """Every ex-date that the event has had or may have."""
    in_force: bool
    """True where the event is in force while the record waits."""


class Waiting(Model):
    """A record that waits for a person."""

    id: str
    """The record's id, which the `review` commands take."""
    status: Status
    """The record's own status, whatever other records say."""
    held: bool
    """True where the record is sound by itself, and waits only because of another."""
    kind: WaitingKind = "other"
    """Why it waits. A later release may add kinds."""
    ex_date: date | None
    """The ex-date of the event that it concerns, or else of its own."""
    notice: str | None
    """The notice's number."""
    underlyings: list[str]
    """The codes of the shares that it may touch. Empty where the share is not known."""
    path: str
    """The file that it was read from."""
    reason: str
    """Why it waits, in words for a person."""
    rivals: list[str] = Field(default_factory=list)
    """The ids of the records that it clashes with."""
    concerns: list[Concern] = Field(default_factory=list)
    """The events about which it can be settled."""
    approvable: bool = True
    """False where it lacks a term that a consumer needs, so that it cannot be approved as it stands."""


class AlertedEntry(Model):
    """A feed entry, in short."""

    cursor: int
    """The entry's place in the feed."""
    action: Action
    """Whether the event is new, amended or withdrawn."""
    event_key: str = ""
    """The same in every entry about one event."""
    cause: WithdrawalCause | None = None
    """Why the event is withdrawn. Null for other actions."""
    notice: str | None
    """The number of the event's notice."""
    underlying: str | None
    """The share's code."""
    ex_date: date | None
    """The event's ex-date, or else its close-out date or LDT."""
    reason: str
    """What happened, or the event's terms, in words for a person."""


class Alert(Model):
    """What has happened since the last alert that was delivered."""

    summary: str
    """One line on the most urgent item, followed by the counts. It suits the subject of an e-mail."""
    text: str = ""
    """A short plain message with a line for each item. It suits the body of an e-mail or a chat message."""
    fed: int
    """How many entries the feed has gained."""
    started_waiting: int
    """How many records have started to wait for a person."""
    after: int
    """The cursor after which the new entries stand in the feed."""
    entries: list[AlertedEntry]
    """The last 20 of the new entries."""
    waiting: list[Waiting]
    """The 20 most urgent of the records that have started to wait."""
