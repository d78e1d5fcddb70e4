"""Follows folders: catches up, then ingests each file once it has stopped changing."""

import os
import threading
import time
from collections.abc import Iterator

from jse_notices.archive.database import Database
from jse_notices.archive.ingest import Ingest, count_waiting, signature_of
from jse_notices.archive.models import IngestSummary
from jse_notices.batch.pool import Pool
from jse_notices.errors import InputError
from jse_notices.model.options import Options
from jse_notices.read.inputs import STANDARD_INPUT, Listing, list_files, require_existing

_QUIET_SECONDS = 2.0
# Network shares report no changes, so the folders are also listed now and then.
_RESCAN_SECONDS = 30.0


class _Settling:
    """Holds back the files that are still being written."""

    def __init__(self) -> None:
        self.unsettled: dict[str, tuple[str, float]] = {}
        self._settled: dict[str, str] = {}

    def ready(self, listing: Listing) -> Listing:
        now, earlier = time.monotonic(), self.unsettled
        self.unsettled = {}
        files = []
        for path in listing.files:
            signature = signature_of(path)
            if self._settled.get(path) == signature:
                continue
            seen, since = earlier.get(path, (None, now))
            since = since if seen == signature else now
            if now - since >= _QUIET_SECONDS or _age(signature) > _QUIET_SECONDS:
                self._settled[path] = signature
                files.append(path)
            else:
                self.unsettled[path] = (signature, since)
        return Listing(files, listing.skipped)


def _age(signature: str) -> float:
    return time.time() - int(signature.split()[-1]) / 1e9 if signature else 0


def watch(
    database: Database, paths: list[str], options: Options, jobs: int | None, stop: threading.Event
) -> Iterator[IngestSummary]:
    """Yields after catching up, and after each later batch, until `stop` is set."""
    import watchfiles

    if STANDARD_INPUT in paths:
        raise InputError("Standard input cannot be watched. Name a folder.")
    require_existing(paths)
    settling, scanned_at = _Settling(), None
    # The first tick comes once the watcher is running, so nothing can slip in between it and the catch-up.
    ticks = watchfiles.watch(
        *paths,
        watch_filter=None,
        stop_event=stop,
        rust_timeout=300,
        yield_on_timeout=True,
        ignore_permission_denied=True,
    )
    with Pool(options, jobs) as pool:
        for changes in ticks:
            is_first = scanned_at is None
            is_due = scanned_at is None or time.monotonic() - scanned_at > _RESCAN_SECONDS
            if not (is_due or changes or settling.unsettled):
                continue
            scanned_at = time.monotonic()
            listing = settling.ready(list_files(filter(os.path.lexists, paths)))
            if listing.files or is_first:
                summary = Ingest(database, pool, stop.is_set).run(listing, retry_with=options if is_first else None)
                summary.waiting = count_waiting(database, paths)
                yield summary
