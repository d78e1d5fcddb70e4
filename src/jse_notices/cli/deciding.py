"""What the commands that make a decision share: who and why, a dry run, and saying what was fed."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from jse_notices.archive.archive import Archive
from jse_notices.cli import arguments
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, say
from jse_notices.model.options import Options

_MOST_LISTED = 10


def decision(command: Callable[..., list[str]]) -> arguments.Command:
    """The command is given the open archive, `by` and `reason`. It returns what still needs a person, in words."""

    @arguments.database
    @click.option("--by", required=True, metavar="NAME", help="Who decides.")
    @click.option("--reason", required=True, help="Why.")
    @click.option("--dry-run", is_flag=True, help="Say what it would feed, and save nothing.")
    @functools.wraps(command)
    def deciding(db: Path, dry_run: bool, options: Options | None = None, **others: Any) -> int:
        left: list[str] = []
        with Archive(db, options=options) as archive:
            if dry_run:
                fed = archive.preview(lambda: left.extend(command(archive, **others)))
            else:
                before = archive.status().last_cursor
                left = command(archive, **others)
                fed = list(archive.events(after=before))
        say(f"{'Nothing is saved. It would feed' if dry_run else 'Saved. Fed'}{':' if fed else ' nothing.'}")
        for entry in fed[:_MOST_LISTED]:
            say(f"- {entry.action} {entry.event.id}. {entry.reason or ''}")
        if len(fed) > _MOST_LISTED:
            say(f"- and {len(fed) - _MOST_LISTED} more")
        for line in left:
            say(line)
        return NEEDS_PERSON if left else ALL_WELL

    return deciding
