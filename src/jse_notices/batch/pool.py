"""Parses documents in worker processes, so that a crash or a hang in native code costs one document.

The standard library's pools cannot do this: one dead worker breaks them, and none can be stopped on a deadline.
"""

import os
import pickle
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import LifoQueue
from typing import Self

from jse_notices.batch.answer import Answer, answer_of
from jse_notices.batch.launch import start_worker, stop_worker
from jse_notices.errors import InputError
from jse_notices.model import limits
from jse_notices.model.findings import Finding, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed, refusal
from jse_notices.model.text import Document

_BROKEN = (EOFError, OSError, pickle.UnpicklingError)
_CRASH = error(
    "parser_failed", "The reader crashed on this file, which is probably damaged. Fetch it again, or read it by hand."
)

_MOST_DEFAULT_JOBS = 8
_QUEUED_PER_WORKER = 8
_WATCHDOG_SECONDS = 0.25


class WorkerProcess:
    """A worker that is started when it is first needed, and again after it dies."""

    def __init__(self, does_ocr: bool) -> None:
        self._does_ocr = does_ocr
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline: float | None = None
        self._overdue = False
        self._retired = False

    def parse(self, document: Document, options: Options) -> Answer | None:
        """Has the worker parse a document. Returns None if it needs OCR and this worker does none."""
        # A second try tells a document that kills workers from a worker that something else killed.
        for _ in range(2):
            self._overdue, self._deadline = False, time.monotonic() + options.timeout
            has_started = False
            try:
                process = self._process or self._start()
                has_started = True
                return _ask(process, document, options)
            except _BROKEN as cause:
                self.close()
                problem = _CRASH if has_started else _unavailable(cause)
            finally:
                self._deadline = None
            if self._overdue:
                message = f"Reading took over {options.timeout:g} seconds. Raise --timeout, or read the file by hand."
                problem = error("timed_out", message)
                break
        return answer_of(refusal(document, problem))

    def _start(self) -> subprocess.Popen[bytes]:
        if self._retired:
            raise EOFError
        process = self._process = start_worker(self._does_ocr)
        assert process.stdout
        pickle.load(process.stdout)
        return process

    def kill_if_overdue(self) -> None:
        deadline = self._deadline
        if deadline is not None and time.monotonic() > deadline:
            self._overdue = True
            self._kill()

    def retire(self) -> None:
        self._retired = True
        self._kill()

    def _kill(self) -> None:
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            stop_worker(process)


def _ask(process: subprocess.Popen[bytes], document: Document, options: Options) -> Answer | None:
    assert process.stdin and process.stdout
    pickle.dump((document, options), process.stdin)
    process.stdin.flush()
    answer: Answer | None = pickle.load(process.stdout)
    return answer


def _unavailable(cause: Exception) -> Finding:
    reason = getattr(cause, "strerror", None) or "it ended at once"
    return error(
        "worker_unavailable",
        f"No worker process could be started ({reason}), so the file was not looked at. "
        "Check the free memory and the installation, and run again.",
    )


class Pool:
    """A set of worker processes, for use in a `with` block."""

    def __init__(self, options: Options, jobs: int | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"jobs is {jobs}. Give 1 or more.")
        self._options = options
        self._jobs = jobs or _default_jobs()
        plain = [WorkerProcess(does_ocr=False) for _ in range(self._jobs)]
        for_scans = [WorkerProcess(does_ocr=True) for _ in range(min(self._jobs, limits.OCR_WORKERS))]
        self._workers = plain + for_scans
        self._idle_plain, self._idle_for_scans = _idle(plain), _idle(for_scans)
        self._threads = ThreadPoolExecutor(self._jobs)
        self._closed = threading.Event()

    def parse(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Parsed]]:
        return ((document, answer.parsed()) for document, answer in self.answers(documents))

    def answers(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Answer]]:
        """Yields each document with its answer, in the order given, and keeps only a few of them in memory."""
        waiting: deque[tuple[Document, Future[Answer]]] = deque()
        for document in documents:
            waiting.append((document, self._threads.submit(self._answer, document)))
            while waiting and (waiting[0][1].done() or self._is_full([queued for queued, _ in waiting])):
                first, answer = waiting.popleft()
                yield first, answer.result()
        for document, answer in waiting:
            yield document, answer.result()

    def _is_full(self, queued: list[Document]) -> bool:
        size = sum(len(document.data or b"") for document in queued)
        return len(queued) >= _QUEUED_PER_WORKER * self._jobs or size >= limits.DOCUMENT_BYTES

    def _answer(self, document: Document) -> Answer:
        if document.problem:
            return answer_of(refusal(document, document.problem))
        answer = self._ask(self._idle_plain, document) or self._ask(self._idle_for_scans, document)
        assert answer
        return answer

    def _ask(self, idle: LifoQueue[WorkerProcess], document: Document) -> Answer | None:
        worker = idle.get()
        try:
            return worker.parse(document, self._options)
        finally:
            idle.put(worker)

    def _watch_deadlines(self) -> None:
        while not self._closed.wait(_WATCHDOG_SECONDS):
            for worker in self._workers:
                worker.kill_if_overdue()

    def __enter__(self) -> Self:
        threading.Thread(target=self._watch_deadlines, daemon=True).start()
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.retire()
        self._threads.shutdown(cancel_futures=True)
        self._closed.set()
        for worker in self._workers:
            worker.close()


def _idle(workers: list[WorkerProcess]) -> LifoQueue[WorkerProcess]:
    """Queues the workers last in, first out, so that files which come one at a time start only one of them."""
    queue: LifoQueue[WorkerProcess] = LifoQueue()
    for worker in workers:
        queue.put(worker)
    return queue


def _default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_DEFAULT_JOBS)
