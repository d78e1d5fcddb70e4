"""Adds what is new to the archive. A backfill, a daily run and a watch all come through here."""

import os
import sys
import time
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from pathlib import Path
from sqlite3 import Connection

from jse_notices.archive.feed.publishing import publish
from jse_notices.archive.models import IngestSummary
from jse_notices.archive.review import wordings
from jse_notices.archive.storage import store
from jse_notices.archive.storage.database import Database
from jse_notices.archive.storage.resolution_store import NEEDS_PERSON, relations_of
from jse_notices.batch.pool import Pool
from jse_notices.errors import ArchiveError
from jse_notices.model import limits
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed, failure
from jse_notices.model.record import Record
from jse_notices.model.text import Document
from jse_notices.read.inputs import STANDARD_INPUT, Listing, absolute, documents_in, printable
from jse_notices.read.pdf import ocr

_COMMIT_SECONDS = 1.0
_COMMIT_BYTES = 16 * limits.MEGABYTE
_ALWAYS_READ = ""
_CTIME_IS_BIRTH = sys.platform == "win32"
_RECENT_SECONDS = 45 * 86_400

_MOST_TRIES = 3

# These tell which stored record a fresh one is, from the surest to the least sure.
_MATCHES: tuple[Callable[[Record], object], ...] = (
    lambda record: (record.source.path, record.notice.number),
    lambda record: record.notice.number,
    lambda record: record.source.path,
)


def signature_of(path: str) -> str:
    """Returns a string that changes when the file does. The inode's time catches an edit that keeps size and date."""
    try:
        status = None if path == STANDARD_INPUT else Path(path).stat()
    except OSError:
        status = None
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}" if status else _ALWAYS_READ


def _may_hide_an_edit(signature: str) -> bool:
    """Tells whether a file must be compared by its bytes. On Windows, the inode's time is only its creation time."""
    return not signature or (_CTIME_IS_BIRTH and time.time() - int(signature.split()[1]) / 1e9 < _RECENT_SECONDS)


@dataclass
class _SeenFile:
    """A file as this run found it. `data` is kept only where an earlier version has to be compared with it."""

    path: str
    signature: str
    keys: list[str] = field(default_factory=list)
    data: bytes | None = None


