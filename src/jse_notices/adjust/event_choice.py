"""Picks the event to adjust for from a record or a feed entry, and refuses one that may not be acted on."""

from jse_notices.adjust.factors import method_needed
from jse_notices.adjust.problems import correction_advice
from jse_notices.archive.models import FeedEntry
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.record import Record, barring_finding, is_trusted, main_finding


def events_of(source: Record | FeedEntry) -> list[Event]:
    return source.events if isinstance(source, Record) else [source.event]


def is_named(event: Event, name: str) -> bool:
    """Tell whether the name is the event's id, its type or its share's code."""
    return name in (event.id, event.type) or name.upper() == event.underlying.code


def choose_event(source: Record | FeedEntry, wanted: str | None) -> Event:
    """Return the wanted event. Raise AdjustmentRefused unless it is verified or approved, and not withdrawn."""
    events = [event for event in events_of(source) if wanted is None or is_named(event, wanted)]
    if isinstance(source, Record):
        _require_usable(source.model_copy(update={"findings": findings_on(source, events)}), events)
    elif source.action == "withdrawn":
        raise AdjustmentRefused(f"The feed entry withdraws {source.event.id}. {source.reason or ''}".strip())
    if len(events) != 1:
        ids = ", ".join(event.id for event in events_of(source))
        raise InputError(f"Choose one of the notice's events with --event: {ids}.")
    return events[0]


def findings_on(source: Record | FeedEntry, events: list[Event]) -> list[Finding]:
    """Return the findings, leaving out what an archive says about the notice's other events."""
    if isinstance(source, FeedEntry):
        return source.warnings
    others = [f"events[{index}]" for index, event in enumerate(source.events) if event not in events]
    return [f for f in source.findings if not (f.code in ("held", "superseded", "follow_up") and f.field in others)]


def _require_usable(record: Record, events: list[Event]) -> None:
    if barred := barring_finding(record):
        raise AdjustmentRefused(f"The record is not in force. {barred.message}")
    if not is_trusted(record):
        finding = main_finding(record)
        state = "dismissed" if record.review and record.review.decision == "dismissed" else record.status
        cause = f"The record is {state}, not verified or approved.{' ' + finding.message if finding else ''}"
        if state == "needs_review" and events and all(event.adjustment.method is None for event in events):
            with correction_advice(record.notice.number, record, events[0]):
                raise method_needed(events[0], f"{cause}\n")
        raise AdjustmentRefused(f"{cause} See `jse-notices explain`, and `jse-notices review` to approve it.")
    if not record.events:
        raise AdjustmentRefused("The notice treats no corporate action, so there is nothing to adjust.")
