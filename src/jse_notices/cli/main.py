"""The entry point. It gathers the commands, and turns every ending into a message and an exit code."""

import errno
import io
import os
import sys
from collections import UserDict
from contextlib import AbstractContextManager, nullcontext
from importlib import import_module
from typing import Any

import click

from jse_notices.batch.launch import early_worker
from jse_notices.cli.console import ALL_WELL, INTERRUPTED, NEEDS_PERSON, WRONG_CALL, say
from jse_notices.errors import AdjustmentRefused, JseNoticesError

_PIPE_CLOSED = 141  # This is how a shell reports SIGPIPE.
_MODULE_OF_COMMAND = {
    **dict.fromkeys(("parse", "explain", "schema"), "parse"),
    **dict.fromkeys(("ingest", "events", "status", "reread", "backup"), "archive"),
    **dict.fromkeys(("calendar", "history"), "history"),
    "review": "review",
    "adjust": "adjust",
    "report": "report",
}
_COMMANDS_THAT_PARSE = ("parse", "explain", "ingest")


class _LazyCommands(UserDict[str, Any]):
    """The commands by name. Each is imported when it is looked up, so that a run loads only its own."""

    def __getitem__(self, name: str) -> Any:
        return getattr(import_module(f"jse_notices.cli.{self.data[name]}"), name)


@click.group(commands=_LazyCommands(_MODULE_OF_COMMAND), context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="jse-notices")
def commands() -> None:
    """Turn JSE market notices into checked JSON event records.

    Exit 0: every document is verified or no_event. Exit 1: some document needs a person. Exit 2: the call was wrong.
    """


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    sys.exit(_run(sys.argv[1:]))


def _head_start(arguments: list[str]) -> AbstractContextManager[None]:
    """Starts a worker for a command that will need one, if this process still has its own modules to load."""
    will_parse = len(arguments) > 1 and arguments[0] in _COMMANDS_THAT_PARSE
    return early_worker() if will_parse and "jse_notices.batch.pool" not in sys.modules else nullcontext()


def _run(arguments: list[str]) -> int:
    try:
        # Click's own main() would report a closed pipe as exit 1, which here means that a person is needed.
        with _head_start(arguments), commands.make_context("jse-notices", arguments) as context:
            code = commands.invoke(context)
        sys.stdout.flush()
        return int(code or ALL_WELL)
    except click.exceptions.Exit as ending:
        return ending.exit_code
    except click.ClickException as mistake:
        mistake.show()
        return WRONG_CALL
    except JseNoticesError as problem:
        say(f"Error: {problem}")
        return NEEDS_PERSON if isinstance(problem, AdjustmentRefused) else WRONG_CALL
    except KeyboardInterrupt:
        return INTERRUPTED
    except OSError as cause:
        # Python would try the same failed write again on its way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # Windows reports a closed pipe as EINVAL. The same error about a file has the file's name.
        if isinstance(cause, BrokenPipeError) or (cause.errno == errno.EINVAL and not cause.filename):
            return _PIPE_CLOSED
        say(f"Error: {cause.filename or 'the output'}: {cause.strerror or cause}. Check the path and the free space.")
        return WRONG_CALL
