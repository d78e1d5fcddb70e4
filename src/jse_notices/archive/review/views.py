"""Defines a proposed decision, and the models that only the desk and the `review` commands use."""

import datetime
import hashlib
from typing import Any, Literal

from pydantic import Field

from jse_notices.archive.models import Case, Decision, EventView, FeedEntry, Outcome, Waiting, WaitingKind, Wording
from jse_notices.model.base import Model
from jse_notices.model.event import Event

Role = Literal["treatment", "copy", "replaced", "later notice"]
Verb = Literal["approve", "correct", "dismiss", "settle", "accept", "revoke"]


class Proposal(Model):
    """A decision that is not saved yet. It is made for all of its records or wordings, or for none."""

    verb: Verb
    records: dict[str, str | None] = Field(default_factory=dict)
    """Each record by its id or its notice's number, with the `Case.version` that the person saw, if that is known."""
    changes: dict[str, dict[str, Any]] = Field(default_factory=dict)
    """The new values by path, for each of the `records` that has any."""
    also_approve: bool = False
    """With `correct`, the record is fed even if some checks still fail."""
    outcome: Outcome = "changed"
    """With `settle`, what the record means for the earlier event."""
    event: str | None = None
    """With `settle`, which of several events is meant."""
    wordings: list[str] = Field(default_factory=list)
    """With `accept` and `revoke`, the ids of the sentences and pictures."""


class QueueGroup(Model):
    """The records that wait for one cause."""

    key: str
    """Names the cause. It is safe in a URL, and stays the same while the records wait."""
    kind: WaitingKind
    title: str
    records: list[Waiting]
    suggestion: Verb | None
    """The decision that usually clears such records."""
    wordings: list[Wording]
    """The sentences and pictures that hold every one of the records."""


class NoticeView(Model):
    """One record in an event's history."""

    record_id: str
    number: str | None
    date: datetime.date | None
    subject: str | None
    path: str
    role: Role


class EventHistory(EventView):
    """An event with all that the archive holds about it, oldest first."""

    notices: list[NoticeView]
    decisions: list[Decision]
    entries: list[FeedEntry]


class EventEffect(Model):
    """How one event stands after a decision."""

    before: Event | None
    """The event as it was last fed, where the decision amends it."""
    after: EventView
    verdict: str
    """What happens to the event, such as "stays in force" or "stays withdrawn: called off"."""
    text: str
    """A sentence such as "SNT special dividend of notice 359/2023 stays in force: …"."""
    warnings: list[str] = Field(default_factory=list)
    """Where the event is in force, and its rule does not give the factor that its notice prints."""


class Effect(Model):
    """All that follows from a decision."""

    entries: list[FeedEntry]
    """What the decisions add to the feed."""
    events: list[EventEffect]
    """Every event that the decisions feed or concern."""
    waiting: list[Waiting]
    """The records that were decided on and still wait."""
    cases: list[Case]
    """The records that the decision names, as they then stand."""
    wordings: list[Wording]
    """The sentences and pictures that it names."""

    @property
    def digest(self) -> str:
        """A hash of what a person was shown. It leaves out cursors, times, names and reasons."""
        fed = [entry.model_dump_json(include={"action", "cause", "event", "record_id"}) for entry in self.entries]
        return hashlib.sha256("".join([*fed, *(event.text for event in self.events)]).encode()).hexdigest()
