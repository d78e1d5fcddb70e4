"""Runs the command: in this process, which is quick, or in a process of its own where that is what is tested."""

import io
import json
import signal
import subprocess
import sys
import time
from concurrent.futures import Future
from contextlib import chdir

import pytest

from jse_notices.batch import pool
from jse_notices.batch.answer import answer_of
from jse_notices.cli.main import main
from jse_notices.pipeline import parse_document

COMMAND = [sys.executable, "-m", "jse_notices"]


def parse_without_workers(monkeypatch):
    """Makes every pool parse in this process, since each worker would load spaCy again."""

    def submit(self, task, document):
        future = Future()
        future.set_result(task(document))
        return future

    monkeypatch.setattr(pool.ThreadPoolExecutor, "submit", submit)
    monkeypatch.setattr(pool.WorkerProcess, "parse", lambda self, *task: answer_of(parse_document(*task)))


def run(*arguments, input="", cwd="."):
    """Calls the command's entry point in this process. An exception that would be a traceback fails the test."""
    out, err = (io.TextIOWrapper(io.BytesIO(), encoding="utf-8") for _ in range(2))
    with pytest.MonkeyPatch.context() as patch, chdir(cwd), pytest.raises(SystemExit) as ending:
        parse_without_workers(patch)
        patch.setattr(sys, "argv", ["jse-notices", *map(str, arguments)])
        patch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(input.encode()), encoding="utf-8"))
        patch.setattr(sys, "stdout", out)
        patch.setattr(sys, "stderr", err)
        main()
    return subprocess.CompletedProcess(arguments, ending.value.code, _written(out), _written(err))


def _written(stream):
    stream.flush()
    return stream.buffer.getvalue().decode().replace("\r\n", "\n")


def restore_interrupt():
    """A shell starts a background job with SIGINT ignored, and our child processes would inherit that."""
    signal.signal(signal.SIGINT, signal.default_int_handler)


def run_process(*arguments, **settings):
    result = subprocess.run([*COMMAND, *map(str, arguments)], capture_output=True, encoding="utf-8", **settings)
    assert "Traceback" not in result.stderr
    return result


def start(*arguments, **settings):
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "encoding": "utf-8"}
    return subprocess.Popen([*COMMAND, *map(str, arguments)], **pipes, **settings)


def lines(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def wait_until(condition):
    """The deadline only ends a test that would otherwise hang."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.05)
