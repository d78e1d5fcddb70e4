"""Worker processes: a crash or a hang costs one document, and a command starts its first worker early."""

import gc
import sys

import pytest
from support.samples import codes, dividend, notice

from jse_notices import Options, parse_bytes, parse_paths
from jse_notices.batch import launch
from jse_notices.model import limits

ORDINARY = notice("SATURDAY TESTING", "Testing starts soon.")

# The real worker, with a reader that dies or hangs on cue as native code might.
FAULTY_WORKER = """
import os, signal
from jse_notices.batch import worker
real = worker.parse_document
def parse(document, options):
    if document.data in (b"crash", b"hang"):
        os.kill(os.getpid(), signal.SIGKILL if document.data == b"crash" else signal.SIGSTOP)
    return real(document, options)
worker.parse_document = parse
worker.serve()
"""


def test_a_crash_or_a_hang_costs_one_document(inbox, monkeypatch):
    monkeypatch.setattr(launch, "COMMAND", (sys.executable, "-c", FAULTY_WORKER))
    for index, content in enumerate([ORDINARY, "crash", ORDINARY, "hang", ORDINARY]):
        (inbox / f"{index}.txt").write_text(content)
    records = parse_paths(inbox, options=Options(timeout=6), jobs=1)
    assert [codes(record) for record in records] == [set(), {"parser_failed"}, set(), {"timed_out"}, set()]


@pytest.mark.parametrize("command", [("/no/such/python",), (sys.executable, "-c", "raise SystemExit(1)")])
def test_a_worker_that_cannot_start_is_no_fault_of_the_file(inbox, monkeypatch, command):
    monkeypatch.setattr(launch, "COMMAND", command)
    (inbox / "a.txt").write_text(ORDINARY)
    (record,) = parse_paths(inbox)
    assert codes(record) == {"worker_unavailable"}


# The real worker, for which every document is a scan. It answers with the id of the process that had the engine.
SCANNING_WORKER = """
import os, time
from jse_notices.batch import worker
from jse_notices.model.text import Document
real = worker.parse_document
def parse(document, options):
    worker.ocr_permit.require()
    time.sleep(0.1)
    return real(Document(str(os.getpid()), document.data), options)
worker.parse_document = parse
worker.serve()
"""


def test_only_a_few_workers_hold_an_ocr_engine(inbox, monkeypatch):
    monkeypatch.setattr(launch, "COMMAND", (sys.executable, "-c", SCANNING_WORKER))
    for index in range(9):
        (inbox / f"{index}.txt").write_text(ORDINARY)
    records = list(parse_paths(inbox, jobs=3))
    assert [record.status for record in records] == ["no_event"] * 9
    assert len({record.source.path for record in records}) <= limits.OCR_WORKERS < 3


def test_the_pool_takes_the_worker_that_was_started_early(inbox, monkeypatch):
    (inbox / "a.txt").write_text(ORDINARY)
    with launch.early_worker():
        monkeypatch.setattr(launch, "COMMAND", ("/no/such/python",))
        assert [record.status for record in parse_paths(inbox)] == ["no_event"]


def test_an_early_worker_that_gets_no_document_is_stopped():
    with launch.early_worker():
        (process,) = launch._started_early
    assert process.returncode is not None


def test_parsing_in_the_callers_process_leaves_its_garbage_collector_on(monkeypatch):
    for name in ("disable", "freeze", "set_threshold"):
        monkeypatch.delattr(gc, name)
    assert parse_bytes(dividend().encode())[0].status == "verified"
