"""Finds the one record or feed entry that a file gives to adjust for."""

from pydantic import ValidationError

from jse_notices.adjust.event_choice import events_of, is_named
from jse_notices.archive.archive import Archive
from jse_notices.archive.feed.brief import BriefEntry
from jse_notices.archive.models import FeedEntry
from jse_notices.batch.pool import Pool
from jse_notices.errors import InputError
from jse_notices.model.options import Options
from jse_notices.model.record import Record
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
        sources = [source for source in sources if any(is_named(e, event) for e in events_of(source))]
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
