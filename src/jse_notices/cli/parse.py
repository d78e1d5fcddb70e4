"""The `parse`, `explain` and `schema` commands.

Every `parse` pays for what is imported here, so the slower imports stand in the functions that need them.
"""

import sys
from collections.abc import Iterable, Iterator
from pathlib import Path

import click

from jse_notices.cli import arguments
from jse_notices.cli.console import output_console, say, wants_table
from jse_notices.cli.reading import reading_of
from jse_notices.errors import InputError
from jse_notices.model.options import Options
from jse_notices.model.record import Record, Reviewable
from jse_notices.model.text import SourceText
from jse_notices.write import json_output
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
@arguments.output
@arguments.jobs
@arguments.parser_options
def parse(
    paths: tuple[str, ...], form: str | None, per_contract: bool, out: Path | None, jobs: int | None, options: Options
) -> int:
    """Print a checked record for each notice.

    PATH is a PDF, a text file, an e-mail, a ZIP, a folder of those, or - for standard input.
    """
    if per_contract and form != "csv":
        raise click.UsageError("--per-contract goes with --format csv.")
    is_table = wants_table(form)
    # A bar would garble records that stream to the same terminal.
    with reading_of(paths, options, jobs, show_progress=is_table or not sys.stdout.isatty()) as reading:
        records: Iterable[Record] = (item.record for item in reading.items())
        if out:
            records = _also_written(records, _created(out))
        if is_table:
            from jse_notices.write.terminal import tabulate

            table = tabulate(records)
        elif form == "csv":
            write_csv(records, sys.stdout, per_contract)
        elif form == "json":
            json_output.write_array(records, sys.stdout)
        elif out:
            json_output.write_lines(records, sys.stdout)
        else:
            json_output.write_encoded((line for answer in reading.answers() for line in answer.lines), sys.stdout)
    if is_table:
        output_console().print(table)
    sys.stdout.flush()
    say(reading.summary())
    return reading.exit_code()


def _created(folder: Path) -> Path:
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
@click.argument("file", nargs=-1, required=True, callback=arguments.expand_wildcards)
@click.option("--text", is_flag=True, help="Also print the cleaned text that the rules saw.")
@click.option("--source", is_flag=True, help="Print only the source text, in which evidence offsets count.")
@arguments.output
@arguments.parser_options
def explain(file: tuple[str, ...], text: bool, source: bool, options: Options) -> int:
    """Show each field's source words and each check's arithmetic."""
    from jse_notices.write.terminal import print_explanation

    last_path = None
    with reading_of(file, options, jobs=1, show_progress=False) as reading:
        for item in reading.items():
            is_first, last_path = item.record.source.path != last_path, item.record.source.path
            if source and is_first:
                sys.stdout.write(_as_lines(item.text) if sys.stdout.isatty() else item.text)
            elif text and is_first:
                print(_as_lines(_cleaned_text(item)))
            if not source:
                print_explanation(item.record, output_console())
    if reading.read_nothing:
        say(reading.summary())
    return reading.exit_code()


def _cleaned_text(item: Reviewable) -> str:
    from jse_notices.clean.characters import PARAGRAPH
    from jse_notices.clean.cleaned import clean

    return clean(SourceText(item.text)).layout.replace(PARAGRAPH, "\n\n")


def _as_lines(text: str) -> str:
    return "".join(one_line(line) + "\n" for line in text.split("\n"))


@click.command()
@click.option(
    "--of",
    type=click.Choice(["record", "feed", "adjustment", "alert"]),
    default="record",
    show_default=True,
    help="What `parse`, `events` (brief or not) or `adjust` prints, or what the command of `ingest --notify` is given.",
)
@arguments.output
def schema(of: str) -> None:
    """Print the JSON Schema of a record, a feed entry, an adjustment or an alert."""
    from jse_notices.adjust.models import AdjustedBook, AdjustmentResult, Preview
    from jse_notices.archive.feed.brief import BriefEntry
    from jse_notices.archive.models import Alert, FeedEntry

    models = {
        "record": Record,
        "feed": FeedEntry | BriefEntry,
        "adjustment": AdjustmentResult | AdjustedBook | Preview,
        "alert": Alert,
    }
    sys.stdout.write(json_output.schema_of(models[of]))
