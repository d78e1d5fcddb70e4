"""Opens the SQLite file, brings its schema up to date, and runs transactions on it."""

import sqlite3
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from jse_notices.errors import ArchiveError

APPLICATION_ID = int.from_bytes(b"JSEN")
_WAIT_SECONDS = 120

# The schema's version is the number of migrations applied. A released one is never edited: add the next.
MIGRATIONS = [
    """
    CREATE TABLE sources (
        key TEXT PRIMARY KEY,  -- the SHA-256 of the bytes, or of the path where there are none
        path TEXT NOT NULL,
        retry_when TEXT,  -- the finding that a later run may be able to clear
        retired INTEGER NOT NULL DEFAULT 0  -- a half-written or unreadable file that has since changed
    ) WITHOUT ROWID;
    CREATE TABLE contents (source TEXT PRIMARY KEY, text TEXT NOT NULL, data BLOB);
    CREATE TABLE files (
        path TEXT NOT NULL, source TEXT NOT NULL, signature TEXT NOT NULL, PRIMARY KEY (path, source)
    ) WITHOUT ROWID;
    CREATE INDEX files_by_source ON files (source);
    CREATE TABLE records (
        id TEXT PRIMARY KEY,
        parsed TEXT NOT NULL,
        decided TEXT  -- the record as a person left it, which outranks any later reading
    );
    CREATE TABLE summaries (
        record TEXT PRIMARY KEY, source TEXT NOT NULL, status TEXT NOT NULL, number TEXT, summary TEXT NOT NULL
    );
    CREATE INDEX summaries_by_source ON summaries (source);
    CREATE TABLE standings (record TEXT PRIMARY KEY, standing TEXT NOT NULL, reason TEXT) WITHOUT ROWID;
    CREATE TABLE decisions (id INTEGER PRIMARY KEY, entry TEXT NOT NULL);
    CREATE TABLE feed (
        cursor INTEGER PRIMARY KEY AUTOINCREMENT,
        underlying TEXT, type TEXT NOT NULL, ex_date TEXT, supersedes INTEGER, entry TEXT NOT NULL
    );
    CREATE TABLE published (
        event TEXT PRIMARY KEY, cursor INTEGER NOT NULL, in_force INTEGER NOT NULL, claim TEXT NOT NULL
    ) WITHOUT ROWID;
    CREATE TABLE progress (unpublished INTEGER NOT NULL);
    INSERT INTO progress VALUES (0)
    """,
]


class Database:
    def __init__(self, path: Path, create: bool) -> None:
        self.path = path
        if not create and not path.exists():
            raise ArchiveError(f"{path}: there is no such archive. Check the path, or make one with `ingest`.")
        with self.explained():
            self.sql = sqlite3.connect(path.absolute(), timeout=_WAIT_SECONDS, isolation_level=None)
        try:
            self._prepare(create)
        except BaseException:
            self.sql.close()
            raise

    def _prepare(self, create: bool) -> None:
        with self.transaction(write=False):
            version = self._version()
        if version == 0 and not create:
            raise ArchiveError(f"{self.path}: the archive is empty. Fill it with `ingest`.")
        with self.explained():
            self._use_write_ahead_log()
            # The feed must not take back a cursor after a power cut.
            self.sql.execute("PRAGMA synchronous = FULL")
        if version < len(MIGRATIONS):
            with self.transaction():
                # Read again, since another process may have got here first.
                for migration in MIGRATIONS[self._version() :]:
                    for statement in migration.split(";\n"):
                        self.sql.execute(statement)
                self.sql.execute(f"PRAGMA application_id = {APPLICATION_ID}")
                self.sql.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")

    def _version(self) -> int:
        application, version, tables = self.sql.execute(
            "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master) "
            "FROM pragma_application_id, pragma_user_version"
        ).fetchone()
        # SQLite takes a file of one byte for an empty database.
        is_blank = not (application or version or tables) and self.path.stat().st_size % 512 == 0
        if application != APPLICATION_ID and not is_blank:
            raise self._not_an_archive()
        if version > len(MIGRATIONS):
            raise ArchiveError(f"{self.path}: a newer jse-notices wrote this archive. Upgrade jse-notices to use it.")
        return int(version)

    def _use_write_ahead_log(self) -> None:
        # SQLite does not wait for this lock, as it does for others.
        deadline = time.monotonic() + _WAIT_SECONDS
        while True:
            try:
                self.sql.execute("PRAGMA journal_mode = WAL")
                return
            except sqlite3.OperationalError as cause:
                if cause.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                time.sleep(0.05)

    def _not_an_archive(self) -> ArchiveError:
        return ArchiveError(f"{self.path}: this is no jse-notices archive, and was left untouched. Name another file.")

    @contextmanager
    def transaction(self, write: bool = True) -> Iterator[sqlite3.Connection]:
        with self.explained():
            self.sql.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            try:
                yield self.sql
                self.sql.commit()
            finally:
                self.sql.rollback()

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turns SQLite's errors into ours."""
        try:
            yield
        except sqlite3.Error as cause:
            code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_NOTADB:
                raise self._not_an_archive() from cause
            way_out = {
                sqlite3.SQLITE_FULL: "Free some space and run again. Nothing committed is lost.",
                sqlite3.SQLITE_IOERR: "Check the disk and its free space, and run again. Nothing committed is lost.",
                sqlite3.SQLITE_BUSY: "Another program holds the archive. Run again when it has finished.",
                sqlite3.SQLITE_CORRUPT: "Restore the archive from a backup.",
            }.get(code, "Check that its folder exists and that you may write there.")
            raise ArchiveError(f"{self.path}: {cause}. {way_out}") from cause
