"""Runs the command that `ingest --notify` names."""

import os
import signal
import subprocess
import sys
import tempfile
from contextlib import suppress

from jse_notices.archive.models import Alert
from jse_notices.cli.console import say
from jse_notices.write.json_output import as_json

_STANDARD_ERROR = 2


def run_notifier(command: str, seconds: float, alert: Alert) -> bool:
    """Runs the command, and tells whether it succeeded. The alert goes to its standard input, never to the shell."""
    try:
        code = _run(command, seconds, f"{as_json(alert)}\n".encode())
        problem = f"exited with {code}" if code else None
    except subprocess.TimeoutExpired:
        problem = f"was stopped after {seconds:g} seconds"
    except OSError as cause:
        problem = f"could not be started ({cause.strerror})"
    if problem:
        say(f"Warning: the --notify command {problem}. Nothing is lost: the alert will be sent again.")
    return problem is None


def _run(command: str, seconds: float, message: bytes) -> int:
    # The input is a file, since a pipe would block on a command that does not read it.
    with tempfile.TemporaryFile() as given:
        given.write(message)
        given.seek(0)
        with subprocess.Popen(
            command, shell=True, stdin=given, stdout=_STANDARD_ERROR, start_new_session=True
        ) as process:
            try:
                return process.wait(seconds)
            finally:
                if process.returncode is None:
                    _kill_with_children(process.pid)


def _kill_with_children(pid: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
