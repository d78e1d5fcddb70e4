"""Defines the models that show a person a record, an event, a wording or a decision."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field, JsonValue

from jse_notices.archive.models.feed import Concern, EventStatus, Outcome, Waiting
from jse_notices.model.base import Model
from jse_notices.model.event import Event
from jse_notices.model.record import Record, Verdict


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
