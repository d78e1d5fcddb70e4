"""The `review` commands."""

import json
import sys
from functools import partial
from pathlib import Path
from typing import get_args

import click

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Case, Decision, Outcome
from jse_notices.archive.review.typed_values import typed_value
from jse_notices.cli import arguments
from jse_notices.cli.console import counted, output_console, say, wants_table
from jse_notices.cli.deciding import decision
from jse_notices.cli.serve import serve
from jse_notices.cli.wordings import accept, export, revoke, wordings
from jse_notices.model.record import barring_finding, is_trusted
from jse_notices.write.cause_text import split_findings
from jse_notices.write.json_output import as_json, write_lines
from jse_notices.write.terminal import table_of

_record = click.argument("record")


@click.group(commands=[serve, wordings, accept, revoke, export])
def review() -> None:
    """See what needs a person, and decide on it.

    RECORD is an id from `review list`, or a notice number.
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
    if any(item.concerns for item in waiting):
        say("To settle a later notice: jse-notices review settle RECORD confirmed|changed|called_off|unrelated")


@review.command()
@_record
@arguments.database
def show(record: str, db: Path) -> None:
    """Print a stored record, with any decision. `adjust` reads this."""
    with Archive(db) as archive:
        print(as_json(archive.record(record), indent=2))


@review.command()
@_record
@decision
def approve(archive: Archive, record: str, by: str, reason: str) -> list[str]:
    """Feed a record as it stands, whatever its checks say."""
    archive.approve(record, by=by, reason=reason)
    return _still_open(archive.case(record))


def _changes(_context: click.Context, _parameter: click.Parameter, settings: tuple[str, ...]) -> dict[str, object]:
    changes = {}
    for setting in settings:
        field, equals, value = setting.partition("=")
        if not equals:
            raise click.BadParameter(f"“{setting}” has no value. Write it as FIELD=VALUE.")
        changes[field.strip()] = typed_value(value)
    return changes


_settings = partial(click.option, "--set", "changes", multiple=True, metavar="FIELD=VALUE", callback=_changes)


@review.command()
@_record
@_settings(required=True, help="As in 'events[0].ldt=2026-03-17'. VALUE may be JSON. In a list, null removes the item.")
@arguments.parser_options
@decision
def correct(archive: Archive, record: str, changes: dict[str, object], by: str, reason: str) -> list[str]:
    """Change fields of a record, and run its checks again."""
    identity = archive.case(record).id
    archive.correct(record, changes, by=by, reason=reason)
    return _still_open(archive.case(identity))


@review.command()
@_record
@decision
def dismiss(archive: Archive, record: str, by: str, reason: str) -> list[str]:
    """Set a record aside. Any event fed from it is withdrawn."""
    archive.dismiss(record, by=by, reason=reason)
    return []


@review.command()
@_record
@click.argument("outcome", type=click.Choice(get_args(Outcome)))
@_settings(help="A new term of the event, as in ex_date=2026-03-18 or 'dividends[0].amount=0.75'.")
@click.option("--event", metavar="ID", help="Which of several events: its id, or its notice's number.")
@arguments.parser_options
@decision
def settle(
    archive: Archive, record: str, outcome: Outcome, changes: dict[str, object], event: str | None, by: str, reason: str
) -> list[str]:
    """Say what a later notice means for an earlier event.

    Without --set, `changed` takes the terms that were read in the later notice.
    """
    archive.settle(record, outcome, changes, by=by, reason=reason, event=event)
    return _still_open(archive.case(record))


def _still_open(case: Case) -> list[str]:
    record = case.record
    if case.waiting and (case.waiting.held or case.waiting.concerns or is_trusted(record)):
        return [f"The record still waits. {case.waiting.reason}"]
    if barred := barring_finding(record):
        return [f"The record is not in force. {barred.message}"]
    if is_trusted(record):
        return []
    errors = [record.cause.message] if record.cause else []
    errors += [finding.message for finding in split_findings(record)[1] if finding.severity == "error"]
    return [
        "The record is not in force:",
        *(f"- {message}" for message in errors),
        "Correct it further, or approve it if its terms are now right.",
    ]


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
    rows = ((f"{d.at:%Y-%m-%d %H:%M}", d.record_id, d.decision, d.by, d.reason, _detail(d)) for d in decisions)
    output_console().print(table_of(("When (UTC)", "Record", "Decision", "By", "Reason", "What"), rows, whole=3))


def _detail(made: Decision) -> str:
    changes = json.dumps(made.changes) if made.changes else None
    return " ".join(filter(None, (made.outcome, changes, made.wording)))
