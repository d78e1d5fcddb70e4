"""Reads the feed back, whole or filtered."""

from collections.abc import Iterator
from datetime import date
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.models import FeedEntry
from jse_notices.archive.storage.database import Database

_PAGE = 500
_FITS = (
    "(:underlying IS NULL OR {0}.underlying = upper(:underlying)) AND (:type IS NULL OR {0}.type = :type) "
    "AND {0}.ex_date BETWEEN :first AND :last"
)


class Filter(NamedTuple):
    """Which events a caller wants. None means any."""

    underlying: str | None = None
    type: str | None = None
    ex_from: date | None = None
    ex_to: date | None = None

    @property
    def days(self) -> tuple[date, date]:
        return self.ex_from or date.min, self.ex_to or date.max


def read_feed(database: Database, after: int, in_force: bool, wanted: Filter) -> Iterator[FeedEntry]:
    """Yields the entries after a cursor. With `in_force`, it yields only those that stand now."""
    # Whoever was given an event must hear of it to its end, wherever amendments move it.
    passes = (
        f"{_FITS.format('feed')} AND cursor IN (SELECT cursor FROM published WHERE in_force)"
        if in_force
        else "EXISTS (SELECT 1 FROM feed AS old WHERE old.origin = feed.origin AND old.cursor <= feed.cursor "
        f"AND {_FITS.format('old')})"
    )
    query = f"SELECT cursor, entry FROM feed WHERE cursor > :after AND {passes} ORDER BY cursor LIMIT {_PAGE}"
    first, last = wanted.days
    filters = {"underlying": wanted.underlying, "type": wanted.type, "first": str(first), "last": str(last)}
    # The feed is read a page at a time, so that a slow consumer holds no lock.
    while True:
        with database.transaction(write=False) as sql:
            rows = sql.execute(query, {**filters, "after": after}).fetchall()
        yield from (FeedEntry.model_validate_json(entry) for _, entry in rows)
        if len(rows) < _PAGE:
            return
        after = rows[-1][0]


def entries_after(sql: Connection, cursor: int) -> list[FeedEntry]:
    """Returns all the entries after a cursor, within the caller's transaction."""
    rows = sql.execute("SELECT entry FROM feed WHERE cursor > ? ORDER BY cursor", (cursor,))
    return [FeedEntry.model_validate_json(entry) for (entry,) in rows]


def entry_at(sql: Connection, cursor: int) -> FeedEntry:
    """Returns the entry with this cursor, which must exist."""
    (entry,) = sql.execute("SELECT entry FROM feed WHERE cursor = ?", (cursor,)).fetchone()
    return FeedEntry.model_validate_json(entry)


def superseded_by(sql: Connection, entry: FeedEntry) -> FeedEntry | None:
    """Returns the entry that this one amends or withdraws."""
    return entry_at(sql, entry.supersedes.cursor) if entry.supersedes else None
