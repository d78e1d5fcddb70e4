"""Parses documents in worker processes, so that a crash or a hang in native code costs one document.

The standard library's pools cannot do this: one dead worker breaks them, and none can be stopped on a deadline.
"""

import os
import threading
from collections import deque
from collections.abc import Iterable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from queue import LifoQueue
from typing import Self

from jse_notices.batch.answer import Answer, answer_of
from jse_notices.batch.worker_process import WorkerProcess
from jse_notices.errors import InputError
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed, refusal
from jse_notices.model.text import Document

_MOST_DEFAULT_JOBS = 8
_QUEUED_PER_WORKER = 8
_WATCHDOG_SECONDS = 0.25


class Pool:
    """Use it in a `with` block."""

    def __init__(self, options: Options, jobs: int | None = None) -> None:
        if jobs is not None and jobs < 1:
            raise InputError(f"jobs is {jobs}. Give 1 or more.")
        self._options = options
        self._workers = [WorkerProcess() for _ in range(jobs or _default_jobs())]
        self._threads = ThreadPoolExecutor(len(self._workers))
        self._closed = threading.Event()
        # Last in, first out: a trickle of files keeps one worker warm and never starts the others.
        self._idle: LifoQueue[WorkerProcess] = LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)

    def parse(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Parsed]]:
        return ((document, answer.parsed()) for document, answer in self.answers(documents))

    def answers(self, documents: Iterable[Document]) -> Iterator[tuple[Document, Answer]]:
        """In the documents' order, with only a few of them in memory."""
        waiting: deque[Future[tuple[Document, Answer]]] = deque()
        for document in documents:
            waiting.append(self._threads.submit(self._answer, document))
            while waiting and (waiting[0].done() or len(waiting) >= _QUEUED_PER_WORKER * len(self._workers)):
                yield waiting.popleft().result()
        while waiting:
            yield waiting.popleft().result()

    def _answer(self, document: Document) -> tuple[Document, Answer]:
        if document.problem:
            return document, answer_of(refusal(document, document.problem))
        worker = self._idle.get()
        try:
            return document, worker.parse(document, self._options)
        finally:
            self._idle.put(worker)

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


def _default_jobs() -> int:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count()
    return min(cores or 1, _MOST_DEFAULT_JOBS)
