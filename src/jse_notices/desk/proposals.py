"""A decision on its way: what a form asks for, what it would feed, and its saving."""

import hashlib
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from pydantic import Field

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Case, FeedEntry, Outcome, Waiting
from jse_notices.desk.forms import as_text, changes_in, text_at
from jse_notices.errors import RecordChanged
from jse_notices.model.base import Model
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.record import barring_finding

_STAND_IN = "preview"


class Proposal(Model):
    action: Literal["approve", "correct", "dismiss", "settle", "accept", "revoke"]
    record: str = ""
    version: str = ""
    """Of the record, as the person saw it."""
    wording: str = ""
    outcome: Outcome = "changed"
    event: str | None = None
    changes: dict[str, Any] = Field(default_factory=dict)

    def carry_out(self, archive: Archive, by: str, reason: str) -> None:
        record, version = self.record, self.version
        match self.action:
            case "approve":
                archive.approve(record, by=by, reason=reason, version=version)
            case "correct":
                archive.correct(record, self.changes, by=by, reason=reason, version=version)
            case "dismiss":
                archive.dismiss(record, by=by, reason=reason, version=version)
            case "settle":
                archive.settle(
                    record, self.outcome, self.changes, by=by, reason=reason, event=self.event, version=version
                )
            case "accept":
                archive.accept(self.wording, by=by, reason=reason)
            case "revoke":
                archive.revoke(self.wording, by=by, reason=reason)


class Preview(NamedTuple):
    entries: list[FeedEntry]
    case: Case | None
    """The record as it would then stand."""

    @property
    def waiting(self) -> Waiting | None:
        return self.case.waiting if self.case else None

    @property
    def barred(self) -> Finding | None:
        """Why other records would keep this one out of force."""
        return barring_finding(self.case.record) if self.case else None

    @property
    def digest(self) -> str:
        """Without cursors, which move with any other event."""
        fed = [entry.model_dump_json(include={"action", "event", "record_id"}) for entry in self.entries]
        return hashlib.sha256("".join(fed).encode()).hexdigest()


def proposed(archive: Archive, form: Mapping[str, str]) -> tuple[Proposal, dict[str, tuple[str, str]]]:
    """With each changed field's value before and after."""
    proposal = Proposal.model_validate({name: value for name, value in form.items() if name != "changes"})
    data = None
    if proposal.action == "correct":
        data = archive.record(proposal.record).model_dump(mode="json")
    elif proposal.action == "settle" and (
        event := concerned_events(archive, proposal.record).get(proposal.event or "")
    ):
        data = event.model_dump(mode="json")
    proposal.changes = changes_in(form, data) if data else {}
    return proposal, {path: (text_at(data, path), as_text(value)) for path, value in proposal.changes.items()}


def concerned_events(archive: Archive, record: str) -> dict[str, Event]:
    """The earlier events that a record follows, by id."""
    waiting = archive.case(record).waiting
    return {
        event.id: event
        for concern in (waiting.concerns if waiting else [])
        for event in archive.record(concern.record_id).events
        if event.id == concern.event_id
    }


def preview(archive: Archive, proposal: Proposal) -> Preview:
    case = None

    def rehearse() -> None:
        nonlocal case
        if proposal.record and archive.case(proposal.record).version != proposal.version:
            raise RecordChanged("The record changed after this page was opened. Look at it again.")
        proposal.carry_out(archive, _STAND_IN, _STAND_IN)
        case = archive.case(proposal.record) if proposal.record else None

    return Preview(archive.preview(rehearse), case)


def save(archive: Archive, proposal: Proposal, digest: str, by: str, reason: str) -> Preview:
    """Only if it still feeds what the person was shown: other records may have come or changed."""
    effect = preview(archive, proposal)
    if effect.digest != digest:
        raise RecordChanged("The archive changed, and this would now feed something else. Look at it again.")
    proposal.carry_out(archive, by, reason)
    return effect
