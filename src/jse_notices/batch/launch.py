"""Starts worker processes. It imports only the standard library, so that a command can call it before anything else."""

import os
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress

# The garbage collector is off from the first import, where it would only scan objects that live for ever.
COMMAND = (sys.executable, "-P", "-c", "import gc; gc.disable(); from jse_notices.batch.worker import serve; serve()")
# numpy would start a thread for each core in each worker, and we give it no work.
_ENVIRONMENT = {"OPENBLAS_NUM_THREADS": "1"}

_started_early: list[subprocess.Popen[bytes]] = []


def start_worker(does_ocr: bool) -> subprocess.Popen[bytes]:
    """Returns a new worker, or the one that was started early."""
    if not does_ocr:
        with suppress(IndexError):  # Another thread may take it first.
            return _started_early.pop()
    # It gets a session of its own, or on Windows a group, so that Ctrl-C reaches only the parent.
    return subprocess.Popen(
        [*COMMAND, *["--ocr"] * does_ocr],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env=os.environ | _ENVIRONMENT,
        start_new_session=True,
        creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
    )


def stop_worker(process: subprocess.Popen[bytes]) -> None:
    """Kills a worker, closes its pipes and waits for it to end."""
    process.kill()
    with suppress(OSError), process:
        pass


@contextmanager
def early_worker() -> Iterator[None]:
    """Starts the first worker now, so that it loads its modules while the parent loads its own."""
    with suppress(OSError):  # The pool tries again, and reports the failure on each document.
        _started_early.append(start_worker(does_ocr=False))
    try:
        yield
    finally:
        while _started_early:
            stop_worker(_started_early.pop())
