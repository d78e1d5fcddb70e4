"""Defines the `ingest`, `events`, `reread`, `status` and `backup` commands."""

import signal
import sys
import threading
from datetime import date
from functools import partial
from pathlib import Path
from typing import get_args

import click

from jse_notices.archive.archive import Archive
from jse_notices.archive.feed.brief import BriefEntry
from jse_notices.archive.models import Change, IngestSummary
from jse_notices.cli import arguments, feed_output
from jse_notices.cli.console import (
    ALL_WELL,
    INTERRUPTED,
    NEEDS_PERSON,
    by_status,
    counted,
    nothing_read,
    output_console,
    progress_bar,
    say,
    wants_table,
)
from jse_notices.cli.notify import run_notifier
from jse_notices.model.kinds import EventType
from jse_notices.model.options import Options
from jse_notices.read.inputs import require_existing
from jse_notices.write.json_output import write_lines
from jse_notices.write.terminal import table_of


@click.command()
@arguments.paths
@arguments.database
@click.option("--watch", is_flag=True, help="Catch up, then take new files until SIGINT or SIGTERM.")
@click.option(
    "--notify",
    metavar="COMMAND",
    envvar="JSE_NOTICES_NOTIFY",
    help="A shell command to run when the feed grows or something starts to wait. It gets JSON on standard input.",
)
@click.option(
    "--notify-timeout",
    type=click.FloatRange(0, 86_400, min_open=True),
    default=30,
    metavar="SECONDS",
    help="The time allowed for that command. Default: 30.",
)
@arguments.jobs
@arguments.parser_options
def ingest(
    paths: tuple[str, ...],
    db: Path,
    watch: bool,
    notify: str | None,
    notify_timeout: float,
    jobs: int | None,
    options: Options,
) -> int:
    """Add what is new to the archive, and update its feed."""
    require_existing(paths)
    notifier = partial(run_notifier, notify, notify_timeout) if notify else None
    stop = threading.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, lambda *_: stop.set())
    with Archive(db, create=True, options=options) as archive:
        if watch:
            for summary in archive.watch(paths, stop=stop, jobs=jobs, notify=notifier):
                say(_describe(summary))
            return ALL_WELL
        with progress_bar() as advance:
            summary = archive.ingest(paths, jobs=jobs, stop=stop, progress=advance, notify=notifier)
    say(_describe(summary))
    if stop.is_set():
        say("Stopped early. Run the same command again to finish, and to feed what was read.")
        return INTERRUPTED
    if summary.skipped and not (summary.read or summary.unchanged or summary.duplicates):
        say(nothing_read(summary.skipped))
        return NEEDS_PERSON
    return NEEDS_PERSON if summary.waiting else ALL_WELL


def _describe(summary: IngestSummary) -> str:
    others = {"unchanged": summary.unchanged, "already stored": summary.duplicates, "skipped": summary.skipped}
    passed_over = ", ".join(f"{count} {what}" for what, count in others.items() if count)
    return (
        f"Read {by_status(summary.read)}. "
        + (f"Files: {passed_over}. " if passed_over else "")
        + f"Added {summary.fed} to the feed."
        + (f" {summary.waiting} waiting for a person: see `jse-notices review list`." if summary.waiting else "")
    )


