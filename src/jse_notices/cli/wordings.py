"""Defines the `review` commands on unknown sentences and pictures."""

import sys
from collections import Counter
from pathlib import Path

import click

from jse_notices.archive.models import Wording
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.console import counted, output_console, say, wants_table
from jse_notices.cli.deciding import decision
from jse_notices.write.inert import one_line
from jse_notices.write.json_output import write_lines
from jse_notices.write.terminal import table_of

_ids = click.argument("ids", nargs=-1, required=True, metavar="ID...")


@click.command()
@arguments.database
@click.option("--accepted", is_flag=True, help="List the accepted sentences and pictures instead.")
@arguments.table_or_lines
def wordings(db: Path, accepted: bool, form: str | None) -> None:
    """List the unknown sentences and pictures that hold notices, most notices first."""
    with ReviewArchive(db) as archive:
        found = archive.wordings(accepted=accepted)
    if not wants_table(form):
        write_lines(found, sys.stdout)
    elif found:
        rows = ((w.id, w.notices, w.records[0] if w.records else "", _described(w)) for w in found)
        output_console().print(table_of(("Id", "Notices", "As in record", "Sentence or picture"), rows, whole=3))
    say(f"{'Accepted' if accepted else 'Unknown'}: {_counts(found)}.")
    if not accepted and any(len(wording.group) > 1 for wording in found):
        say("To accept all the lines of a footer or signature: jse-notices review accept ID --footer")


def _described(wording: Wording) -> str:
    return f"{wording.label} (one of a footer's {len(wording.group)} lines)" if wording.group[1:] else wording.label


def _counts(found: list[Wording]) -> str:
    kinds = Counter(wording.kind for wording in found)
    return " and ".join(counted(count, kind) for kind, count in kinds.items()) or "nothing"


@click.command()
@_ids
@click.option("--footer", is_flag=True, help="Also accept the other lines of the same footer or signature.")
@decision
def accept(archive: ReviewArchive, ids: tuple[str, ...], footer: bool) -> Proposal:
    """Take unknown sentences or pictures as harmless, in every notice, now and in future."""
    others = [line for wording in archive.wordings() if footer and wording.id in ids for line in wording.group]
    return Proposal(verb="accept", wordings=[*ids, *others])


@click.command()
@_ids
@decision
def revoke(_: ReviewArchive, ids: tuple[str, ...]) -> Proposal:
    """Take acceptances back. The notices that they freed are held again."""
    return Proposal(verb="revoke", wordings=list(ids))


@click.command()
@arguments.database
@arguments.output
def export(db: Path) -> None:
    """Print the accepted sentences and pictures, as a file for --wordings."""
    with ReviewArchive(db) as archive:
        found = archive.wordings(accepted=True)
    print("# Accepted as harmless, one a line: sentences, and the fingerprints of pictures in a page's head or foot.")
    print("# Braces stand for the event's own terms, or for a notice's number.")
    for text in sorted(one_line(wording.text) for wording in found):
        print(text)
    say(f"Exported {_counts(found)}.")
