"""Defines the arguments and flags that several commands share."""

import functools
import glob
import os
from collections.abc import Callable
from contextlib import redirect_stdout
from datetime import date
from pathlib import Path
from typing import Any, Literal

import click
from click.core import ParameterSource

from jse_notices.errors import InputError
from jse_notices.model import limits
from jse_notices.model.findings import Unreadable
from jse_notices.model.options import Options
from jse_notices.read.plain_text import decode
from jse_notices.read.wordings_file import read_wordings
from jse_notices.write.files import whole_file

Command = Callable[..., Any]


def _day(value: object) -> date:
    # Most runs give no date, and need not wait for the patterns of dates to be compiled.
    from jse_notices.archive.review.changes import typed_date

    try:
        return typed_date(str(value))
    except InputError as cause:
        raise click.BadParameter(str(cause)) from cause


def expand_wildcards(_context: click.Context, _parameter: click.Parameter, given: tuple[str, ...]) -> tuple[str, ...]:
    """Expands * and ?, which Windows shells leave to the program. A pattern with no match stays, to be reported."""
    return tuple(path for pattern in given for path in _matches(pattern) or [pattern])


def _matches(pattern: str) -> list[str]:
    if os.path.lexists(pattern):
        return []
    # On Windows, a square bracket is an ordinary part of a name.
    return sorted(glob.glob(pattern.replace("[", "[[]"), recursive=True))  # noqa: PTH207 - Path.glob needs a root


# This is no subclass of ParamType, because that is generic only in later versions of Click.
DAY = click.types.FuncParamType(_day)
DAY.name = "DATE"
FILE = click.Path(dir_okay=False, path_type=Path)

paths = click.argument("paths", nargs=-1, required=True, metavar="PATH...", callback=expand_wildcards)
database = click.option("--db", type=FILE, required=True, envvar="JSE_NOTICES_DB", help="The archive.")
jobs = click.option(
    "--jobs", type=click.IntRange(1, 256), metavar="N", help="Worker processes. Default: one a core, up to 8."
)
table_or_lines = click.option(
    "--format", "form", type=click.Choice(["table", "jsonl"]), help="Default: a table on a terminal, else JSON Lines."
)


def output(command: Command) -> Command:
    """Adds --output, which sends what the command prints to a file. PowerShell's > would encode it again."""

    @click.option(
        "--output", type=FILE, help="Write to this file, not to standard output. Its ending picks the format."
    )
    @functools.wraps(command)
    def with_output(output: Path | None, **others: Any) -> Any:
        if output is None:
            return command(**others)
        _refuse_to_replace_input(output, others)
        context, ending = click.get_current_context(), output.suffix.lower().removeprefix(".")
        formats = [getattr(option.type, "choices", ()) for option in context.command.params if option.name == "form"]
        if formats and ending in formats[0] and context.get_parameter_source("form") == ParameterSource.DEFAULT:
            others["form"] = ending
        with whole_file(output) as file, redirect_stdout(file):
            return command(**others)

    return with_output


def _refuse_to_replace_input(output: Path, given: dict[str, Any]) -> None:
    values = [item for value in given.values() for item in (value if isinstance(value, tuple) else [value])]
    inputs = {os.path.realpath(value) for value in values if isinstance(value, str | Path)}
    if output.exists() and (os.path.realpath(output) in inputs or not output.is_file()):
        raise click.UsageError(f"{output} is an input of this command, or no regular file. Give --output another name.")


def parser_options(command: Command) -> Command:
    """Adds the flags that make up Options, and passes them on as `options`."""

    @click.option("--password", envvar="JSE_NOTICES_PASSWORD", help="For locked PDFs. Or set JSE_NOTICES_PASSWORD.")
    @click.option("--closed", type=DAY, multiple=True, help="A day on which the JSE was shut. May be repeated.")
    @click.option("--closures", type=FILE, envvar="JSE_NOTICES_CLOSURES", help="A file of such days, one a line.")
    @click.option(
        "--timeout",
        type=click.FloatRange(0, 86_400, min_open=True),
        default=limits.SECONDS_PER_DOCUMENT,
        metavar="SECONDS",
        help=f"The time allowed for each document. Default: {limits.SECONDS_PER_DOCUMENT:g}.",
    )
    @click.option(
        "--unknown-wording",
        type=click.Choice(["hold", "warn"]),
        default="hold",
        help="Whether a sentence that is not understood holds its notice. Default: hold.",
    )
    @click.option("--wordings", type=FILE, envvar="JSE_NOTICES_WORDINGS", help="A file from `review export`.")
    @functools.wraps(command)
    def with_options(
        password: str | None,
        closed: tuple[date, ...],
        closures: Path | None,
        timeout: float,
        unknown_wording: Literal["hold", "warn"],
        wordings: Path | None,
        **others: Any,
    ) -> Any:
        options = Options(
            password=password,
            closures=frozenset([*closed, *(_read_closures(closures) if closures else [])]),
            timeout=timeout,
            unknown_wording=unknown_wording,
            wordings=read_wordings(wordings) if wordings else frozenset(),
        )
        return command(options=options, **others)

    return with_options


def _read_closures(path: Path) -> list[date]:
    try:
        lines = decode(path.read_bytes()).splitlines()
    except (OSError, Unreadable) as cause:
        raise click.UsageError(f"{path} cannot be read as a text file of dates: {cause}") from cause
    days = []
    for number, line in enumerate(lines, 1):
        if entry := line.partition("#")[0].strip():
            try:
                days.append(_day(entry))
            except click.BadParameter as cause:
                raise click.UsageError(f"{path}, line {number}: {cause.message}") from cause
    return days
