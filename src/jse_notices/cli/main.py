"""The entry point: gathers the commands, and turns every ending into a message and an exit code."""

import errno
import io
import os
import sys

import click

from jse_notices.cli.adjust import adjust
from jse_notices.cli.archive import backup, events, ingest, reread, status
from jse_notices.cli.console import ALL_WELL, INTERRUPTED, NEEDS_PERSON, WRONG_CALL, say
from jse_notices.cli.parse import explain, parse, schema
from jse_notices.cli.report import report
from jse_notices.cli.review import review
from jse_notices.errors import AdjustmentRefused, JseNoticesError

_READER_LEFT = 141  # As a shell reports SIGPIPE.


@click.group(
    commands=[parse, explain, ingest, events, review, status, reread, backup, adjust, report, schema],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="jse-notices")
def commands() -> None:
    """Turn JSE market notices into checked JSON event records.

    Exit 0: every document is verified or no_event. Exit 1: some document needs a person. Exit 2: the call was wrong.
    """


def main() -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8", newline="")
    sys.exit(_run())


def _run() -> int:
    try:
        # Not Click's own main(), which would report a closed pipe as exit 1: "needs a person".
        with commands.make_context("jse-notices", sys.argv[1:]) as context:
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
            return _READER_LEFT
        say(f"Error: {cause.filename or 'the output'}: {cause.strerror or cause}. Check the path and the free space.")
        return WRONG_CALL
