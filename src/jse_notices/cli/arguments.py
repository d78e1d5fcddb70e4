"""The arguments that several commands share."""

import functools
from collections.abc import Callable
from datetime import date
from pathlib import Path
from typing import Any, Literal

import click

from jse_notices.model import limits
from jse_notices.model.findings import Unreadable
from jse_notices.model.options import Options
from jse_notices.read.plain_text import decode
from jse_notices.read.wordings_file import read_wordings

Command = Callable[..., Any]


class _Day(click.ParamType[date]):
    name = "YYYY-MM-DD"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> date:
        try:
            return date.fromisoformat(str(value))
        except ValueError:
            self.fail(f"“{value}” is no date. Write it as 2026-03-17.", param, ctx)


DAY = _Day()
FILE = click.Path(dir_okay=False, path_type=Path)

paths = click.argument("paths", nargs=-1, required=True, metavar="PATH...")
database = click.option("--db", type=FILE, required=True, envvar="JSE_NOTICES_DB", help="The archive.")
jobs = click.option(
    "--jobs", type=click.IntRange(1, 256), metavar="N", help="Worker processes. Default: one a core, up to 8."
)
table_or_lines = click.option(
    "--format", "form", type=click.Choice(["table", "jsonl"]), help="Default: a table on a terminal, else JSON Lines."
)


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
    @click.option("--wordings", type=FILE, envvar="JSE_NOTICES_WORDINGS", help="A file of accepted sentences.")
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
                days.append(date.fromisoformat(entry))
            except ValueError as cause:
                raise click.UsageError(
                    f"{path}, line {number}: “{entry}” is no date. Write it as 2026-03-17."
                ) from cause
    return days
