"""The archive as the library offers it."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import date
from pathlib import Path
from typing import Self

from jse_notices.archive.feed.alerts import Notify, send_alert
from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.feed.reading import Filter, read_feed
from jse_notices.archive.intake.ingest import Ingest
from jse_notices.archive.intake.reread import reread
from jse_notices.archive.intake.watch import watch
from jse_notices.archive.models import (
    ArchiveStatus,
    Case,
    Change,
    Decision,
    FeedEntry,
    IngestSummary,
    Outcome,
    Waiting,
    Wording,
)
from jse_notices.archive.review import decisions, wordings
from jse_notices.archive.review.decisions import Decider
from jse_notices.archive.review.settling import settle
from jse_notices.archive.review.waiting import list_waiting
from jse_notices.archive.status import read_status
from jse_notices.archive.storage import lookup, store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.storage.resolution_store import record_with_standing
from jse_notices.batch.pool import Pool
from jse_notices.model.event import EventType
from jse_notices.model.options import Options
from jse_notices.model.record import Record
from jse_notices.read.inputs import PathLike, list_files, path_list


class Archive:
    """One SQLite file of sources, records, decisions and the feed. Use it in a `with` block, from one thread.

    Where a method takes a `record`, that is a record's id or a notice number. Where it takes a `version`, that is
    `Case.version`, and it raises RecordChanged if the record has changed since.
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
        notify: Notify | None = None,
    ) -> IngestSummary:
        """Add what is new and bring the feed up to date. `progress` is called after each file, with their total.

        `notify` is given an Alert if there is news. If it raises or returns False, the news comes again next time.
        """
        roots = path_list(paths)
        listing = list_files(roots)
        with self._pool(jobs) as pool:
            run = Ingest(self._database, pool, self._options, roots, (stop or threading.Event()).is_set)
            if progress:
                run.on_file = lambda: progress(len(listing.files))
            summary = run.run(listing, retry=True)
        if notify:
            send_alert(self._database, notify)
        return summary

    def watch(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        stop: threading.Event,
        jobs: int | None = None,
        notify: Notify | None = None,
    ) -> Iterator[IngestSummary]:
        """Catch up, then ingest new files as they settle, until `stop` is set. Yields after each batch."""
        roots = path_list(paths)
        with self._pool(jobs) as pool:
            yield from watch(
                roots,
                lambda: Ingest(self._database, pool, self._options, roots, stop.is_set),
                lambda: notify is None or send_alert(self._database, notify),
                stop,
            )

    def reread(self, *, apply: bool = False, jobs: int | None = None) -> list[Change]:
        """Parse the stored sources again. Nothing is stored or fed without `apply`."""
        with self._pool(jobs) as pool:
            return reread(self._database, pool, self._options, apply)

    def _pool(self, jobs: int | None) -> Pool:
        # Readings are stored with their unknown sentences, so that an acceptance can be revoked.
        return Pool(replace(self._options, wordings=frozenset()), jobs)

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
        return read_feed(self._database, after, in_force, Filter(underlying, type, ex_from, ex_to))

    def waiting(
        self,
        *,
        underlying: str | None = None,
        type: EventType | None = None,
        ex_from: date | None = None,
        ex_to: date | None = None,
    ) -> list[Waiting]:
        """What needs a person, nearest ex-date first. A record passes a filter unless it is known not to match."""
        with self._database.transaction(write=False) as sql:
            return list_waiting(sql, date.today(), Filter(underlying, type, ex_from, ex_to))

    def status(self) -> ArchiveStatus:
        with self._database.transaction(write=False) as sql:
            return read_status(sql)

    def record(self, record: str) -> Record:
        """With the terms that follow-ups have given it, and a finding if it is out of force."""
        with self._database.transaction(write=False) as sql:
            return record_with_standing(sql, lookup.find_record(sql, record))

    def case(self, record: str) -> Case:
        with self._database.transaction(write=False) as sql:
            return lookup.case_of(sql, lookup.find_record(sql, record))

    def source(self, record: str) -> bytes | None:
        """The file or attachment that the record was read from. None where it could not be opened."""
        with self._database.transaction(write=False) as sql:
            identity = lookup.find_record(sql, record)
            return store.load_contents(sql, identity, store.load_stored(sql, identity))[1]

    def standing(self, item: Record | FeedEntry) -> Record:
        """A record or feed entry from outside, as it stands here. `adjust_event` refuses it if it is out of force."""
        with self._database.transaction(write=False) as sql:
            return lookup.counterpart(sql, item) if isinstance(item, Record) else lookup.entry_as_it_stands(sql, item)

    def approve(self, record: str, *, by: str, reason: str, version: str | None = None) -> Record:
        """Feed the record's events as they stand, whatever its checks say."""
        with self._database.transaction() as sql:
            return decisions.approve(sql, record, Decider(by, reason, version))

    def correct(
        self, record: str, changes: Mapping[str, object], *, by: str, reason: str, version: str | None = None
    ) -> Record:
        """Set fields by path, as in {"events[0].ldt": "2026-03-17"}, and run the checks again."""
        with self._database.transaction() as sql:
            return decisions.correct(sql, record, changes, Decider(by, reason, version), self._options.closures)

    def dismiss(self, record: str, *, by: str, reason: str, version: str | None = None) -> Record:
        """Set the record aside: it feeds nothing, and holds or replaces nothing."""
        with self._database.transaction() as sql:
            return decisions.dismiss(sql, record, Decider(by, reason, version))

    def settle(
        self,
        record: str,
        outcome: Outcome,
        changes: Mapping[str, object] | None = None,
        *,
        by: str,
        reason: str,
        event: str | None = None,
        version: str | None = None,
    ) -> Record:
        """Say what a later notice means for an event. `changes` are by path in that event: {"ex_date": ...}."""
        decider = Decider(by, reason, version)
        with self._database.transaction() as sql:
            return settle(sql, record, outcome, changes or {}, event, decider, self._options.closures)

    def wordings(self, *, accepted: bool = False) -> list[Wording]:
        """The unknown sentences of the records that wait, or the accepted ones. Most notices first."""
        with self._database.transaction(write=False) as sql:
            return wordings.accepted(sql) if accepted else wordings.holding(sql)

    def accept(self, wording: str, *, by: str, reason: str) -> Wording:
        """Take the sentence with this id as harmless, in every notice, now and in future."""
        with self._database.transaction() as sql:
            return wordings.accept(sql, wording, Decider(by, reason))

    def revoke(self, wording: str, *, by: str, reason: str) -> Wording:
        """Take an acceptance back. The notices that it freed wait again."""
        with self._database.transaction() as sql:
            return wordings.revoke(sql, wording, Decider(by, reason))

    def preview(self, decide: Callable[[], object]) -> list[FeedEntry]:
        """What the decisions that the function makes on this archive would feed. None of them is kept."""
        with self._database.transaction(keep=False) as sql:
            before = last_cursor(sql)
            decide()
            return list(self.events(after=before))

    def back_up(self, target: PathLike) -> None:
        """Copy the archive to a new file. It is safe while other programs use the archive."""
        self._database.back_up(Path(target))

    def decisions(self) -> list[Decision]:
        with self._database.transaction(write=False) as sql:
            return decisions.list_decisions(sql)
