"""Runs the real command in a process of its own."""

import json
import subprocess
import sys
import time

COMMAND = [sys.executable, "-m", "jse_notices"]


def run(*arguments, **settings):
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
