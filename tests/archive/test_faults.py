"""The archive survives kills, a full disk and two ingests at once, tested with real processes and real files."""

import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from functools import partial
from pathlib import Path

import pytest
from support.commands import lines, run, run_process, start, wait_until
from support.samples import FIXTURES, dividend

from jse_notices import Archive, ArchiveError
from jse_notices.archive.feed import publishing
from jse_notices.archive.storage import database, store

COUNT = 40
# This commits after every file, so that a kill or a second ingest meets a half-filled archive even in a small backlog.
EAGER_COMMAND = """
from jse_notices.archive.intake import ingest
from jse_notices.cli.main import main
ingest._COMMIT_SECONDS = 0
main()
"""
# Root may write anything, so it becomes another user. That user may not be able to read this checkout, so root first
# takes the same steps as if it could not write, which loads all that they need.
READER = """
import os, sys
from unittest.mock import patch
from jse_notices import Archive, ArchiveError

def read_and_dismiss():
    with Archive(sys.argv[1]) as archive:
        (entry,) = archive.events(in_force=True)
        count = len(archive.standing(entry).events)
        try:
            archive.dismiss(entry.record_id, by="Reader", reason="Test")
        except ArchiveError:
            return f"{count}\\nrefused"

if os.getuid() == 0:
    with patch("os.access", return_value=False):
        read_and_dismiss()
    os.setuid(65534)
print(read_and_dismiss())
"""


@pytest.fixture
def backlog(inbox):
    for index in range(COUNT):
        (inbox / f"{index}.txt").write_text(dividend(f"{index + 1}/2024", f"K{index:03}"))
    return inbox


def start_eager_ingest(backlog, db):
    command = [sys.executable, "-c", EAGER_COMMAND, "ingest", backlog, "--db", db, "--jobs", "1"]
    return subprocess.Popen(command, stderr=subprocess.DEVNULL)


def stored(db):
    try:
        with Archive(db) as archive:
            return sum(archive.status().records.values())
    except ArchiveError:
        return 0


def assert_each_fed_once(db):
    entries = lines(run("events", "--db", db))
    assert [entry["cursor"] for entry in entries] == list(range(1, COUNT + 1))
    assert len({entry["event"]["id"] for entry in entries}) == COUNT == stored(db)
    assert {entry["action"] for entry in entries} == {"new"}


def test_kills_lose_nothing_and_double_nothing(backlog, tmp_path):
    db, counts = tmp_path / "a.db", [0]
    for is_time in (db.exists, lambda: stored(db) > 0, lambda: stored(db) == COUNT):
        with start_eager_ingest(backlog, db) as process:
            wait_until(is_time)
            process.kill()
        counts.append(stored(db))
    assert counts == sorted(counts)
    assert run("ingest", backlog, "--db", db).returncode == 0
    assert_each_fed_once(db)


def test_a_failure_halfway_through_feeding_feeds_nothing(archive, deliver, monkeypatch):
    real = publishing._append

    def append(sql, entry, event):
        real(sql, entry, event)
        if entry.cursor == 2:
            raise KeyboardInterrupt

    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(publishing, "_append", append)
        deliver(a=dividend(), b=dividend("906/2024", "ABC"))
    assert (list(archive.events()), archive.status().unfinished) == ([], True)
    assert (deliver().fed, archive.status().unfinished) == (2, False)


def test_a_full_disk(backlog, tmp_path):
    db = tmp_path / "a.db"
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (500_000, 500_000))
    full = run_process("ingest", backlog, "--db", db, "--jobs", 1, preexec_fn=limit)
    assert (full.returncode, "free space" in full.stderr) == (2, True)
    assert run("ingest", backlog, "--db", db).returncode == 0
    assert_each_fed_once(db)


def test_two_ingests_at_once(backlog, tmp_path):
    db = tmp_path / "a.db"
    with (
        start_eager_ingest(backlog, db) as one,
        start_eager_ingest(backlog, db) as two,
    ):
        assert (one.wait(), two.wait()) == (0, 0)
    assert_each_fed_once(db)


@pytest.mark.parametrize("ending", [signal.SIGINT, signal.SIGTERM])
def test_watch_catches_up_waits_for_writers_and_stops_cleanly(inbox, tmp_path, ending):
    db, text = tmp_path / "a.db", dividend("906/2024", "ABC")
    (inbox / "old.txt").write_text(dividend())
    with start("ingest", inbox, "--db", db, "--watch", "--jobs", 1) as process:
        try:
            wait_until(lambda: stored(db) == 1)
            with (inbox / "new.txt").open("w") as file:
                for offset in range(0, len(text), 200):
                    print(text[offset : offset + 200], end="", file=file, flush=True)
                    time.sleep(0.15)
            wait_until(lambda: len(lines(run("events", "--db", db))) == 2)
        finally:
            process.send_signal(ending)
        assert process.wait() == 0
        assert "needs_review" not in process.stderr.read()


