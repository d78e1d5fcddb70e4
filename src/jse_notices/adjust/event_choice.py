"""Finds the record or feed entry to adjust for and picks its event. One that may not be acted on is refused."""

from pydantic import ValidationError

from jse_notices.adjust.factors import method_needed
from jse_notices.adjust.problems import correction_advice
from jse_notices.archive.archive import Archive
from jse_notices.archive.feed.brief import BriefEntry
from jse_notices.archive.models import FeedEntry
from jse_notices.batch.pool import Pool
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding
from jse_notices.model.options import Options
from jse_notices.model.record import Record, barring_finding, is_trusted, main_finding
from jse_notices.read.inputs import all_documents, list_files
from jse_notices.read.stored_records import describe, stored_items


def read_notice_input(file: str, event: str | None, options: Options) -> Record | FeedEntry:
    """Parse a notice, or load JSON that another command printed. `event` picks among several."""
    sources: list[Record | FeedEntry] = []
    with Pool(options, jobs=1) as pool:
        for document in all_documents(list_files(file)):
            if items := stored_items(document.data, document.path) if document.data else None:
                sources += _from_json(items, document.path)
            else:
                sources += [record for _, parsed in pool.parse([document]) for record in parsed.records]
    if len(sources) > 1:
        # An e-mail may bring other files, but a notice with no event may be the one that withdraws the first.
        sources = [s for s in sources if isinstance(s, FeedEntry) or s.status not in ("not_a_notice", "unreadable")]
    if len(sources) > 1 and event:
        sources = [source for source in sources if any(is_named(e, event) for e in _events_of(source))]
    if len(sources) != 1:
        raise InputError(f"{file}: {len(sources)} notices fit. Give one notice, or pick its event with --event.")
    return sources[0]


def restore_worked_example(entry: FeedEntry, archive: Archive) -> None:
    """Give a brief entry its worked example back from the archive, so that the close can be compared with it."""
    for stored in archive.events(in_force=True, underlying=entry.event.underlying.code):
        if stored.event.id == entry.event.id and entry.event.worked_example is None:
            entry.event.worked_example = stored.event.worked_example


def _validated(item: object) -> Record | FeedEntry:
    if not isinstance(item, dict) or "cursor" not in item:
        return Record.model_validate(item)
    if "source" in item:
        return FeedEntry.model_validate(item)
    entry: FeedEntry = BriefEntry.model_validate(item).as_feed_entry()
    return entry


def _from_json(items: list[object], name: str) -> list[Record | FeedEntry]:
    """Return the records or entries. Of a stretch of the feed, only the latest entry for each event is kept."""
    try:
        read = list(map(_validated, items))
    except ValidationError as cause:
        raise InputError(
            f"{name}: this is no record or feed entry that this version knows. {describe(cause)}"
        ) from cause
    ended = {entry.supersedes.cursor for entry in read if isinstance(entry, FeedEntry) and entry.supersedes}
    return [source for source in read if isinstance(source, Record) or source.cursor not in ended]


def _events_of(source: Record | FeedEntry) -> list[Event]:
    return source.events if isinstance(source, Record) else [source.event]


def is_named(event: Event, name: str) -> bool:
    """Tell whether the name is the event's id, its type or its share's code."""
    return name in (event.id, event.type) or name.upper() == event.underlying.code


def choose_event(source: Record | FeedEntry, wanted: str | None) -> Event:
    """Return the wanted event. Raise AdjustmentRefused unless it is verified or approved, and not withdrawn."""
    events = [event for event in _events_of(source) if wanted is None or is_named(event, wanted)]
    if isinstance(source, Record):
        _require_usable(source.model_copy(update={"findings": findings_on(source, events)}), events)
    elif source.action == "withdrawn":
        raise AdjustmentRefused(f"The feed entry withdraws {source.event.id}. {source.reason or ''}".strip())
    if len(events) != 1:
        ids = ", ".join(event.id for event in _events_of(source))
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
