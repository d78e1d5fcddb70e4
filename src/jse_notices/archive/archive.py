"""Defines `Archive`, the library's way into an archive."""

import threading
from collections.abc import Callable, Iterator
from dataclasses import replace

from jse_notices.archive import models
from jse_notices.archive.feed.alerts import Notify, send_alert
from jse_notices.archive.feed.publishing import last_cursor
from jse_notices.archive.intake.ingest import Ingest
from jse_notices.archive.intake.reread import reread
from jse_notices.archive.intake.watch import watch
from jse_notices.archive.reader import ArchiveReader
from jse_notices.archive.review.deciding import Decided, decide
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.review.views import Proposal
from jse_notices.arguments import (
    Changes,
    Count,
    Files,
    Flag,
    Stop,
    Text,
    checks_arguments,
)
from jse_notices.batch.pool import Pool
from jse_notices.model.record import Record
from jse_notices.read.inputs import list_files, path_list


class Archive(ArchiveReader):
    """One SQLite file of sources, records, decisions and the feed. Use it in a `with` block, from one thread.

    Where a method takes a `record`, that is a record's id or a notice number. Where it takes a `version`, that is
    `Case.version`, and it raises RecordChanged if the record has changed since.
    """

    @checks_arguments
    def ingest(
        self,
        paths: Files,
        *,
        jobs: Count | None = None,
        stop: Stop | None = None,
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
        paths: Files,
        *,
        stop: Stop,
        jobs: Count | None = None,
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
    def reread(self, *, apply: Flag = False, jobs: Count | None = None) -> list[models.Change]:
        """Parses the stored sources again. Nothing is stored or fed without `apply`."""
        with self._pool(jobs) as pool:
            return reread(self._database, pool, self._options, apply)

    def _pool(self, jobs: int | None) -> Pool:
        # Readings are stored with their unknown sentences, so that an acceptance can be revoked.
        return Pool(replace(self._options, wordings=frozenset()), jobs)

    @checks_arguments
    def approve(self, record: Text, *, by: Text, reason: Text, version: Text | None = None) -> Record:
        """Feeds the record's events as they stand, whatever its checks say."""
        return self._decide_on_record(Proposal(verb="approve", records={record: version}), by, reason)

    @checks_arguments
    def correct(
        self,
        record: Text,
        changes: Changes,
        *,
        by: Text,
        reason: Text,
        version: Text | None = None,
        approve: Flag = False,
    ) -> Record:
        """Sets fields by path and runs the checks again. With `approve`, the record is fed even if some fail."""
        proposal = Proposal(
            verb="correct", records={record: version}, changes={record: dict(changes)}, also_approve=bool(approve)
        )
        return self._decide_on_record(proposal, by, reason)

    @checks_arguments
    def dismiss(self, record: Text, *, by: Text, reason: Text, version: Text | None = None) -> Record:
        """Sets the record aside, so that it feeds, holds and replaces nothing."""
        return self._decide_on_record(Proposal(verb="dismiss", records={record: version}), by, reason)

    @checks_arguments
    def settle(
        self,
        record: Text,
        outcome: models.Outcome,
        changes: Changes | None = None,
        *,
        by: Text,
        reason: Text,
        event: Text | None = None,
        version: Text | None = None,
    ) -> Record:
        """Says what a later notice or a marked copy means for an event. `changes` are by path within that event."""
        changed = {record: dict(changes or {})}
        proposal = Proposal(verb="settle", records={record: version}, changes=changed, outcome=outcome, event=event)
        return self._decide_on_record(proposal, by, reason)

    @checks_arguments
    def accept(self, wording: Text, *, by: Text, reason: Text) -> models.Wording:
        """Takes the sentence or picture with this id as harmless, in every notice, now and in future."""
        return self._decide(Proposal(verb="accept", wordings=[wording]), by, reason).wordings[0]

    @checks_arguments
    def revoke(self, wording: Text, *, by: Text, reason: Text) -> models.Wording:
        """Takes an acceptance back. The notices that it freed wait again."""
        return self._decide(Proposal(verb="revoke", wordings=[wording]), by, reason).wordings[0]

    def _decide(self, proposal: Proposal, by: str, reason: str) -> Decided:
        with self._database.transaction() as sql:
            return decide(sql, proposal, Reviewer(by, reason), self._options.closures)

    def _decide_on_record(self, proposal: Proposal, by: str, reason: str) -> Record:
        return self.record(self._decide(proposal, by, reason).records[0])

    @checks_arguments
    def preview(self, decide: Callable[[], object]) -> list[models.FeedEntry]:
        """Returns what the function's decisions on this archive would feed, and keeps none of them."""
        with self._database.transaction(keep=False) as sql:
            before = last_cursor(sql)
            decide()
            return list(self.events(after=before))
