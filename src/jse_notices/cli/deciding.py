"""Gives every command that makes a decision its common flags, and prints what the decision does."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any, NamedTuple

import click

from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, say
from jse_notices.model.options import Options


class Report(NamedTuple):
    """What a command has to say besides the effect of its decision."""

    lines: list[str]
    needs_person: bool = False


def decision(command: Callable[..., Report]) -> arguments.Command:
    """Wraps a command that takes the open archive, `by` and `reason`, and runs it in one transaction."""

    @arguments.database
    @click.option("--by", required=True, metavar="NAME", help="Who decides.")
    @click.option("--reason", required=True, help="Why.")
    @click.option("--dry-run", is_flag=True, help="Say how each event would stand, and save nothing.")
    @functools.wraps(command)
    def deciding(db: Path, dry_run: bool, options: Options | None = None, **others: Any) -> int:
        results = []
        with ReviewArchive(db, options=options) as archive:
            effect = archive.effect_of(lambda: results.append(command(archive, **others)), save=not dry_run)
        ((notes, needs_person),) = results
        fed = {0: "nothing", 1: "1 entry"}.get(len(effect.entries), f"{len(effect.entries)} entries")
        say(f"Nothing is saved. It would feed {fed}." if dry_run else f"Saved. Fed {fed}.")
        warnings = (f"Warning: {warning}" for event in effect.events for warning in event.warnings)
        for line in (*(f"- {event.text}" for event in effect.events), *warnings, *notes):
            say(line)
        return NEEDS_PERSON if needs_person else ALL_WELL

    return deciding
