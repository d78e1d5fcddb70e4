"""Defines an event's state while later notices act on it, and the result of resolving all the notices."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from pydantic import Field

from jse_notices.archive.models import Concern, EventStatus, WaitingKind, WithdrawalCause
from jse_notices.archive.resolution.amendment import Amendment
from jse_notices.archive.resolution.notice_records import NoticeRecords
from jse_notices.archive.summary import EventReference, EventSummary
from jse_notices.archive.terms import Terms, day_of
from jse_notices.model.base import Model
from jse_notices.model.kinds import EventType

# A `waiting` record has faults of its own, and a `held` one is sound but clashes with another. A `covered` record is a
# copy that needs nobody, because another record speaks for its notice. A record with no standing is in order.
Standing = Literal["waiting", "held", "superseded", "covered", "dismissed"]


class ActiveEvent(NamedTuple):
    """An event in force. The archive stores it as a JSON list, so new fields must go last and have defaults."""

    record: str
    notice: str
    date: str
    family: list[str]
    """Its notice, and all that this replaces, directly or not."""
    terms: Terms
    printed_id: str = ""
    """The event's id in its own notice, before any follow-up moved it."""


class ExclusionReason(NamedTuple):
    """Why an event is out of force, and the record that put it there."""

    text: str
    cause: WithdrawalCause = "held"
    record: str | None = None
    is_follow_up: bool = False


class EventOutcome(Model):
    """What other notices have done to an event."""

    amendments: list[Amendment] = Field(default_factory=list)
    exclusion: ExclusionReason | None = None
    questions: list[str] = Field(default_factory=list)
    """What waits for a person, and leaves the event in force meanwhile."""


class Relations(Model):
    """How a record is tied to other records and their events."""

    rivals: list[str] = Field(default_factory=list)
    concerns: list[Concern] = Field(default_factory=list)
    kind: WaitingKind | None = None
    """Set where the tie is what a person must decide on."""


class EventRow(NamedTuple):
    """One event of any notice, with how it stands. The calendar and a share's history are read from these."""

    notice: str
    printed_id: str
    record: str
    underlying: str | None
    type: EventType
    names: str
    day: str | None
    status: EventStatus
    reason: str | None
    successor: str | None = None
    """The notice that replaces this one and gives events of its own."""


@dataclass(eq=False)
class EventState:
    """An event while its follow-ups are applied to it in date order."""

    notice: NoticeRecords
    printed: EventSummary
    family: list[str]
    terms: Terms
    days: list[date]
    outcome: EventOutcome = field(default_factory=EventOutcome)
    called_off: ExclusionReason | None = None
    vote_failed: bool = False

    @property
    def day(self) -> date | None:
        return day_of(self.terms)

    @property
    def share(self) -> str | None:
        return self.terms.get("underlying")

    @property
    def adjusts_regardless(self) -> bool:
        events = (event for record in self.notice.records for event in record.events)
        return any(event.adjusts_regardless and event.terms["id"] == self.printed.terms["id"] for event in events)

    def __str__(self) -> str:
        name = " ".join(filter(None, (self.share, self.printed.type.replace("_", " "))))
        return f"the {name} of notice {self.notice.number} (ex-date {self.day or 'unknown'})"

    def is_applied_before(self, later: NoticeRecords) -> bool:
        """Tells whether positions were adjusted when that notice came out. They are by the ex-date's morning."""
        return not self.called_off and bool(self.day and later.best.date and later.best.date >= self.day)

    def is_among(self, references: list[EventReference]) -> bool:
        return any(
            r.notice in self.family and (r.underlying, r.type) == (self.share, self.printed.type) for r in references
        )

    def is_unrelated_to(self, later: NoticeRecords) -> bool:
        """Tells whether a person has said that the later notice is not about this event."""
        return later.best.settlement is not None and self.is_among(later.best.settlement.unrelated)

    def hold(self, reason: ExclusionReason) -> None:
        """Keeps the event out of force. The first reason is the one that is shown."""
        self.outcome.exclusion = self.outcome.exclusion or reason

    def row(self, exclusion: ExclusionReason | None, successor: str | None = None) -> EventRow:
        """Returns the event's row, given why it is out of force, if it is."""
        return EventRow(
            notice=self.notice.number,
            printed_id=self.printed.terms["id"],
            record=self.notice.best.id,
            underlying=self.share,
            type=self.printed.type,
            names="\n".join(self.printed.names).casefold(),
            day=self.terms.get("date"),
            status=exclusion.cause if exclusion else "in_force",
            reason=exclusion.text if exclusion else None,
            successor=successor,
        )


@dataclass
class Resolution:
    """All that follows from a set of records."""

    in_force: dict[str, ActiveEvent] = field(default_factory=dict)
    """By the event's current id."""
    standings: dict[str, tuple[Standing, str | None]] = field(default_factory=dict)
    """By record, each with its reason."""
    exclusions: dict[str, ExclusionReason] = field(default_factory=dict)
    """By notice: why all its events are out of force."""
    outcomes: dict[str, dict[str, EventOutcome]] = field(default_factory=dict)
    """By notice, and then by the event's printed id."""
    rivals: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    """By record: the records that it clashes with."""
    concerns: dict[str, list[EventState]] = field(default_factory=lambda: defaultdict(list))
    """By notice: the earlier events that it follows up, replaces or may repeat."""
    relations: dict[str, Relations] = field(default_factory=dict)
    """By record: the rivals and concerns in the form in which they are stored."""
    events: list[EventRow] = field(default_factory=list)

    def hold(self, notice: NoticeRecords, reason: str) -> None:
        """Keeps all of a notice's events out of force, and makes its records wait, but for settled copies."""
        self.exclusions[notice.number] = ExclusionReason(reason)
        for record in notice.records:
            if not record.copy_settlement:
                self.standings[record.id] = ("held", reason)

    def exclusion_of(self, notice: str, printed_id: str) -> ExclusionReason | None:
        """Returns why an event is out of force. That it is called off counts for more than that its notice is held."""
        own = self.outcomes.get(notice, {}).get(printed_id, EventOutcome()).exclusion
        return own if own and own.cause == "called_off" else self.exclusions.get(notice, own)