@pytest.mark.parametrize("folder_mode", [0o555, 0o777], ids=["read-only folder", "writable folder"])
@pytest.mark.parametrize("is_first_format", [False, True], ids=["current", "format 1"])
def test_a_reader_needs_no_right_to_write_and_leaves_nothing(deliver, tmp_path, folder_mode, is_first_format):
    deliver(a=dividend())
    with tempfile.TemporaryDirectory() as folder:
        db = Path(
            shutil.copy(FIXTURES / "released/archive-1.db" if is_first_format else tmp_path / "archive.db", folder)
        )
        db.chmod(0o444)
        db.parent.chmod(folder_mode)
        before = db.read_bytes()
        reader = subprocess.run([sys.executable, "-c", READER, db], capture_output=True, text=True)
        assert (reader.stdout, reader.stderr) == ("1\nrefused\n", "")
        assert (db.read_bytes(), list(db.parent.iterdir())) == (before, [db])


def test_a_backup_is_whole_and_overwrites_nothing(archive, deliver, tmp_path):
    deliver(a=dividend())
    archive.back_up(tmp_path / "copy.db")
    with Archive(tmp_path / "copy.db") as copy:
        assert list(copy.events()) == list(archive.events()) != []
    for target in ("copy.db", "missing/copy.db"):
        with pytest.raises(ArchiveError, match=r"copy\.db"):
            archive.back_up(tmp_path / target)


def with_sql(path, statement):
    with closing(sqlite3.connect(path)) as sql:
        sql.execute(statement)


@pytest.mark.parametrize("kind", ["text", "one byte", "another database", "newer"])
def test_a_foreign_or_newer_file_is_refused_untouched(tmp_path, kind):
    db = tmp_path / "a.db"
    if kind == "newer":
        Archive(db, create=True).close()
        with_sql(db, "PRAGMA user_version = 99")
    elif kind == "another database":
        with_sql(db, "CREATE TABLE trades (id)")
    else:
        db.write_text("x" if kind == "one byte" else "account,contract\n" * 99)
    before = db.read_bytes()
    with pytest.raises(ArchiveError, match="newer" if kind == "newer" else "no jse-notices archive"):
        Archive(db, create=True)
    assert (db.read_bytes(), list(tmp_path.iterdir())) == (before, [db])


def test_a_migration_applies_whole_or_not_at_all(archive, deliver, tmp_path, monkeypatch):
    deliver(a=dividend())
    released, addition = database.MIGRATIONS, "ALTER TABLE sources ADD COLUMN note TEXT"
    monkeypatch.setattr(database, "MIGRATIONS", [*released, f"{addition};\nNOT SQL"])
    with pytest.raises(ArchiveError):
        Archive(tmp_path / "archive.db")
    monkeypatch.setattr(database, "MIGRATIONS", [*released, addition])
    with Archive(tmp_path / "archive.db") as migrated:
        assert list(migrated.events()) == list(archive.events())
        assert migrated._database.sql.execute("SELECT note FROM sources").fetchall() == [(None,)]


@pytest.mark.parametrize("day", ["31 September 2024", "30 February 2024", "00 October 2024"])
def test_a_date_that_does_not_exist_holds_only_its_own_notice(archive, deliver, day):
    impossible = dividend("906/2024", "ZBH").replace("Wednesday, 16 October 2024", day)
    assert deliver(a=dividend(), b=impossible).read == {"verified": 1, "needs_review": 1}
    assert [entry.event.underlying.code for entry in archive.events()] == ["KRC"]


def test_a_record_that_cannot_be_stored_waits_and_the_run_goes_on(archive, deliver, monkeypatch):
    summarise = store.summarise

    def fail_on_one(identity, record):
        if record.notice.number == "906/2024":
            raise ValueError("a fault of this program")
        return summarise(identity, record)

    monkeypatch.setattr(store, "summarise", fail_on_one)
    assert deliver(a=dividend(), b=dividend("906/2024", "ZBH")).read == {"verified": 1, "unreadable": 1}
    assert [entry.event.underlying.code for entry in archive.events()] == ["KRC"]
    (waiting,) = archive.waiting()
    assert waiting.path.endswith("b.txt") and "a fault of this program" in waiting.reason