@click.command()
@arguments.database
@click.option("--after", type=click.IntRange(0, 2**62), default=0, metavar="CURSOR", help="The last cursor handled.")
@click.option("--in-force", is_flag=True, help="Only the events that stand now.")
@click.option("--underlying", metavar="CODE", help="Only this share.")
@click.option("--type", "kind", type=click.Choice(get_args(EventType)), metavar="TYPE", help="Only this type of event.")
@click.option("--ex-date", type=arguments.DAY, help="Only this ex-date.")
@click.option("--ex-from", type=arguments.DAY, help="Only this ex-date or later.")
@click.option("--ex-to", type=arguments.DAY, help="Only this ex-date or earlier.")
@click.option("--format", "form", type=click.Choice(["jsonl", "table", "csv"]), default="jsonl", help="Default: jsonl.")
@click.option("--brief", is_flag=True, help="Only what an adjuster needs: no worked example, and contracts as codes.")
@arguments.output
def events(
    db: Path,
    after: int,
    in_force: bool,
    underlying: str | None,
    kind: EventType | None,
    ex_date: date | None,
    ex_from: date | None,
    ex_to: date | None,
    form: str,
    brief: bool,
) -> None:
    """Print the feed of verified events."""
    if ex_date and (ex_from or ex_to):
        raise click.UsageError("Give --ex-date or a range, not both.")
    with Archive(db) as archive:
        if after > (last := archive.status().last_cursor):
            say(f"Warning: the feed ends at cursor {last}. Check that cursor {after} came from this archive.")
        first, final = ex_date or ex_from, ex_date or ex_to
        entries = archive.events(
            after=after, in_force=in_force, underlying=underlying, type=kind, ex_from=first, ex_to=final
        )
        if form == "jsonl":
            write_lines(map(BriefEntry.of, entries) if brief else entries, sys.stdout)
            return
        (feed_output.print_table if form == "table" else feed_output.print_csv)(entries)
        feed_output.mention_waiting(archive.waiting(underlying=underlying, type=kind, ex_from=first, ex_to=final))


@click.command()
@arguments.database
@click.option("--apply", is_flag=True, help="Store the new readings, and feed the events whose terms changed.")
@arguments.table_or_lines
@arguments.jobs
@arguments.parser_options
def reread(db: Path, apply: bool, form: str | None, jobs: int | None, options: Options) -> None:
    """Parse the stored sources again, and show what changes."""
    with Archive(db, options=options) as archive:
        changes = archive.reread(apply=apply, jobs=jobs)
    if not wants_table(form):
        write_lines(changes, sys.stdout)
    elif changes:
        rows = ((c.record_id, c.path, _describe_change(c), "kept as stored" if c.kept else "") for c in changes)
        output_console().print(table_of(("Record", "File", "Change", ""), rows, whole=1))
    changed = counted(sum(not change.kept for change in changes), "record")
    say(f"Changed {changed}." if apply else f"{changed} would change. Nothing is stored without --apply.")
    if doubted := sum(change.doubted for change in changes):
        say(f"Left in force, but doubted{', and so waiting for a person' * apply}: {counted(doubted, 'record')}.")
    if excused := sum(bool(change.wordings) for change in changes):
        say(f"Already fed, and left in force despite unknown sentences: {counted(excused, 'record')}.")


def _describe_change(change: Change) -> str:
    return "; ".join([*change.differences, *(f"in force with the unknown sentence “{w}”" for w in change.wordings)])


@click.command()
@click.argument("copy", type=arguments.FILE)
@arguments.database
def backup(copy: Path, db: Path) -> None:
    """Copy the archive to a new file, safely even during an ingest."""
    with Archive(db) as archive:
        archive.back_up(copy)
    say(f"Wrote {copy}.")


@click.command()
@arguments.database
@arguments.table_or_lines
def status(db: Path, form: str | None) -> None:
    """Count the records, and list the notice numbers missing."""
    with Archive(db) as archive:
        found = archive.status()
    if not wants_table(form):
        write_lines([found], sys.stdout)
        return
    print(f"{by_status(found.records)}. {found.waiting} waiting for a person.")
    print(f"{counted(found.in_force, 'event')} in force. The last cursor is {found.last_cursor}.")
    if found.unfinished:
        print("An ingest is running or was cut short. The feed catches up when one finishes.")
    output_console().print(
        table_of(
            ("Year", "Missing numbers"),
            ((y, ", ".join(g) or "none") for y, g in found.gaps.items()),
            whole=1,
        )
    )
