"""Defines the `review` group, and its commands that show the queue, a record, the log and the desk."""

import os
import signal
import sys
from pathlib import Path

import click

from jse_notices.archive.models import Decision
from jse_notices.archive.review.views import QueueGroup
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.console import counted, output_console, say, wants_table
from jse_notices.cli.decisions import accept, approve, correct, dismiss, export, revoke, settle, wordings
from jse_notices.model.options import Options
from jse_notices.write.inert import one_line
from jse_notices.write.json_output import as_json, write_lines
from jse_notices.write.terminal import table_of


@click.command()
@arguments.database
@click.option("--port", type=click.IntRange(0, 65535), default=0, metavar="N", help="Default: any that is free.")
@click.option("--by", default="", metavar="NAME", help="Your name, which is filled in on each decision.")
@click.option("--no-browser", is_flag=True, help="Only print the address.")
@arguments.parser_options
def serve(db: Path, port: int, by: str, no_browser: bool, options: Options) -> None:
    """Open the review desk in a browser, on this machine alone."""
    from jse_notices.desk.app import DeskServer  # No other command needs the web framework.

    server = DeskServer(db, options, port, by)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    print(server.address, flush=True)
    say("The desk is open at that address. Whoever has it can decide, so keep it to yourself. Ctrl-C closes the desk.")
    if sys.stdout.isatty() and not no_browser and "SSH_CONNECTION" not in os.environ:
        click.launch(server.address)
    server.run()


@click.group(commands=[serve, approve, correct, dismiss, settle, wordings, accept, revoke, export])
def review() -> None:
    """See what waits for a person, and decide on it.

    RECORD is an id from `review list`, or a notice number.
    """


@review.command("list")
@arguments.database
@arguments.table_or_lines
def list_waiting(db: Path, form: str | None) -> None:
    """List what waits, nearest ex-date first. The table is grouped by cause."""
    with ReviewArchive(db) as archive:
        waiting = archive.waiting()
        if wants_table(form):
            for group in archive.queue():
                _print_group(group)
        else:
            write_lines(waiting, sys.stdout)
    say(f"{counted(len(waiting), 'record')} waiting.")


def _print_group(group: QueueGroup) -> None:
    print(f"{group.title}: {counted(len(group.records), 'record')} (--group {group.key})")
    for wording in group.wordings:
        print(one_line(f"{wording.id}  {wording.label}"))
    rows = ((w.id, w.ex_date, w.notice, " ".join(w.underlyings), f"{w.reason} ({w.path})") for w in group.records)
    output_console().print(table_of(("Record", "Ex-date", "Notice", "Share", "Why"), rows, whole=4))
    if group.suggestion:
        targets = {
            "settle": "RECORD confirmed|changed|called_off|unrelated",
            "accept": " ".join(wording.id for wording in group.wordings),
            "correct": "RECORD --set FIELD=VALUE",
        }
        print(f"The usual decision: jse-notices review {group.suggestion} {targets.get(group.suggestion, 'RECORD...')}")
    print()


@review.command()
@click.argument("record")
@arguments.database
def show(record: str, db: Path) -> None:
    """Print a stored record, with any decision. `adjust` reads this."""
    with ReviewArchive(db) as archive:
        case = archive.case(record)
    print(as_json(case.record, indent=2))
    if case.settled:
        say(f"This record is settled as {case.settled.replace('_', ' ')}. To think again, settle it again.")


@review.command()
@arguments.database
@arguments.table_or_lines
def log(db: Path, form: str | None) -> None:
    """List every decision, oldest first."""
    with ReviewArchive(db) as archive:
        decisions = archive.decisions()
    if not wants_table(form):
        write_lines(decisions, sys.stdout)
        return
    rows = (
        (f"{d.at:%Y-%m-%d %H:%M}", d.notice or d.record_id, " ".join(d.underlyings), _outcome(d), d.by, d.reason)
        for d in decisions
    )
    output_console().print(table_of(("When (UTC)", "Notice", "Share", "Outcome", "By", "Reason"), rows, whole=2))


def _outcome(made: Decision) -> str:
    what = f"{made.summary}: “{made.wording}”" if made.wording else made.summary
    return " ".join([f"{what[:1].upper()}{what[1:]}.", *made.effects])
