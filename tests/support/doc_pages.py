"""Finds the examples on a page of the manual, and runs them as a reader would."""

import os
import re
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch

from support.commands import COMMAND, run, wait_until
from support.samples import ROOT

PAGES = ["README.md", *sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("docs/**/*.md"))]
_NEEDS_A_SHELL = re.compile(r"[|<>$*;&]")
_NEVER_ENDS = re.compile(r"--watch\b|\breview serve\b")


class Example(NamedTuple):
    """`shown` is the output that the page prints below the command."""

    command: str
    shown: str = ""

    @property
    def exit_code(self):
        stated = re.search(r"# exit (\d+)", self.command)
        return int(stated[1]) if stated else 0


def page(name):
    return (ROOT / name).read_text(encoding="utf-8")


def blocks(name):
    """The language and the text of each fenced block."""
    found = re.findall(r"^( *)```(\w*)\n(.*?)^ *```", page(name), re.S | re.M)
    return [(language, re.sub(rf"(?m)^{indent}", "", text)) for indent, language, text in found]


def examples(name):
    for language, text in blocks(name):
        if language == "python":
            yield Example(shlex.join([sys.executable, "-c", text]))
        elif language == "console":
            for entry in re.split(r"(?m)^\$ ", text)[1:]:
                command, _, shown = entry.replace("\\\n", "").partition("\n")
                yield Example(command, shown)
        elif language == "sh":
            yield from (Example(line) for line in text.splitlines() if line.startswith("scripts/run "))


def shows(output, shown):
    """Spacing is free, and "..." stands for any text."""
    wanted = ".*".join(re.escape(" ".join(part.split())) for part in shown.split("..."))
    return re.fullmatch(wanted, " ".join(output.lstrip("\ufeff").split())) is not None


class Reader:
    """Runs commands in a scratch folder that has the samples. A plain one runs in this process, which is quicker."""

    def __init__(self, folder):
        self.folder = folder
        self._exports = {}
        for samples in (*ROOT.glob("notices"), *ROOT.glob("docs/samples")):
            shutil.copytree(samples, folder / samples.relative_to(ROOT))
        (folder / "scripts").mkdir()
        for name in ("run", "jse-notices"):
            (folder / "scripts" / name).write_text(f'#!/bin/sh\nexec {shlex.join(COMMAND)} "$@"\n')
            (folder / "scripts" / name).chmod(0o755)
        path = os.pathsep.join([str(folder / "scripts"), str(Path(sys.executable).parent), os.environ["PATH"]])
        self._environment = os.environ | {"PATH": path, "BROWSER": "true"}

    def run(self, command):
        """Gives the exit code, the output and the messages. A server or a watch is stopped once it has spoken."""
        program, *arguments = shlex.split(command, comments=True)
        if program == "export":
            self._exports.update(argument.split("=") for argument in arguments)
        if program != "jse-notices" or _NEEDS_A_SHELL.search(command) or _NEVER_ENDS.search(command):
            return self._run_in_shell(command)
        with patch.dict(os.environ, self._exports):
            result = run(*arguments, cwd=self.folder)
        return result.returncode, result.stdout, result.stderr

    def _run_in_shell(self, command):
        never_ends = _NEVER_ENDS.search(command)
        shell = ["bash", "-c", ("exec " if never_ends else "") + command]
        with (
            tempfile.TemporaryFile("w+", encoding="utf-8") as out,
            tempfile.TemporaryFile("w+", encoding="utf-8") as err,
        ):
            streams = {"stdin": subprocess.DEVNULL, "stdout": out, "stderr": err}
            with subprocess.Popen(shell, cwd=self.folder, env=self._environment | self._exports, **streams) as process:
                try:
                    if never_ends:
                        wait_until(lambda: out.tell() or err.tell() or process.poll() is not None)
                        process.send_signal(signal.SIGINT)
                    wait_until(lambda: process.poll() is not None)
                finally:
                    process.kill()
            out.seek(0)
            err.seek(0)
            # Ctrl-C is how a server is meant to end.
            return 0 if never_ends and process.returncode == 130 else process.returncode, out.read(), err.read()
