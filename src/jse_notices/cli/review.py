"""The `review` commands."""

import json
import sys
from pathlib import Path

import click

from jse_notices.archive.archive import Archive
from jse_notices.cli import arguments
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, counted, output_console, say, wants_table
from jse_notices.model.options import Options
from jse_notices.model.record import Record, barring_finding, is_trusted
from jse_notices.write.json_output import as_json, write_lines
from jse_notices.write.terminal import table_of

_record = click.argument("record")
_by = click.option("--by", required=True, metavar="NAME", help="Who decides.")
_reason = click.option("--reason", required=True, help="Why.")


@click.group()
def review() -> None:
    """See what needs a person, and decide on it.

    RECORD is an id from `review list`, or a notice number that only one record has.
    """


@review.command("list")
@arguments.database
@arguments.table_or_lines
def list_waiting(db: Path, form: str | None) -> None:
    """List what is waiting, nearest ex-date first."""
    with Archive(db) as archive:
        waiting = archive.waiting()
    if not wants_table(form):
        write_lines(waiting, sys.stdout)
    elif waiting:
        rows = ((w.id, w.ex_date, w.notice, " ".join(w.underlyings), f"{w.reason} ({w.path})") for w in waiting)
        output_console().print(table_of(("Record", "Ex-date", "Notice", "Share", "Why"), rows, whole=4))
    say(f"{counted(len(waiting), 'record')} waiting.")


@review.command()
@_record
@arguments.database
def show(record: str, db: Path) -> None:
    """Print a stored record, with any decision. `adjust` reads this."""
    with Archive(db) as archive:
        print(as_json(archive.record(record), indent=2))


@review.command()
@_record
@arguments.database
@_by
@_reason
def approve(record: str, db: Path, by: str, reason: str) -> int:
    """Feed a record as it stands, whatever its checks say."""
    with Archive(db) as archive:
        return _report("Approved", archive.approve(record, by=by, reason=reason))


@review.command()
@_record
@click.option(
    "--set",
    "settings",
    multiple=True,
    required=True,
    metavar="FIELD=VALUE",
    help="As in 'events[0].ldt=2026-03-17'. VALUE may be JSON. In a list, null removes the item.",
)
@arguments.database
@_by
@_reason
@arguments.parser_options
def correct(record: str, settings: tuple[str, ...], db: Path, by: str, reason: str, options: Options) -> int:
    """Change fields of a record, and run its checks again."""
    changes = dict(map(_change, settings))
    with Archive(db, options=options) as archive:
        return _report("Corrected", archive.correct(record, changes, by=by, reason=reason))


def _change(setting: str) -> tuple[str, object]:
    field, equals, value = setting.partition("=")
    if not equals:
        raise click.UsageError(f"“{setting}” has no value. Write it as events[0].ldt=2026-03-17.")
    try:
        return field.strip(), json.loads(value, parse_float=str, parse_int=str)
    except ValueError:
        return field.strip(), value


@review.command()
@_record
@arguments.database
@_by
@_reason
def dismiss(record: str, db: Path, by: str, reason: str) -> None:
    """Set a record aside. Any event fed from it is withdrawn."""
    with Archive(db) as archive:
        archive.dismiss(record, by=by, reason=reason)
    say("Dismissed.")


def _report(done: str, record: Record) -> int:
    barred = barring_finding(record)
    if is_trusted(record) and not barred:
        say(f"{done}. {counted(len(record.events), 'event')} in force.")
        return ALL_WELL
    say(f"{done}, but the record is not in force:")
    for finding in [barred] if barred else [finding for finding in record.findings if finding.severity == "error"]:
        say(f"- {finding.message}")
    if not barred:
        say("Correct it further, or approve it if its terms are now right.")
    return NEEDS_PERSON


@review.command()
@arguments.database
@arguments.table_or_lines
def log(db: Path, form: str | None) -> None:
    """List every decision, oldest first."""
    with Archive(db) as archive:
        decisions = archive.decisions()
    if not wants_table(form):
        write_lines(decisions, sys.stdout)
        return
    rows = (
        (f"{d.at:%Y-%m-%d %H:%M}", d.record_id, d.decision, d.by, d.reason, json.dumps(d.changes) if d.changes else "")
        for d in decisions
    )
    output_console().print(table_of(("When (UTC)", "Record", "Decision", "By", "Reason", "Changes"), rows, whole=3))
