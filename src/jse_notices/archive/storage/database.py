"""Opens the SQLite file, brings its schema up to date, and runs transactions on it."""

import os
import random
import sqlite3
import time
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path

from jse_notices.archive.storage import resolution_store, store
from jse_notices.archive.storage.schema import MIGRATIONS
from jse_notices.errors import ArchiveError

APPLICATION_ID = int.from_bytes(b"JSEN")
_WAIT_SECONDS = 120


class Database:
    """An open archive file. A reader with no right to write it gets a migrated copy where it is of an old format."""

    def __init__(self, path: Path, create: bool) -> None:
        self.path = path
        exists = os.path.exists(path)  # noqa: PTH110 - Path.exists raises for a name that is too long
        if not create and not exists:
            raise ArchiveError(f"{path}: there is no such archive. Check the path, or make one with `ingest`.")
        self._may_write = not exists or all(os.access(p, os.W_OK) for p in (path, path.resolve().parent))
        self._connect()
        try:
            self._prepare(create)
        except BaseException:
            self.sql.close()
            raise

    def _connect(self) -> None:
        target = self.path.absolute()
        with self.explained():
            address = target if self._may_write else f"{target.as_uri()}?{self._read_only_mode()}"
            self.sql = sqlite3.connect(address, timeout=_WAIT_SECONDS, isolation_level=None, uri=not self._may_write)

    def _read_only_mode(self) -> str:
        """Picks a mode that makes no files. Format 1 used a write-ahead log, whose files a reader would create."""
        with suppress(OSError), self.path.open("rb") as file:
            if file.read(20)[18:] == b"\2\2" and not Path(f"{self.path.resolve()}-wal").exists():
                return "immutable=1"
        return "mode=ro"

    def _prepare(self, create: bool) -> None:
        with self.transaction(write=False):
            version = self._version()
        if version == 0 and not create:
            raise ArchiveError(f"{self.path}: the archive is empty. Fill it with `ingest`.")
        with self.explained():
            if version < len(MIGRATIONS):
                if self._may_write:
                    self._leave_write_ahead_log()
                else:
                    self._work_on_a_copy()
                self._migrate()
            # The feed must not take back a cursor after a power cut.
            self.sql.execute("PRAGMA synchronous = EXTRA")
            self.sql.execute(f"PRAGMA query_only = {not self._may_write}")

    def _migrate(self) -> None:
        with self.transaction() as sql:
            # Read again, since another process may have got here first.
            if not (migrations := MIGRATIONS[self._version() :]):
                return
            for migration in migrations:
                for statement in migration.split(";\n"):
                    sql.execute(statement)
            sql.execute(f"PRAGMA application_id = {APPLICATION_ID}")
            sql.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
            store.summarise_all(sql)
            resolution_store.update(sql)

    def _work_on_a_copy(self) -> None:
        """Switches to a temporary copy, so that a reader need not wait until the owner has migrated the file."""
        copy = sqlite3.connect("", isolation_level=None)
        with closing(self.sql) as original:
            self.sql = copy
            original.backup(copy)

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

    def _leave_write_ahead_log(self) -> None:
        """Switches to a plain journal, with which a reader needs no right to write and leaves no file behind."""
        # SQLite does not wait for this lock, as it does for others, and any open connection stands in its way.
        deadline = time.monotonic() + _WAIT_SECONDS
        while True:
            try:
                self.sql.execute("PRAGMA journal_mode = DELETE")
                return
            except sqlite3.OperationalError as cause:
                if cause.sqlite_errorcode != sqlite3.SQLITE_BUSY or time.monotonic() > deadline:
                    raise
                self.sql.close()
                time.sleep(random.uniform(0.02, 0.2))
                self._connect()

    def _not_an_archive(self) -> ArchiveError:
        return ArchiveError(f"{self.path}: this is no jse-notices archive, and was left untouched. Name another file.")

    @contextmanager
    def transaction(self, write: bool = True, keep: bool = True) -> Iterator[sqlite3.Connection]:
        """Runs a block in a transaction, which may lie inside another. Without `keep`, its writes are rolled back."""
        with self.explained():
            if self.sql.in_transaction:
                yield from self._savepoint(keep)
                return
            self.sql.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            try:
                yield self.sql
                if keep:
                    self.sql.commit()
            finally:
                self.sql.rollback()

    def _savepoint(self, keep: bool) -> Iterator[sqlite3.Connection]:
        self.sql.execute("SAVEPOINT inner_block")
        is_kept = False
        try:
            yield self.sql
            is_kept = keep
        finally:
            # After some errors, such as a full disk, SQLite has already rolled the whole transaction back.
            if self.sql.in_transaction:
                if not is_kept:
                    self.sql.execute("ROLLBACK TO inner_block")
                self.sql.execute("RELEASE inner_block")

    def back_up(self, target: Path) -> None:
        """Copies the archive to a new file."""
        if os.path.lexists(target):
            raise ArchiveError(f"{target} exists, and was left untouched. Name a new file.")
        try:
            with closing(sqlite3.connect(target.absolute())) as copy:
                self.sql.backup(copy)
        except sqlite3.Error as cause:
            with suppress(OSError):
                target.unlink()
            raise ArchiveError(f"{target}: {cause}. Check its folder and the free space.") from cause

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turns SQLite's errors into ours."""
        try:
            yield
        except sqlite3.ProgrammingError as cause:
            raise ArchiveError(f"{self.path}: {cause} Use an archive before closing it, from one thread.") from cause
        except sqlite3.Error as cause:
            code = getattr(cause, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_NOTADB:
                raise self._not_an_archive() from cause
            way_out = {
                sqlite3.SQLITE_FULL: "Free some space and run again. Nothing committed is lost.",
                sqlite3.SQLITE_IOERR: "Check the disk and its free space, and run again. Nothing committed is lost.",
                sqlite3.SQLITE_BUSY: "Another program holds the archive. Run again when it has finished.",
                sqlite3.SQLITE_READONLY: "Run this as a user who may write the archive, its folder and any file beside "
                "it that has its name. After a crash, its owner must open it before a reader can.",
                sqlite3.SQLITE_CORRUPT: "Restore the archive from a backup.",
            }.get(code, "Check that its folder exists and that you may write there.")
            raise ArchiveError(f"{self.path}: {cause}. {way_out}") from cause
