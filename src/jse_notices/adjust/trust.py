"""Picks the event to adjust for from a record or a feed entry, if it may be acted on."""

from jse_notices.archive.models import FeedEntry
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.record import Record, barring_finding, is_trusted, main_finding


def events_of(source: Record | FeedEntry) -> list[Event]:
    return source.events if isinstance(source, Record) else [source.event]


def is_named(event: Event, name: str) -> bool:
    return name in (event.id, event.type) or name.upper() == event.underlying.code


def choose_event(source: Record | FeedEntry, wanted: str | None) -> Event:
    events = [event for event in events_of(source) if wanted is None or is_named(event, wanted)]
    if isinstance(source, Record):
        _require_trust(source.model_copy(update={"findings": findings_on(source, events)}))
    elif source.action == "withdrawn":
        raise AdjustmentRefused(f"The feed entry withdraws {source.event.id}. {source.reason or ''}".strip())
    if len(events) != 1:
        ids = ", ".join(event.id for event in events_of(source))
        raise InputError(f"Choose one of the notice's events with --event: {ids}.")
    return events[0]


def findings_on(source: Record | FeedEntry, events: list[Event]) -> list[Finding]:
    """Without what an archive says of the notice's other events."""
    if isinstance(source, FeedEntry):
        return source.warnings
    others = [f"events[{index}]" for index, event in enumerate(source.events) if event not in events]
    return [f for f in source.findings if not (f.code in ("held", "superseded", "follow_up") and f.field in others)]


def _require_trust(record: Record) -> None:
    if barred := barring_finding(record):
        raise AdjustmentRefused(f"The record is not in force. {barred.message}")
    if not is_trusted(record):
        finding = main_finding(record)
        state = "dismissed" if record.review and record.review.decision == "dismissed" else record.status
        raise AdjustmentRefused(
            f"The record is {state}, not verified or approved. {finding.message + ' ' if finding else ''}"
            "See `jse-notices explain`, and `jse-notices review` to approve it."
        )
    if not record.events:
        raise AdjustmentRefused("The notice treats no corporate action, so there is nothing to adjust.")
