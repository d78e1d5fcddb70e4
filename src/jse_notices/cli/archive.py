"""Defines the `ingest`, `events`, `reread`, `status` and `backup` commands."""

import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable
from contextlib import suppress
from datetime import date
from functools import partial
from pathlib import Path
from typing import get_args

import click

from jse_notices.archive.archive import Archive
from jse_notices.archive.feed.brief import BriefEntry
from jse_notices.archive.models import Alert, Change, FeedEntry, IngestSummary, Waiting
from jse_notices.cli import arguments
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
from jse_notices.model.derived import key_date
from jse_notices.model.kinds import EventType
from jse_notices.model.options import Options
from jse_notices.read.inputs import require_existing
from jse_notices.write.csv_output import EVENT_COLUMNS, RULE_COLUMNS, event_cells, not_a_date, rule_cells, write_rows
from jse_notices.write.json_output import as_json, write_lines
from jse_notices.write.terminal import table_of
from jse_notices.write.words import describe_event

_MOST_MENTIONED = 10

_STANDARD_ERROR = 2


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
        (_print_table if form == "table" else _print_csv)(entries)
        _mention_waiting(archive.waiting(underlying=underlying, type=kind, ex_from=first, ex_to=final))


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


def _print_table(entries: Iterable[FeedEntry]) -> None:
    """Prints the entries by ex-date, with each event's entries together and in their order."""
    histories: dict[int, list[FeedEntry]] = {}
    for entry in entries:
        earlier = histories.pop(entry.supersedes.cursor, []) if entry.supersedes else []
        histories[entry.cursor] = [*earlier, entry]
    rows = [
        (key_date(e.event), e.event.underlying.code, _action(e), e.notice.number, e.cursor, _terms(e))
        for history in sorted(histories.values(), key=lambda h: (str(key_date(h[-1].event)), h[-1].event.id))
        for e in history
    ]
    if rows:
        output_console().print(table_of(("Ex-date", "Share", "Action", "Notice", "Cursor", "Terms"), rows, whole=5))
    else:
        say("No event in the feed matches.")


def _action(entry: FeedEntry) -> str:
    return f"{entry.action} ({entry.cause.replace('_', ' ')})" if entry.cause else entry.action


def _terms(entry: FeedEntry) -> str:
    terms = describe_event(entry.event)
    if entry.action == "withdrawn":
        return entry.reason or terms
    return f"{terms}. {entry.reason}" if entry.reason else terms


def _print_csv(entries: Iterable[FeedEntry]) -> None:
    """Prints a row for each entry. New columns go last, so that a reader that counts columns goes on working."""
    columns = ["cursor", "action", "supersedes", "notice_number", "notice_date", *EVENT_COLUMNS, "follow_up", "reason"]
    columns += ["event_key", "cause", "fed_at", *RULE_COLUMNS]
    rows = (
        {
            "cursor": entry.cursor,
            "action": entry.action,
            "supersedes": entry.supersedes and entry.supersedes.cursor,
            "notice_number": not_a_date(entry.notice.number),
            "notice_date": entry.notice.date,
            **event_cells(entry.event),
            "follow_up": entry.follow_up and not_a_date(entry.follow_up.number),
            "reason": entry.reason,
            **rule_cells(entry.event),
            "event_key": entry.event_key,
            "cause": entry.cause,
            "fed_at": entry.fed_at and f"{entry.fed_at:%Y-%m-%dT%H:%M:%SZ}",
        }
        for entry in entries
    )
    write_rows(columns, rows, sys.stdout)


def _mention_waiting(waiting: list[Waiting]) -> None:
    """Names on standard error the records that may match, but are not in the feed because they wait."""
    if not waiting:
        return
    sys.stdout.flush()
    say(f"Not shown, and waiting for a person: {counted(len(waiting), 'record')} that may match.")
    for item in waiting[:_MOST_MENTIONED]:
        name = f"Notice {item.notice}" if item.notice else item.path
        shares = " ".join(item.underlyings) or "share unknown"
        say(f"- {name}, {shares}, ex-date {item.ex_date or 'unknown'}: {item.reason}")
    if len(waiting) > _MOST_MENTIONED:
        say("`jse-notices review list` shows them all.")


def run_notifier(command: str, seconds: float, alert: Alert) -> bool:
    """Runs the command, and tells whether it succeeded. The alert goes to its standard input, never to the shell."""
    try:
        code = _run(command, seconds, f"{as_json(alert)}\n".encode())
        problem = f"exited with {code}" if code else None
    except subprocess.TimeoutExpired:
        problem = f"was stopped after {seconds:g} seconds"
    except OSError as cause:
        problem = f"could not be started ({cause.strerror})"
    if problem:
        say(f"Warning: the --notify command {problem}. Nothing is lost: the alert will be sent again.")
    return problem is None


def _run(command: str, seconds: float, message: bytes) -> int:
    # The input is a file, since a pipe would block on a command that does not read it.
    with tempfile.TemporaryFile() as given:
        given.write(message)
        given.seek(0)
        with subprocess.Popen(
            command, shell=True, stdin=given, stdout=_STANDARD_ERROR, start_new_session=True
        ) as process:
            try:
                return process.wait(seconds)
            finally:
                if process.returncode is None:
                    _kill_with_children(process.pid)


def _kill_with_children(pid: int) -> None:
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(pid)], capture_output=True, check=False)
    else:
        with suppress(ProcessLookupError):
            os.killpg(pid, signal.SIGKILL)
