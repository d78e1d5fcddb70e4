"""An event on its way through the notices that follow it, and the findings that resolving them all comes to."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from typing import Literal, NamedTuple

from pydantic import Field

from jse_notices.archive.models import Concern, Standing
from jse_notices.archive.resolution.amendment import Amendment
from jse_notices.archive.resolution.notice_records import Copies
from jse_notices.archive.summary import EventSummary, Target, Terms, day_of
from jse_notices.model.base import Model


class Claim(NamedTuple):
    """An event in force. `family` is its notice and all that it replaces, directly or not."""

    record: str
    notice: str
    date: str
    family: list[str]
    terms: Terms
    printed_id: str = ""
    """The event's id in its own notice, before any follow-up moved it."""


class Ground(NamedTuple):
    """Why an event is out of force, and the record that put it there."""

    reason: str
    record: str | None = None
    is_follow_up: bool = False


class Fate(Model):
    """What other notices have done to an event."""

    amendments: list[Amendment] = Field(default_factory=list)
    barred: Literal["held", "superseded"] | None = None
    ground: Ground | None = None
    questions: list[str] = Field(default_factory=list)
    """What waits for a person, and leaves the event in force meanwhile."""


class Relations(Model):
    rivals: list[str] = Field(default_factory=list)
    concerns: list[Concern] = Field(default_factory=list)


@dataclass(eq=False)
class Course:
    notice: Copies
    printed: EventSummary
    family: list[str]
    terms: Terms
    days: list[date]
    fate: Fate = field(default_factory=Fate)
    called_off: Ground | None = None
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

    def is_applied_before(self, later: Copies) -> bool:
        """Whether positions were already adjusted when that notice came out. They are by the ex-date's morning."""
        return not self.called_off and bool(self.day and later.best.date and later.best.date >= self.day)

    def is_among(self, targets: list[Target]) -> bool:
        return any(
            t.notice in self.family and (t.underlying, t.type) == (self.share, self.printed.type) for t in targets
        )

    def is_unrelated_to(self, later: Copies) -> bool:
        return later.best.settlement is not None and self.is_among(later.best.settlement.unrelated)

    def hold(self, ground: Ground) -> None:
        if self.fate.barred is None:
            self.fate.barred, self.fate.ground = "held", ground


@dataclass
class Resolution:
    in_force: dict[str, Claim] = field(default_factory=dict)
    standings: dict[str, tuple[Standing, str | None]] = field(default_factory=dict)
    grounds: dict[str, Ground] = field(default_factory=dict)
    """By notice: why all its events are out of force."""
    fates: dict[str, dict[str, Fate]] = field(default_factory=dict)
    """By notice, and the event's printed id."""
    rivals: dict[str, set[str]] = field(default_factory=lambda: defaultdict(set))
    concerns: dict[str, list[Course]] = field(default_factory=lambda: defaultdict(list))
    """By notice: the earlier events that it follows up, replaces or may repeat."""
    relations: dict[str, Relations] = field(default_factory=dict)
    """Those two by record, as they are stored."""

    def hold(self, notice: Copies, reason: str) -> None:
        self.grounds[notice.number] = Ground(reason)
        for record in notice.records:
            self.standings[record.id] = ("held", reason)
