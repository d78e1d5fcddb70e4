"""Defines `Archive`, the library's way into an archive."""

import threading
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from sqlite3 import Connection

from jse_notices.archive import models
from jse_notices.archive.arguments import checks_arguments
from jse_notices.archive.feed.alerts import Notify, send_alert
from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.intake.ingest import Ingest
from jse_notices.archive.intake.reread import reread
from jse_notices.archive.intake.watch import watch
from jse_notices.archive.reader import ArchiveReader
from jse_notices.archive.review import decisions, settling, wordings
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.review.effects import Checkpoint, publish_decisions
from jse_notices.archive.storage import lookup
from jse_notices.batch.pool import Pool
from jse_notices.model.record import Record
from jse_notices.read.inputs import PathLike, list_files, path_list


class Archive(ArchiveReader):
    """One SQLite file of sources, records, decisions and the feed. Use it in a `with` block, from one thread.

    Where a method takes a `record`, that is a record's id or a notice number. Where it takes a `version`, that is
    `Case.version`, and it raises RecordChanged if the record has changed since.
    """

    @checks_arguments
    def ingest(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        jobs: int | None = None,
        stop: threading.Event | None = None,
        progress: Callable[[int], None] | None = None,
        notify: Notify | None = None,
    ) -> models.IngestSummary:
        """Adds what is new and brings the feed up to date. `progress` is called after each file, with their total.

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

    @checks_arguments
    def watch(
        self,
        paths: PathLike | Iterable[PathLike],
        *,
        stop: threading.Event,
        jobs: int | None = None,
        notify: Notify | None = None,
    ) -> Iterator[models.IngestSummary]:
        """Catches up, and then ingests each new file once it is still. Yields after each batch until `stop` is set."""
        roots = path_list(paths)
        with self._pool(jobs) as pool:
            yield from watch(
                roots,
                lambda: Ingest(self._database, pool, self._options, roots, stop.is_set),
                lambda: notify is None or send_alert(self._database, notify),
                stop,
            )

    @checks_arguments
    def reread(self, *, apply: bool = False, jobs: int | None = None) -> list[models.Change]:
        """Parses the stored sources again. Nothing is stored or fed without `apply`."""
        with self._pool(jobs) as pool:
            return reread(self._database, pool, self._options, apply)

    def _pool(self, jobs: int | None) -> Pool:
        # Readings are stored with their unknown sentences, so that an acceptance can be revoked.
        return Pool(replace(self._options, wordings=frozenset()), jobs)

    @checks_arguments
    def approve(self, record: str, *, by: str, reason: str, version: str | None = None) -> Record:
        """Feeds the record's events as they stand, whatever its checks say."""
        with self._deciding() as sql:
            identity = lookup.records_to_decide(sql, record, version)[0]
            decisions.approve(sql, identity, Reviewer(by, reason))
        return self.record(identity)

    @checks_arguments
    def correct(
        self,
        record: str,
        changes: Mapping[str, object],
        *,
        by: str,
        reason: str,
        version: str | None = None,
        approve: bool = False,
    ) -> Record:
        """Sets fields by path and runs the checks again. With `approve`, the record is fed even if some fail."""
        with self._deciding() as sql:
            copies = lookup.records_to_decide(sql, record, version)
            decisions.correct(sql, copies, changes, Reviewer(by, reason), self._options.closures, approve)
        return self.record(copies[0])

    @checks_arguments
    def dismiss(self, record: str, *, by: str, reason: str, version: str | None = None) -> Record:
        """Sets the record aside, so that it feeds, holds and replaces nothing."""
        with self._deciding() as sql:
            copies = lookup.records_to_decide(sql, record, version)
            for identity in copies:
                decisions.dismiss(sql, identity, Reviewer(by, reason))
        return self.record(copies[0])

    @checks_arguments
    def settle(
        self,
        record: str,
        outcome: models.Outcome,
        changes: Mapping[str, object] | None = None,
        *,
        by: str,
        reason: str,
        event: str | None = None,
        version: str | None = None,
    ) -> Record:
        """Says what a later notice or a marked copy means for an event. `changes` are by path within that event."""
        with self._database.transaction() as sql:
            identity = lookup.record_to_settle(sql, record, version)
            with self._deciding():
                reviewer = Reviewer(by, reason)
                settling.settle(sql, identity, outcome, changes or {}, event, reviewer, self._options.closures)
            settling.require_settled(sql, identity)
        return self.record(identity)

    @contextmanager
    def _deciding(self) -> Iterator[Connection]:
        """Runs a block that makes decisions, and publishes their result in the same transaction."""
        with self._database.transaction() as sql:
            checkpoint = Checkpoint.now(sql)
            yield sql
            publish_decisions(sql, checkpoint)

    @checks_arguments
    def accept(self, wording: str, *, by: str, reason: str) -> models.Wording:
        """Takes the sentence or picture with this id as harmless, in every notice, now and in future."""
        with self._deciding() as sql:
            return wordings.accept(sql, wording, Reviewer(by, reason))

    @checks_arguments
    def revoke(self, wording: str, *, by: str, reason: str) -> models.Wording:
        """Takes an acceptance back. The notices that it freed wait again."""
        with self._deciding() as sql:
            return wordings.revoke(sql, wording, Reviewer(by, reason))

    @checks_arguments
    def preview(self, decide: Callable[[], object]) -> list[models.FeedEntry]:
        """Returns what the function's decisions on this archive would feed, and keeps none of them."""
        with self._database.transaction(keep=False) as sql:
            before = last_cursor(sql)
            decide()
            return list(self.events(after=before))
