"""Adds what is new to the archive. A backfill, a daily run and a watch all come through here."""

import os
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from sqlite3 import Connection

from jse_notices.archive import store
from jse_notices.archive.database import Database
from jse_notices.archive.feed import publish
from jse_notices.archive.models import IngestSummary
from jse_notices.batch.pool import Pool
from jse_notices.model import limits
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed
from jse_notices.model.text import Document
from jse_notices.read import ocr
from jse_notices.read.inputs import STANDARD_INPUT, Listing, absolute, documents_in, printable

_COMMIT_SECONDS = 1.0
_COMMIT_BYTES = 16 * limits.MEGABYTE
_ALWAYS_READ = ""


def signature_of(path: str) -> str:
    """Changes whenever the file does. The inode's own time catches an edit that keeps the size and the date."""
    try:
        status = None if path == STANDARD_INPUT else Path(path).stat()
    except OSError:
        status = None
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}" if status else _ALWAYS_READ


@dataclass
class _Sighting:
    """A file as this run found it. `data` is kept only where an earlier version has to be compared with it."""

    path: str
    signature: str
    keys: list[str] = field(default_factory=list)
    data: bytes | None = None


@dataclass
class Ingest:
    database: Database
    pool: Pool
    should_stop: Callable[[], bool] = lambda: False
    on_file: Callable[[], None] = lambda: None
    summary: IngestSummary = field(default_factory=IngestSummary)
    _readings: list[tuple[Document, Parsed]] = field(default_factory=list)
    _sightings: list[_Sighting] = field(default_factory=list)
    _queued: set[str] = field(default_factory=set)
    _committed_at: float = field(default_factory=time.monotonic)

    def run(self, listing: Listing, retry_with: Options | None) -> IngestSummary:
        """`retry_with` asks for another try at the stored sources that these options, or OCR, may now open."""
        for document, parsed in self.pool.parse(self._documents(listing, retry_with)):
            self._readings.append((document, parsed))
            for record in parsed.records:
                self.summary.read[record.status] = self.summary.read.get(record.status, 0) + 1
            self._commit_if_due()
            if self.should_stop():
                break
        self._commit()
        # Once, at the end: a notice and its replacement in one backfill then feed only the replacement.
        with self.database.transaction() as sql:
            self.summary.fed = publish(sql)
        self.summary.skipped = listing.skipped
        return self.summary

    def _documents(self, listing: Listing, retry_with: Options | None) -> Iterator[Document]:
        if retry_with:
            yield from self._curable(retry_with)
        for path in listing.files:
            if self.should_stop():
                return
            yield from self._new_in(path, listing)
            self.on_file()
            self._commit_if_due()

    def _curable(self, options: Options) -> Iterator[Document]:
        cured = ("ocr_unavailable" if ocr.is_installed() else None, "password_required" if options.password else None)
        query = "SELECT key FROM sources WHERE retry_when IN (?, ?) AND NOT retired"
        return store.stored_documents(self.database, query, cured)

    def _new_in(self, path: str, listing: Listing) -> Iterator[Document]:
        sighting = _Sighting(printable(absolute(path)), signature_of(path))
        sql = self.database.sql
        with self.database.explained():
            # A run that was killed may have noted the file and not yet stored its records.
            query = "SELECT signature, key FROM files LEFT JOIN sources ON key = source WHERE files.path = ?"
            known = sql.execute(query, (sighting.path,)).fetchall()
        if known and sighting.signature and all(signature == sighting.signature and key for signature, key in known):
            self.summary.unchanged += 1
            return
        for document in documents_in(path, listing):
            key = store.source_key(document)
            sighting.keys.append(key)
            sighting.data = document.data if known else None
            if document.problem and document.problem.code == "file_unreadable":
                sighting.signature = _ALWAYS_READ
            with self.database.explained():
                is_known = key in self._queued or store.has_source(sql, key)
            if is_known:
                self.summary.duplicates += 1
            else:
                self._queued.add(key)
                yield document
        self._sightings.append(sighting)

    def _commit_if_due(self) -> None:
        held = sum(len(document.data or b"") for document, _ in self._readings)
        if held > _COMMIT_BYTES or time.monotonic() - self._committed_at > _COMMIT_SECONDS:
            self._commit()

    def _commit(self) -> None:
        if self._readings or self._sightings:
            with self.database.transaction() as sql:
                for document, parsed in self._readings:
                    store.save_reading(sql, document, parsed)
                for sighting in self._sightings:
                    _note_file(sql, sighting)
        self._queued.difference_update(store.source_key(document) for document, _ in self._readings)
        self._readings, self._sightings, self._committed_at = [], [], time.monotonic()


def _note_file(sql: Connection, sighting: _Sighting) -> None:
    earlier = {key for (key,) in sql.execute("SELECT source FROM files WHERE path = ?", (sighting.path,))}
    sql.execute("DELETE FROM files WHERE path = ?", (sighting.path,))
    for key in sighting.keys:
        sql.execute("INSERT OR IGNORE INTO files VALUES (?, ?, ?)", (sighting.path, key, sighting.signature))
        if sql.execute("UPDATE sources SET retired = 0 WHERE key = ? AND retired", (key,)).rowcount:
            store.mark_unpublished(sql)
    for key in earlier.difference(sighting.keys):
        if _was_a_false_start(sql, key, sighting.data):
            sql.execute("UPDATE sources SET retired = 1 WHERE key = ?", (key,))
            store.mark_unpublished(sql)


def _was_a_false_start(sql: Connection, key: str, new_data: bytes | None) -> bool:
    """Whether a file's earlier content was unreadable or half-written. Any other stays, to be compared."""
    if not store.has_source(sql, key) or sql.execute("SELECT 1 FROM files WHERE source = ?", (key,)).fetchone():
        return False
    query = "SELECT status, decided IS NOT NULL FROM summaries JOIN records ON id = record WHERE source = ?"
    records = sql.execute(query, (key,)).fetchall()
    if any(decided for _, decided in records):
        return False
    old_data = store.load_document(sql, key).data
    return all(status == "unreadable" for status, _ in records) or bool(
        old_data and new_data and new_data.startswith(old_data)
    )


def count_waiting(database: Database, paths: list[str]) -> int:
    """The records that need a person and came from these files or folders."""
    roots = [printable(absolute(path)) for path in paths]
    folders = tuple(root.rstrip(os.sep) + os.sep for root in roots)
    query = (
        "SELECT record, path FROM standings JOIN summaries USING (record) JOIN files USING (source) "
        "WHERE standing IN ('waiting', 'held')"
    )
    with database.transaction(write=False) as sql:
        return len({record for record, path in sql.execute(query) if path.startswith(folders) or path in roots})
