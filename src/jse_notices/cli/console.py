"""The exit codes, and the messages, tables and progress bar that commands show.

The entry point imports this module before it starts a worker, so each function imports what it alone needs.
"""

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from rich.console import Console

    from jse_notices.model.record import Status

ALL_WELL, NEEDS_PERSON, WRONG_CALL, INTERRUPTED = 0, 1, 2, 130
_WIDTH_IN_A_PIPE = 120


def say(message: str) -> None:
    """Prints a message on standard error, without any character that could control the terminal."""
    from jse_notices.write.inert import one_line

    for line in message.split("\n"):
        print(one_line(line), file=sys.stderr, flush=True)


def output_console() -> "Console":
    """Returns a Rich console on standard output."""
    from rich.console import Console

    class OutputConsole(Console):
        def on_broken_pipe(self) -> None:
            raise BrokenPipeError  # Rich would exit with 1, which here means that a document needs a person.

    return OutputConsole(width=None if sys.stdout.isatty() else _WIDTH_IN_A_PIPE, highlight=False)


def wants_table(form: str | None) -> bool:
    return form == "table" or (form is None and sys.stdout.isatty())


@contextmanager
def progress_bar(shown: bool = True) -> Iterator[Callable[[int], None]]:
    """Shows a bar on a terminal. Call the function that it gives after each file, with the number of files."""
    if not (shown and sys.stderr.isatty()):
        yield lambda total: None
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False) as bar:
        task = bar.add_task("Reading", total=None)
        yield lambda total: bar.update(task, total=total, advance=1)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def by_status(counts: Mapping["Status", int]) -> str:
    detail = ", ".join(f"{count} {status}" for status, count in sorted(counts.items(), reverse=True))
    return counted(sum(counts.values()), "record") + (f": {detail}" if detail else "")


def nothing_read(skipped: int) -> str:
    from jse_notices.read.file_types import NOTICE_SUFFIXES

    return (
        f"Nothing was read. Skipped {counted(skipped, 'file')} of other types: in a folder, only names that end in "
        f"{', '.join(NOTICE_SUFFIXES)} are read. Check the folder, or name a file itself."
    )
