"""The `review` commands on unknown sentences."""

import sys
from pathlib import Path

import click

from jse_notices.archive.archive import Archive
from jse_notices.cli import arguments
from jse_notices.cli.console import counted, output_console, say, wants_table
from jse_notices.cli.deciding import decision
from jse_notices.write.inert import one_line
from jse_notices.write.json_output import write_lines
from jse_notices.write.terminal import table_of


@click.command()
@arguments.database
@click.option("--accepted", is_flag=True, help="List the accepted sentences instead.")
@arguments.table_or_lines
def wordings(db: Path, accepted: bool, form: str | None) -> None:
    """List the unknown sentences that hold notices, most notices first."""
    with Archive(db) as archive:
        found = archive.wordings(accepted=accepted)
    if not wants_table(form):
        write_lines(found, sys.stdout)
    elif found:
        rows = (
            (wording.id, wording.notices, wording.records[0] if wording.records else "", wording.text)
            for wording in found
        )
        output_console().print(table_of(("Id", "Notices", "As in record", "Sentence"), rows, whole=3))
    say(f"{counted(len(found), 'accepted sentence' if accepted else 'unknown sentence')}.")


@click.command()
@click.argument("wording", metavar="ID")
@decision
def accept(archive: Archive, wording: str, by: str, reason: str) -> list[str]:
    """Take an unknown sentence as harmless, in every notice, now and in future."""
    accepted = archive.accept(wording, by=by, reason=reason)
    waiting = {item.id for item in archive.waiting()}.intersection(accepted.records)
    say(f"“{accepted.text}” is in {counted(accepted.notices, 'notice')}.")
    if waiting:
        say(f"Still waiting for another reason: {counted(len(waiting), 'record')}. See `jse-notices review list`.")
    return []


@click.command()
@click.argument("wording", metavar="ID")
@decision
def revoke(archive: Archive, wording: str, by: str, reason: str) -> list[str]:
    """Take an acceptance back. The notices that it freed wait again."""
    revoked = archive.revoke(wording, by=by, reason=reason)
    say(f"“{revoked.text}” is in {counted(revoked.notices, 'notice')}.")
    return []


@click.command()
@arguments.database
@arguments.output
def export(db: Path) -> None:
    """Print the accepted sentences, as a file for --wordings."""
    with Archive(db) as archive:
        texts = sorted(one_line(wording.text) for wording in archive.wordings(accepted=True))
    print("# Sentences accepted as harmless, one a line. Braces stand for the event's own terms.")
    for text in texts:
        print(text)
    say(f"{counted(len(texts), 'sentence')}.")
