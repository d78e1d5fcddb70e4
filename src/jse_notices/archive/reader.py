"""Defines the half of `Archive` that only reads."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import pairwise
from pathlib import Path
from sqlite3 import Connection
from typing import Self

from pydantic import InstanceOf

from jse_notices.archive import models
from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.feed.reading import Filter, read_feed
from jse_notices.archive.models import ArchiveStatus
from jse_notices.archive.review import wordings
from jse_notices.archive.review.decision_log import read_decisions
from jse_notices.archive.review.events import case_of
from jse_notices.archive.review.waiting import list_waiting
from jse_notices.archive.storage import lookup, store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.storage.resolution_store import NEEDS_PERSON, record_with_standing
from jse_notices.arguments import (
    AnyDay,
    Count,
    File,
    Flag,
    Text,
    checks_arguments,
)
from jse_notices.model.kinds import EventType
from jse_notices.model.options import Options
from jse_notices.model.record import Record, serial_and_year

_LIVE = "FROM summaries JOIN sources ON key = source WHERE NOT retired"


class ArchiveReader:
    """Opens an archive and reads its feed, records and log. `Archive` adds the methods that change it."""

    @checks_arguments
    def __init__(self, path: File, *, create: Flag = False, options: InstanceOf[Options] | None = None) -> None:
        self._database = Database(Path(path), create)
        self._options = options or Options()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        with self._database.explained():
            self._database.sql.close()

    @checks_arguments
    def events(
        self,
        *,
        after: Count = 0,
        in_force: Flag = False,
        underlying: Text | None = None,
        type: EventType | None = None,
        ex_from: AnyDay | None = None,
        ex_to: AnyDay | None = None,
    ) -> Iterator[models.FeedEntry]:
        """Yields the feed after a cursor. `in_force` keeps only the entries that still stand."""
        return read_feed(self._database, after, in_force, Filter(underlying, type, ex_from, ex_to))

    @checks_arguments
    def waiting(
        self,
        *,
        underlying: Text | None = None,
        type: EventType | None = None,
        ex_from: AnyDay | None = None,
        ex_to: AnyDay | None = None,
    ) -> list[models.Waiting]:
        """Returns what waits for a person, nearest ex-date first. A filter drops only what is known not to match."""
        with self._database.transaction(write=False) as sql:
            return list_waiting(sql, date.today(), Filter(underlying, type, ex_from, ex_to))

    def status(self) -> models.ArchiveStatus:
        """Returns the archive's counts, and the gaps in its notice numbers."""
        with self._database.transaction(write=False) as sql:
            return _read_status(sql)

    @checks_arguments
    def record(self, record: Text) -> Record:
        """Returns a record with the terms that follow-ups have given it, and a finding if it is out of force."""
        with self._database.transaction(write=False) as sql:
            return record_with_standing(sql, lookup.find_record(sql, record))

    @checks_arguments
    def case(self, record: Text) -> models.Case:
        """Returns a record with all that a person needs in order to decide on it."""
        with self._database.transaction(write=False) as sql:
            return case_of(sql, lookup.find_record(sql, record))

    @checks_arguments
    def source(self, record: Text) -> bytes | None:
        """Returns the file or attachment that the record was read from, or None where it could not be opened."""
        with self._database.transaction(write=False) as sql:
            identity = lookup.find_record(sql, record)
            return store.load_contents(sql, identity, store.load_stored(sql, identity))[1]

    @checks_arguments
    def standing(self, item: InstanceOf[Record] | InstanceOf[models.FeedEntry]) -> Record:
        """Returns a record or feed entry as it stands here, so that `adjust_event` refuses it if it is out of force."""
        with self._database.transaction(write=False) as sql:
            if isinstance(item, Record):
                return lookup.record_as_it_stands(sql, item)
            return lookup.entry_as_it_stands(sql, item)

    def wordings(self, *, accepted: bool = False) -> list[models.Wording]:
        """Returns the unknown sentences and pictures of the records that wait, or else the accepted ones."""
        with self._database.transaction(write=False) as sql:
            return wordings.accepted(sql) if accepted else wordings.holding(sql)

    @checks_arguments
    def back_up(self, target: File) -> None:
        """Copies the archive to a new file. It is safe while other programs use the archive."""
        self._database.back_up(Path(target))

    def decisions(self) -> list[models.Decision]:
        """Returns the log of decisions, oldest first."""
        with self._database.transaction(write=False) as sql:
            return list(read_decisions(sql).values())


def _read_status(sql: Connection) -> ArchiveStatus:
    """Returns the counts and the gaps. Sources that are retired are left out."""
    serials: dict[int, set[int]] = defaultdict(set)
    for (number,) in sql.execute(f"SELECT DISTINCT number {_LIVE}"):
        if numbered := serial_and_year(number):
            serials[numbered[1]].add(numbered[0])
    years = range(min(serials), max(serials) + 1) if serials else ()
    return ArchiveStatus(
        records=dict(sql.execute(f"SELECT status, count(*) {_LIVE} GROUP BY status ORDER BY status")),
        waiting=sql.execute(f"SELECT count(*) FROM standings WHERE {NEEDS_PERSON}").fetchone()[0],
        in_force=sql.execute("SELECT count(*) FROM published WHERE in_force").fetchone()[0],
        last_cursor=last_cursor(sql),
        unfinished=sql.execute("SELECT unpublished OR EXISTS (SELECT 1 FROM staged) FROM progress").fetchone()[0],
        gaps={year: _gaps(serials[year]) for year in years},
    )


def _gaps(serials: set[int]) -> list[str]:
    if not serials:
        return ["all"]
    ranges = [(low + 1, high - 1) for low, high in pairwise(sorted({0, *serials})) if high - low > 1]
    return [str(first) if first == last else f"{first}-{last}" for first, last in ranges]