@dataclass
class Ingest:
    """One run over some files. It commits as it goes, and feeds what it has read only at the end."""

    database: Database
    pool: Pool
    options: Options
    roots: list[str]
    should_stop: Callable[[], bool] = lambda: False
    on_file: Callable[[], None] = lambda: None
    summary: IngestSummary = field(default_factory=IngestSummary)
    unopened: list[str] = field(default_factory=list)
    """The files that could not be opened."""
    _readings: list[tuple[Document, Parsed]] = field(default_factory=list)
    _seen_files: list[_SeenFile] = field(default_factory=list)
    _queued: dict[str, str] = field(default_factory=dict)
    """The new sources on their way to a commit, each with the file that it came from."""
    _committed_at: float = field(default_factory=time.monotonic)

    def run(self, listing: Listing, retry: bool) -> IngestSummary:
        """Ingests the listed files. With `retry`, it also reads again the sources whose failure may have passed."""
        with self.database.transaction() as sql:
            wordings.adopt(sql, self.options.wordings)
        for document, parsed in self.pool.parse(self._documents(listing, retry)):
            self._readings.append((document, parsed))
            self.summary.skipped += parsed.skipped
            self._commit_if_due()
            if self.should_stop():
                break
        self._commit()
        with self.database.transaction() as sql:
            is_ours = _is_under(self.roots)
            # Sources count only from here, so that a notice and its replacement in one backfill feed only the latter.
            if not self.should_stop():
                _release_staged(sql, is_ours)
                _retire_cleared_failures(sql, is_ours)
            self.summary.fed = publish(sql)
            self.summary.waiting = _count_waiting(sql, is_ours)
        self.summary.skipped += listing.skipped
        return self.summary

    def _documents(self, listing: Listing, retry: bool) -> Iterator[Document]:
        if retry:
            yield from _worth_another_try(self.database, self.options)
        for path in listing.files:
            if self.should_stop():
                return
            yield from self._new_in(path, listing)
            self.on_file()
            self._commit_if_due()

    def _new_in(self, path: str, listing: Listing) -> Iterator[Document]:
        seen = _SeenFile(printable(absolute(path)), signature_of(path))
        sql = self.database.sql
        with self.database.explained():
            # A run that was killed may have noted the file and not yet stored its records.
            query = "SELECT signature, key FROM files LEFT JOIN sources ON key = source WHERE files.path = ?"
            known = sql.execute(query, (seen.path,)).fetchall()
        is_unchanged = known and all(signature == seen.signature and key for signature, key in known)
        if is_unchanged and not _may_hide_an_edit(seen.signature):
            self.summary.unchanged += 1
            return
        for document in documents_in(path, listing):
            key = store.source_key(document)
            seen.keys.append(key)
            seen.data = document.data if known else None
            if document.problem and document.problem.code == "file_unreadable":
                seen.signature = _ALWAYS_READ
                self.unopened.append(path)
            with self.database.explained():
                is_known = key in self._queued or store.has_source(sql, key)
            if is_known:
                self.summary.duplicates += 1
            else:
                self._queued[key] = seen.path
                yield document
        self._seen_files.append(seen)

    def _commit_if_due(self) -> None:
        held = sum(len(document.data or b"") for document, _ in self._readings)
        if held > _COMMIT_BYTES or time.monotonic() - self._committed_at > _COMMIT_SECONDS:
            self._commit()

    def _commit(self) -> None:
        if self._readings or self._seen_files:
            with self.database.transaction() as sql:
                for document, parsed in self._readings:
                    self._save(sql, document, parsed)
                for seen in self._seen_files:
                    _note_file(sql, seen)
        self._readings, self._seen_files, self._committed_at = [], [], time.monotonic()

    def _save(self, sql: Connection, document: Document, parsed: Parsed) -> None:
        key = store.source_key(document)
        path = self._queued.pop(key, None)
        if path is None:
            store.mark_unpublished(sql)
        elif not store.has_source(sql, key):
            sql.execute("INSERT INTO staged VALUES (?, ?)", (key, path))
        try:
            with self.database.transaction():
                store.save_reading(sql, document, with_stored_parts(sql, key, parsed), self.options)
        except ArchiveError:
            raise
        except Exception as cause:  # One record's fault must not stop a run.
            parsed = failure(document, cause)
            store.save_reading(sql, document, parsed, self.options)
        for record in parsed.records:
            status = store.with_acceptances(sql, record).status
            self.summary.read[status] = self.summary.read.get(status, 0) + 1


def _is_under(paths: list[str]) -> Callable[[str], bool]:
    roots = {printable(absolute(path)) for path in paths}
    folders = tuple(root.rstrip(os.sep) + os.sep for root in roots)
    return lambda path: path in roots or path.startswith(folders)


def _count_waiting(sql: Connection, is_ours: Callable[[str], bool]) -> int:
    """Counts the waiting records that came from this run's paths, or that follow up one that did."""
    query = "SELECT path FROM summaries JOIN files USING (source) WHERE record = ?"
    count = 0
    for (identity,) in sql.execute(f"SELECT record FROM standings WHERE {NEEDS_PERSON}").fetchall():
        involved = [identity, *(concern.record_id for concern in relations_of(sql, identity).concerns)]
        count += any(is_ours(path) for record in involved for (path,) in sql.execute(query, (record,)).fetchall())
    return count


def _release_staged(sql: Connection, is_ours: Callable[[str], bool]) -> None:
    """Lets the sources under this run's paths count, whichever run stored them, since all their neighbours are read."""
    query = "SELECT source, path FROM staged UNION SELECT source, files.path FROM staged JOIN files USING (source)"
    for key in {key for key, path in sql.execute(query) if is_ours(path)}:
        sql.execute("DELETE FROM staged WHERE source = ?", (key,))
        store.mark_unpublished(sql)


