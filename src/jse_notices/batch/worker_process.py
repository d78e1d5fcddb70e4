"""The parent's handle on one worker process."""

import os
import pickle
import subprocess
import sys
import time
from contextlib import suppress

from jse_notices.batch.answer import Answer, answer_of
from jse_notices.model.findings import error
from jse_notices.model.options import Options
from jse_notices.model.parsed import refusal
from jse_notices.model.text import Document

_COMMAND = (sys.executable, "-P", "-m", "jse_notices.batch.worker")
# numpy would start a thread for each core in each worker, and we give it no work.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1"}


class WorkerProcess:
    """Started when first needed, and again after it dies."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._deadline: float | None = None
        self._overdue = False
        self._retired = False

    def parse(self, document: Document, options: Options) -> Answer:
        # A second try tells a document that kills workers from a worker that something else killed.
        for _ in range(2):
            self._overdue, self._deadline = False, time.monotonic() + options.timeout
            try:
                return self._ask(document, options)
            except (EOFError, OSError, pickle.UnpicklingError):
                self.close()
            finally:
                self._deadline = None
            if self._overdue:
                message = f"Reading took over {options.timeout:g} seconds. Raise --timeout, or read the file by hand."
                return answer_of(refusal(document, error("timed_out", message)))
        message = "The reader crashed on this file, which is probably damaged. Fetch it again, or read it by hand."
        return answer_of(refusal(document, error("parser_failed", message)))

    def _ask(self, document: Document, options: Options) -> Answer:
        if self._retired:
            raise EOFError
        # In a session of its own, so that Ctrl-C reaches only the parent.
        process = self._process = self._process or subprocess.Popen(
            _COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | _ENVIRONMENT,
            start_new_session=True,
        )
        assert process.stdin and process.stdout
        pickle.dump((document, options), process.stdin)
        process.stdin.flush()
        answer: Answer = pickle.load(process.stdout)
        return answer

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
        self._kill()
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:  # Closes its pipes and reaps it.
                pass
