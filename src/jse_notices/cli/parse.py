"""The `parse`, `explain` and `schema` commands."""

import sys
from collections.abc import Iterable, Iterator
from contextlib import closing
from pathlib import Path

import click

from jse_notices.clean.characters import PARAGRAPH
from jse_notices.clean.cleaned import clean
from jse_notices.cli import arguments
from jse_notices.cli.console import exit_code, output_console, say, wants_table
from jse_notices.cli.reading import Reading
from jse_notices.errors import InputError
from jse_notices.model.options import Options
from jse_notices.model.record import Record
from jse_notices.model.text import SourceText
from jse_notices.write import json_output, terminal
from jse_notices.write.csv_output import write_csv
from jse_notices.write.files import write_record
from jse_notices.write.inert import one_line


@click.command()
@arguments.paths
@click.option(
    "--format",
    "form",
    type=click.Choice(["jsonl", "json", "csv", "table"]),
    help="Default: a table on a terminal, else JSON Lines.",
)
@click.option("--per-contract", is_flag=True, help="With --format csv: a row for each contract.")
@click.option("--out", type=click.Path(file_okay=False, path_type=Path), help="Also write a JSON file per notice here.")
@arguments.jobs
@arguments.parser_options
def parse(
    paths: tuple[str, ...], form: str | None, per_contract: bool, out: Path | None, jobs: int | None, options: Options
) -> int:
    """Print a checked record for each notice.

    PATH is a PDF, a text file, a ZIP, a folder of those, or - for standard input.
    """
    if per_contract and form != "csv":
        raise click.UsageError("--per-contract goes with --format csv.")
    reading = Reading(paths, options, jobs)
    # A bar would garble records that stream to the same terminal.
    with closing(reading.items(show_progress=wants_table(form) or not sys.stdout.isatty())) as items:
        records: Iterable[Record] = (item.record for item in items)
        if out:
            records = _also_written(records, _made(out))
        if wants_table(form):
            terminal.print_table(records, output_console())
        elif form == "csv":
            write_csv(records, sys.stdout, per_contract)
        elif form == "json":
            json_output.write_array(records, sys.stdout)
        else:
            json_output.write_lines(records, sys.stdout)
    sys.stdout.flush()
    say(reading.summary())
    return exit_code(reading.counts)


def _made(folder: Path) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as cause:
        raise InputError(f"{folder}: the folder cannot be made ({cause.strerror}). Name another with --out.") from cause
    return folder


def _also_written(records: Iterable[Record], folder: Path) -> Iterator[Record]:
    for record in records:
        write_record(record, folder)
        yield record


@click.command()
@click.argument("file")
@click.option("--text", is_flag=True, help="Also print the cleaned text that the rules saw.")
@click.option("--source", is_flag=True, help="Print only the source text, in which evidence offsets count.")
@arguments.parser_options
def explain(file: str, text: bool, source: bool, options: Options) -> int:
    """Show each field's source words and each check's arithmetic."""
    reading, console = Reading([file], options, jobs=1), output_console()
    for item in reading.items(show_progress=False):
        is_first = item.record.source.part == 1
        if source:
            sys.stdout.write((_as_lines(item.text) if sys.stdout.isatty() else item.text) if is_first else "")
            continue
        if text and is_first:
            print(_as_lines(clean(SourceText(item.text)).layout.replace(PARAGRAPH, "\n\n")))
        terminal.print_explanation(item.record, console)
    return exit_code(reading.counts)


def _as_lines(text: str) -> str:
    return "".join(one_line(line) + "\n" for line in text.split("\n"))


@click.command()
def schema() -> None:
    """Print the record's JSON Schema."""
    sys.stdout.write(json_output.record_schema())
