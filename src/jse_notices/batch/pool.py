"""Parses documents in worker processes, so that a crash or a hang in native code costs one document.

The standard library's pools cannot do this: one dead worker breaks them, and none can be stopped on a deadline.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from queue import LifoQueue
from typing import Self

from jse_notices.errors import InputError
from jse_notices.model.findings import error
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed, refusal
from jse_notices.model.record import Record
from jse_notices.model.text import Document

_WORKER_COMMAND = (sys.executable, "-P", "-m", "jse_notices.batch.worker")
# numpy would start a thread for each core in each worker, and we give it no work.
_WORKER_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1"}
_MOST_DEFAULT_JOBS = 8
_QUEUED_PER_WORKER = 8


class _Worker:
    """One process, started when first needed and again after it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._retired = False

    def parse(self, document: Document, options: Options) -> Parsed:
        # A second try tells a document that kills workers from a worker that something else killed.
        for _ in range(2):
            timed_out = threading.Event()
            try:
                return self._ask(document, options, timed_out)
            except (EOFError, OSError, pickle.UnpicklingError):
                self.close()
            if timed_out.is_set():
                message = f"Reading took over {options.timeout:g} seconds. Raise --timeout, or read the file by hand."
                return refusal(document, error("timed_out", message))
        message = "The reader crashed on this file, which is probably damaged. Fetch it again, or read it by hand."
        return refusal(document, error("parser_failed", message))

    def _ask(self, document: Document, options: Options, timed_out: threading.Event) -> Parsed:
        if self._retired:
            raise EOFError
        process = self._process = self._process or subprocess.Popen(
            _WORKER_COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _WORKER_ENVIRONMENT,
            start_new_session=True,
        )
        assert process.stdin and process.stdout

        def expire() -> None:
            timed_out.set()
            process.kill()

        deadline = threading.Timer(options.timeout, expire)
        deadline.daemon = True
        deadline.start()
        try:
            pickle.dump((document, options), process.stdin)
            process.stdin.flush()
            records, text = pickle.load(process.stdout)
        finally:
            deadline.cancel()
        return Parsed([Record.model_validate_json(record) for record in records], text)

    def interrupt(self) -> None:
        self._retired = True
        if process := self._process:
            process.kill()

    def close(self) -> None:
        process, self._process = self._process, None
        if process:
            process.kill()
            with suppress(OSError), process:  # Closes its pipes and reaps it.
                pass


class Pool:
    def __init__(self, options: Options, jobs: int | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"jobs is {jobs}. Give 1 or more.")
        self._options = options
        self._workers = [_Worker() for _ in range(jobs or _default_jobs())]
        self._threads = ThreadPoolExecutor(len(self._workers))
        # Last in, first out: a trickle of files keeps one worker warm and never starts the others.
        self._idle: LifoQueue[_Worker] = LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def parse(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Parsed]]:
        """In the documents' order, with only a few of them in memory."""
        waiting: deque[Future[tuple[Document, Parsed]]] = deque()
        for document in documents:
            waiting.append(self._threads.submit(self._parse, document))
            while waiting and (waiting[0].done() or len(waiting) >= _QUEUED_PER_WORKER * len(self._workers)):
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()

    def _parse(self, document: Document) -> tuple[Document, Parsed]:
        if document.problem:
            return document, refusal(document, document.problem)
        worker = self._idle.get()
        try:
            return document, worker.parse(document, self._options)
        finally:
            self._idle.put(worker)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for worker in self._workers:
            worker.interrupt()
        self._threads.shutdown(cancel_futures=True)
        for worker in self._workers:
            worker.close()


def _default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_DEFAULT_JOBS)
