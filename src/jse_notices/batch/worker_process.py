"""The parent's handle on one worker process."""

import pickle
import subprocess
import time

from jse_notices.batch.answer import Answer, answer_of
from jse_notices.batch.launch import start_worker, stop_worker
from jse_notices.model.findings import Finding, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import refusal
from jse_notices.model.text import Document

_BROKEN = (EOFError, OSError, pickle.UnpicklingError)
_CRASH = error(
    "parser_failed", "The reader crashed on this file, which is probably damaged. Fetch it again, or read it by hand."
)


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
