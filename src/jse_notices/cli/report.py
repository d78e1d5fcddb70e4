"""Defines the `report` command, which writes the review page."""

from contextlib import closing
from pathlib import Path

import click

from jse_notices.archive.archive import Archive
from jse_notices.archive.storage.database import Database
from jse_notices.archive.storage.lookup import all_records
from jse_notices.cli import arguments
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, counted, say
from jse_notices.cli.reading import reading_of
from jse_notices.model.options import Options


@click.command()
@click.argument("paths", nargs=-1, metavar="[PATH]...", callback=arguments.expand_wildcards)
@click.option("--db", type=arguments.FILE, help="Report on this archive, in place of files.")
@click.option("--out", type=arguments.FILE, required=True, metavar="FILE.html", help="The page to write.")
@arguments.jobs
@arguments.parser_options
def report(paths: tuple[str, ...], db: Path | None, out: Path, jobs: int | None, options: Options) -> int:
    """Write the review page, as one HTML file."""
    from jse_notices.report.page import write_report  # No other command needs the template engine.

    if bool(paths) == bool(db):
        raise click.UsageError("Give either notices or --db.")
    if out.suffix.lower() not in (".html", ".htm") and out.exists():
        raise click.UsageError(f"{out} exists and is no web page. Give --out a name that ends in .html.")
    if db:
        database = Database(db, create=False)
        with closing(database.sql), closing(all_records(database)) as items, Archive(db) as archive:
            waiting = write_report(items, out, archive)
    else:
        with reading_of(paths, options, jobs) as reading:
            waiting = write_report(reading.items(), out)
        if reading.read_nothing:
            say(reading.summary())
            return NEEDS_PERSON
    say(f"Wrote {out}: {counted(len(waiting), 'record')}, {sum(waiting)} waiting for a person.")
    return NEEDS_PERSON if any(waiting) else ALL_WELL
