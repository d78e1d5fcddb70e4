"""A failure of the machine clears on a later run, and an unfinished run feeds nothing."""

import os
import threading
from pathlib import Path

import pytest
from support.sample_records import WHO
from support.samples import dividend, notice

from jse_notices import Archive, Options
from jse_notices.archive.intake import ingest, watch
from jse_notices.batch import pool
from jse_notices.batch.answer import answer_of
from jse_notices.model.findings import error
from jse_notices.model.parsed import refusal


def failing(patch, code):
    patch.setattr(
        pool.WorkerProcess, "parse", lambda _, document, *__: answer_of(refusal(document, error(code, "No.")))
    )


def denying(patch, owner, name, path, is_denied=lambda: True):
    real = getattr(owner, name)

    def denied(target, *arguments, **settings):
        if str(target) == str(path) and is_denied():
            raise PermissionError(13, "Permission denied")
        return real(target, *arguments, **settings)

    patch.setattr(owner, name, denied)


@pytest.mark.parametrize(("code", "failures"), [("timed_out", 2), ("parser_failed", 2), ("worker_unavailable", 6)])
def test_a_reading_that_failed_is_tried_again(archive, deliver, monkeypatch, code, failures):
    with monkeypatch.context() as patch:
        failing(patch, code)
        deliver(a=dividend())
        assert [deliver().waiting for _ in range(failures - 1)] == [1] * (failures - 1)
    assert (deliver().fed, archive.waiting(), deliver().read) == (1, [], {})


def test_a_hopeless_file_is_left_until_it_gets_more_time(deliver, inbox, tmp_path, monkeypatch):
    with monkeypatch.context() as patch:
        failing(patch, "timed_out")
        deliver(a=dividend())
        assert [bool(deliver().read) for _ in range(3)] == [True, True, False]
    with Archive(tmp_path / "archive.db", options=Options(timeout=1000)) as patient:
        assert patient.ingest(inbox).fed == 1


def test_a_folder_that_can_be_read_again_stops_waiting(archive, deliver, inbox, monkeypatch):
    (inbox / "sub").mkdir()
    (inbox / "sub/a.txt").write_text(dividend())
    for _ in range(2):
        with monkeypatch.context() as patch:
            denying(patch, os, "scandir", inbox / "sub")
            assert deliver().waiting == 1
        assert (deliver().waiting, archive.waiting(), archive.status().in_force) == (0, [], 1)


def test_a_watch_reads_a_file_once_its_lock_is_gone(archive, inbox, monkeypatch):
    monkeypatch.setattr(watch, "_QUIET_SECONDS", 0)
    monkeypatch.setattr(watch, "_RESCAN_SECONDS", 0)
    (inbox / "a.txt").write_text(dividend())
    seen = []
    denying(monkeypatch, Path, "open", inbox / "a.txt", lambda: not seen)
    for summary in archive.watch(inbox, stop=threading.Event()):
        seen.append((summary.fed, summary.waiting))
        if len(seen) == 2:
            break
    assert seen == [(0, 1), (1, 0)]


def test_a_watch_does_not_take_old_file_times_for_stillness(inbox, monkeypatch):
    """On Windows, a file that is being copied over another has two old times."""
    monkeypatch.setattr(watch, "signature_of", lambda path: "100 5 5")
    assert watch._StillFiles().ready(ingest.Listing(["a.txt"])).files == []


def test_on_windows_an_edit_that_keeps_size_and_times_is_seen(archive, deliver, inbox, monkeypatch):
    deliver(a=dividend())
    signature = ingest.signature_of(str(inbox / "a.txt"))
    monkeypatch.setattr(ingest, "signature_of", lambda path: signature)
    assert deliver(a=dividend("906/2024", "ABC")).fed == 0
    monkeypatch.setattr(ingest, "_CTIME_IS_BIRTH", True)
    assert deliver().fed == 1


def test_nothing_publishes_another_runs_unfinished_backfill(archive, inbox, tmp_path, monkeypatch):
    monkeypatch.setattr(ingest, "_COMMIT_SECONDS", -1)
    (inbox / "1.txt").write_text(dividend("901/2024"))
    (inbox / "2.txt").write_text(notice("TESTING", "Soon.", number="902/2024"))
    (inbox / "3.txt").write_text(notice("WITHDRAWAL", "Notice 901/2024 is withdrawn.", number="904/2024"))
    (tmp_path / "today.txt").write_text(dividend("910/2024", "ABC"))
    stop = threading.Event()
    archive.ingest(inbox, stop=stop, progress=lambda total: stop.set())
    assert (archive.status().records, archive.status().unfinished) == ({"verified": 1}, True)
    archive.ingest(tmp_path / "today.txt")
    archive.approve("910/2024", **WHO)
    archive.reread(apply=True)
    archive.ingest(inbox)
    assert [entry.notice.number for entry in archive.events()] == ["910/2024"]
    assert not archive.status().unfinished
