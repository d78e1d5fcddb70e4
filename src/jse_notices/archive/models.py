"""Defines the models that the archive's public methods return. Docstrings become the schema's descriptions."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field, JsonValue

from jse_notices.model.base import Model
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.kinds import EventType
from jse_notices.model.record import Notice, Record, Review, Source, Status, Verdict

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


class IngestSummary(Model):
    """What one ingest did."""

    read: dict[Status, int] = Field(default_factory=dict)
    """How many records of each status it read."""
    unchanged: int = 0
    """How many files it passed over because they have not changed."""
    duplicates: int = 0
    """How many documents had bytes that the archive already held."""
    skipped: int = 0
    """How many files and attachments were of types that hold no notice."""
    fed: int = 0
    """How many entries it added to the feed."""
    waiting: int = 0
    """How many records under the given paths wait for a person, from this run or an earlier one."""


class Change(Model):
    """How a fresh reading of a source differs from the stored one."""

    record_id: str
    """The record's id."""
    path: str
    """The file that it was read from."""
    differences: list[str]
    """Each difference, in words."""
    kept: bool = False
    """True where the stored record stands: a person decided on it, or the new reading would take an event back."""
    doubted: bool = False
    """True where the stored record stays in force, but waits for a person once the new reading is applied."""
    wordings: list[str] = Field(default_factory=list)
    """The unknown sentences of an event that was already fed, and stays in force."""


class ArchiveStatus(Model):
    """What an archive holds."""

    records: dict[Status, int]
    """How many records have each status."""
    waiting: int
    """How many records wait for a person."""
    in_force: int
    """How many events are in force."""
    last_cursor: int
    """The cursor of the feed's last entry, or 0."""
    unfinished: bool
    """True where an ingest is running or was cut short, so that the feed is behind the records."""
    gaps: dict[int, list[str]]
    """For each year, the notice numbers missing below its highest, as ranges."""


class Wording(Model):
    """A sentence that fits no known form, or a picture in a page's head or foot. A person can accept either."""

    id: str
    """The id that `review accept` and `review revoke` take. It is the same in every archive."""
    text: str
    """The sentence with the event's own terms as slots, or the picture's fingerprint."""
    notices: int
    """How many notices have it."""
    records: list[str]
    """The ids of the records that have it."""
    kind: Literal["sentence", "picture"] = "sentence"
    """Whether `text` is a sentence or a fingerprint."""
    group: list[str] = Field(default_factory=list)
    """The ids of all the lines of its footer or signature, its own included. Empty where it is part of none."""

    @property
    def label(self) -> str:
        """The words to show a person."""
        return f"A picture in a page's head or foot ({self.id})" if self.kind == "picture" else self.text


class Decision(Model):
    """One entry of the log of decisions."""

    decision: Verdict | Literal["settled", "accepted", "revoked"]
    """What the person did."""
    by: str
    """Who decided."""
    reason: str
    """Why they decided so."""
    record_id: str | None = None
    """The record that was decided on. Null for a decision on a sentence or a picture."""
    at: datetime
    """When the decision was made, in UTC."""
    changes: dict[str, JsonValue] = Field(default_factory=dict)
    """The fields that were set, by path."""
    outcome: Outcome | None = None
    """What the record was settled as."""
    wording: str | None = None
    """The sentence or the fingerprint that was accepted or revoked."""
    notice: str | None = None
    """The number of the record's notice."""
    underlyings: list[str] = Field(default_factory=list)
    """The codes of the shares that the record may touch."""
    related_notices: list[str] = Field(default_factory=list)
    """The other notices whose events the record concerned or clashed with."""
    summary: str = ""
    """The decision in words, such as "settled as called off"."""
    effects: list[str] = Field(default_factory=list)
    """How each event stood afterwards, in words. Empty in entries that release 1.0.0 stored."""


class EventView(Model):
    """An event as it now stands in the archive."""

    event: Event
    """The event, with the terms that follow-ups have given it."""
    notice: str | None
    """The number of its notice."""
    record_id: str
    """The id of its record."""
    day: date | None
    """Its ex-date, or else its close-out date or LDT."""
    state: EventStatus
    """Whether it is in force, and if not, why."""
    reason: str | None = None
    """Why it is not in force, in words for a person."""
    was_fed: bool
    """True where the feed has an entry about it."""
    waiting: list[str] = Field(default_factory=list)
    """The ids of the records about it that wait for a person. An event in force can have some."""

    @property
    def label(self) -> str:
        """The state in words, such as "called off"."""
        return self.state.replace("_", " ")


class Case(Model):
    """What a person needs in order to decide on a record."""

    id: str
    """The record's id."""
    version: str
    """Changes when the record or its standing does. A decision that is given an old version is refused."""
    record: Record
    """The record as it stands."""
    text: str
    """The text that the record's evidence points into."""
    waiting: Waiting | None
    """Why the record waits. Null where it does not."""
    state: str
    """The record's state in a word or two, such as "held", "verified" or "settled"."""
    concerns: list[Concern]
    """The events about which it can be settled, also after it has been settled or dismissed."""
    outcomes: list[Outcome]
    """The outcomes as which it can be settled."""
    settled: Outcome | None
    """The outcome as which it is settled now."""
    new_terms: dict[str, JsonValue]
    """The terms that settling it as `changed` takes unless others are given, by path within the event."""
    events: list[EventView]
    """Its notice's events, and those that it concerns or clashes with."""
    wordings: list[Wording]
    """Its sentences and pictures that nobody has accepted."""
    decisions: list[Decision]
    """The decisions on it, oldest first."""
