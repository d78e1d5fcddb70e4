"""Follows folders: catches up, then ingests each file once it has stopped changing."""

import os
import threading
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from jse_notices.archive.intake.ingest import Ingest, signature_of
from jse_notices.archive.models import IngestSummary
from jse_notices.errors import InputError
from jse_notices.read.inputs import STANDARD_INPUT, Listing, list_files, require_existing

_QUIET_SECONDS = 2.0
# Network shares report no changes, so the folders are also listed now and then.
_RESCAN_SECONDS = 30.0
_LONGEST_PAUSE_SECONDS = 900.0


class _StillFiles:
    """Picks the files that have stopped changing. A file's own times cannot tell, since a copy keeps its source's."""

    def __init__(self) -> None:
        self.changing: dict[str, tuple[str, float]] = {}
        self._taken: dict[str, str] = {}

    def ready(self, listing: Listing) -> Listing:
        now, earlier = time.monotonic(), self.changing
        self.changing = {}
        # A file that has gone and come back, as with a network share, is looked at afresh.
        self._taken = {path: self._taken[path] for path in listing.files if path in self._taken}
        files = []
        for path in listing.files:
            signature = signature_of(path)
            if self._taken.get(path) == signature:
                continue
            seen, since = earlier.get(path, (None, now))
            since = since if seen == signature else now
            if now - since >= _QUIET_SECONDS:
                self._taken[path] = signature
                files.append(path)
            else:
                self.changing[path] = (signature, since)
        return Listing(files, listing.skipped)


class _Backoff:
    """Says when to try a failure again: soon at first, and then less and less often."""

    def __init__(self) -> None:
        self._pause, self._due_at = 0.0, 0.0

    def is_due(self) -> bool:
        return time.monotonic() >= self._due_at

    def tried(self, failed: bool) -> None:
        self._pause = min(max(self._pause * 4, _RESCAN_SECONDS), _LONGEST_PAUSE_SECONDS) if failed else 0
        self._due_at = time.monotonic() + max(self._pause, _RESCAN_SECONDS)


def _listings(paths: list[str], stop: threading.Event) -> Iterator[Listing]:
    """Yields batches of files that are ready. The first is the catch-up, and each rescan gives one, even if empty."""
    import watchfiles

    still_files, scanned_at = _StillFiles(), None
    # The first tick comes once the watcher is running, so nothing can slip in between it and the catch-up.
    ticks = watchfiles.watch(
        *paths,
        watch_filter=None,
        stop_event=stop,
        rust_timeout=300,
        yield_on_timeout=True,
        ignore_permission_denied=True,
    )
    for changes in ticks:
        is_due = scanned_at is None or time.monotonic() - scanned_at > _RESCAN_SECONDS
        if is_due or changes or still_files.changing:
            listing = still_files.ready(list_files(filter(os.path.lexists, paths)))
            if listing.files or (is_due and not (scanned_at is None and still_files.changing)):
                yield listing
                scanned_at = time.monotonic()


def watch(
    paths: list[str], start_run: Callable[[], Ingest], alert: Callable[[], bool], stop: threading.Event
) -> Iterator[IngestSummary]:
    """Yields after catching up, and after each later batch, until `stop` is set."""
    if STANDARD_INPUT in paths:
        raise InputError("Standard input cannot be watched. Name a folder.")
    require_existing(paths)
    retrying, alerting = _Backoff(), _Backoff()
    unopened: list[str] = []
    for turn, listing in enumerate(_listings(paths, stop)):
        has_news, retry = bool(listing.files) or turn == 0, retrying.is_due()
        # A lock comes and goes without changing the file.
        listing.files += [path for path in unopened if path not in listing.files and Path(path).is_file()]
        run = start_run()
        summary = run.run(listing, retry)
        unopened = run.unopened
        if retry:
            retrying.tried(failed="unreadable" in summary.read)
        if has_news or summary.read or summary.fed:
            yield summary
        if has_news or summary.fed or alerting.is_due():
            alerting.tried(failed=not alert())