def _note_file(sql: Connection, seen: _SeenFile) -> None:
    earlier = {key for (key,) in sql.execute("SELECT source FROM files WHERE path = ?", (seen.path,))}
    sql.execute("DELETE FROM files WHERE path = ?", (seen.path,))
    for key in seen.keys:
        sql.execute("INSERT OR IGNORE INTO files VALUES (?, ?, ?)", (seen.path, key, seen.signature))
        if sql.execute("UPDATE sources SET retired = 0 WHERE key = ? AND retired", (key,)).rowcount:
            store.mark_unpublished(sql)
    for key in earlier.difference(seen.keys):
        if _was_unfinished(sql, key, seen.data):
            sql.execute("UPDATE sources SET retired = 1 WHERE key = ?", (key,))
            store.mark_unpublished(sql)


def _was_unfinished(sql: Connection, key: str, new_data: bytes | None) -> bool:
    """Tells whether a file's earlier content was unreadable or half-written. Any other content stays, as a copy."""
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


def _worth_another_try(database: Database, options: Options) -> Iterator[Document]:
    """Yields the stored sources that this run may be able to read."""
    # A worker that could not start says nothing of the file, so that try is not counted.
    query = """
        SELECT key FROM sources WHERE retry_when IS NOT NULL AND NOT retired AND CASE retry_when
            WHEN 'ocr_unavailable' THEN :ocr
            WHEN 'password_required' THEN :password
            WHEN 'worker_unavailable' THEN 1
            WHEN 'parser_failed' THEN tries < :tries
            WHEN 'timed_out' THEN tries < :tries OR timeout < :timeout
        END AND EXISTS (SELECT 1 FROM summaries JOIN records ON id = record WHERE source = key AND decided IS NULL)
    """
    now = {"ocr": ocr.is_installed(), "password": bool(options.password), "timeout": options.timeout}
    documents = stored_documents(database, query, {**now, "tries": _MOST_TRIES})
    return (document for document in documents if document.data is not None)


def stored_documents(
    database: Database, key_query: str, parameters: Mapping[str, object] | None = None
) -> Iterator[Document]:
    """Yields the sources that a query selects. Each has its own transaction, so the caller may write between them."""
    with database.transaction(write=False) as sql:
        keys = sql.execute(key_query, parameters or {}).fetchall()
    for (key,) in keys:
        with database.transaction(write=False) as sql:
            document = store.load_document(sql, key)
        yield document


def _retire_cleared_failures(sql: Connection, is_ours: Callable[[str], bool]) -> None:
    """Drops the failure of a folder that can be listed again, or of a file that has gone. No run sees either again."""
    query = (
        "SELECT key, files.path FROM sources JOIN files ON files.source = key JOIN contents USING (source) "
        "WHERE retry_when = 'file_unreadable' AND data IS NULL AND NOT retired"
    )
    for key, path in sql.execute(query).fetchall():
        if is_ours(path) and _is_listed_or_gone(path):
            sql.execute("DELETE FROM files WHERE source = ? AND path = ?", (key, path))
            sql.execute("UPDATE sources SET retired = 1 WHERE key = ?", (key,))
            store.mark_unpublished(sql)


def _is_listed_or_gone(path: str) -> bool:
    try:
        os.scandir(path).close()
    except FileNotFoundError:
        # A broken link is still there, and so is a name that was stored with escapes.
        return not os.path.lexists(path) and "\\x" not in path
    except OSError:
        return False
    return True


def with_stored_parts(sql: Connection, key: str, parsed: Parsed) -> Parsed:
    """Gives each fresh record the `part`, and so the id, of the stored record of the same notice.

    Without this, a notice in an e-mail would take over the id and the dismissal of a banner that is now skipped.
    """
    query = "SELECT parsed FROM summaries JOIN records ON id = record WHERE source = ? ORDER BY record"
    stored = [Record.model_validate_json(text) for (text,) in sql.execute(query, (key,))]
    if not stored:
        return parsed
    parts: dict[int, int] = {}
    for match in _MATCHES:
        for index, record in enumerate(parsed.records):
            free = (old for old in stored if old.source.part not in parts.values())
            same = next((old for old in free if match(record) and match(old) == match(record)), None)
            if same and index not in parts:
                parts[index] = same.source.part
    unused = count(max(old.source.part for old in stored) + 1)
    sources = (r.source.model_copy(update={"part": parts.get(i) or next(unused)}) for i, r in enumerate(parsed.records))
    records = [r.model_copy(update={"source": source}) for r, source in zip(parsed.records, sources, strict=True)]
    return parsed._replace(records=records)
