"""The archive as the library offers it."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from datetime import date
from pathlib import Path
from typing import Self

from jse_notices.archive import review, store
from jse_notices.archive.database import Database
from jse_notices.archive.feed import read_feed
from jse_notices.archive.ingest import Ingest, count_waiting
from jse_notices.archive.models import ArchiveStatus, Change, Decision, FeedEntry, IngestSummary, Waiting
from jse_notices.archive.reread import reread
from jse_notices.archive.status import read_status
from jse_notices.archive.watch import watch
from jse_notices.batch.pool import Pool
from jse_notices.model.event import EventType
from jse_notices.model.options import Options
from jse_notices.model.record import Record, Verdict
from jse_notices.read.inputs import PathLike, list_files, path_list


class Archive:
    """One SQLite file of sources, records, decisions and the feed. Use it in a `with` block, from one thread.

    Where a method takes a `record`, that is a record's id, or a notice number that only one record has.
    """

    def __init__(self, path: PathLike, *, create: bool = False, options: Options | None = None) -> None:
        self._database = Database(Path(path), create)
        self._options = options or Options()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._database.sql.close()

    def ingest(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        jobs: int | None = None,
        stop: threading.Event | None = None,
        progress: Callable[[int], None] | None = None,
    ) -> IngestSummary:
        """Add what is new and bring the feed up to date. `progress` is called after each file, with their total."""
        roots = path_list(paths)
        listing = list_files(roots)
        with Pool(self._options, jobs) as pool:
            run = Ingest(self._database, pool, (stop or threading.Event()).is_set)
            if progress:
                run.on_file = lambda: progress(len(listing.files))
            summary = run.run(listing, retry_with=self._options)
        summary.waiting = count_waiting(self._database, roots)
        return summary

    def watch(
        self, paths: PathLike | Iterable[PathLike], *, stop: threading.Event, jobs: int | None = None
    ) -> Iterator[IngestSummary]:
        """Catch up, then ingest new files as they settle, until `stop` is set. Yields after each batch."""
        return watch(self._database, path_list(paths), self._options, jobs, stop)

    def events(
        self,
        *,
        after: int = 0,
        in_force: bool = False,
        underlying: str | None = None,
        type: EventType | None = None,
        ex_from: date | None = None,
        ex_to: date | None = None,
    ) -> Iterator[FeedEntry]:
        """The feed after a cursor. `in_force` keeps only the entries that still stand."""
        return read_feed(self._database, after, in_force, underlying, type, (ex_from or date.min, ex_to or date.max))

    def reread(self, *, apply: bool = False, jobs: int | None = None) -> list[Change]:
        """Parse the stored sources again. Nothing is stored or fed without `apply`."""
        with Pool(self._options, jobs) as pool:
            return reread(self._database, pool, apply)

    def status(self) -> ArchiveStatus:
        with self._database.transaction(write=False) as sql:
            return read_status(sql)

    def waiting(self) -> list[Waiting]:
        """What needs a person, nearest ex-date first."""
        with self._database.transaction(write=False) as sql:
            return review.list_waiting(sql, date.today())

    def record(self, record: str) -> Record:
        with self._database.transaction(write=False) as sql:
            return review.record_with_standing(sql, store.find_record(sql, record))

    def approve(self, record: str, *, by: str, reason: str) -> Record:
        """Feed the record's events as they stand, whatever its checks say."""
        return self._decide(record, "approved", by, reason, {})

    def correct(self, record: str, changes: Mapping[str, object], *, by: str, reason: str) -> Record:
        """Set fields by path, as in {"events[0].ldt": "2026-03-17"}, and run the checks again."""
        return self._decide(record, "corrected", by, reason, changes)

    def dismiss(self, record: str, *, by: str, reason: str) -> Record:
        """Set the record aside: it feeds nothing, and holds or replaces nothing."""
        return self._decide(record, "dismissed", by, reason, {})

    def decisions(self) -> list[Decision]:
        with self._database.transaction(write=False) as sql:
            return review.list_decisions(sql)

    def _decide(self, record: str, verdict: Verdict, by: str, reason: str, changes: Mapping[str, object]) -> Record:
        with self._database.transaction() as sql:
            return review.decide(sql, record, verdict, by, reason, changes, self._options.closures)
