"""Defines the `calendar` and `history` commands."""

from datetime import date
from pathlib import Path

import click

from jse_notices.archive.models import EventView
from jse_notices.archive.review.views import EventHistory
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.console import output_console, say
from jse_notices.write.inert import one_line
from jse_notices.write.terminal import table_of
from jse_notices.write.words import describe_event, describe_with_day


@click.command()
@arguments.database
@click.option("--ex-from", type=arguments.DAY, help="The first day. Default: today.")
@click.option("--ex-to", type=arguments.DAY, help="The last day.")
def calendar(db: Path, ex_from: date | None, ex_to: date | None) -> None:
    """Show the coming ex-dates, with each event's terms and state."""
    first = ex_from or date.today()
    with ReviewArchive(db) as archive:
        views = archive.calendar(first, ex_to)
    if not views:
        say(f"No event goes ex from {first} {f'to {ex_to}' if ex_to else 'on'}. --ex-from looks further back.")
        return
    rows = ((v.day, v.event.underlying.code, v.notice, _state(v), describe_event(v.event)) for v in views)
    output_console().print(table_of(("Ex-date", "Share", "Notice", "State", "Terms"), rows, whole=3))


def _state(view: EventView) -> str:
    return f"{view.label}, but a record about it waits" if view.waiting and view.state != "held" else view.label


@click.command()
@click.argument("share", nargs=-1, required=True)
@arguments.database
def history(share: tuple[str, ...], db: Path) -> None:
    """Show a share's events, each with its notices and decisions.

    SHARE is a code, part of a company's name, or a notice number.
    """
    with ReviewArchive(db) as archive:
        found = archive.history(" ".join(share))
    if not found:
        say(f"The archive has no event for “{' '.join(share)}”. Try the share's code, or one word of its name.")
    for event in found:
        print(*map(one_line, _history_lines(event)), "", sep="\n")


def _history_lines(view: EventHistory) -> list[str]:
    share = " ".join(filter(None, (view.event.underlying.code, view.event.underlying.name)))
    return [
        f"{share}: {describe_with_day(view.event)}",
        f"State: {_state(view)}. {view.reason or ''}",
        *(f"- {n.date or 'Undated'}, {n.role} {n.number}, record {n.record_id} ({n.path})" for n in view.notices),
        *(f"- {d.at:%Y-%m-%d}, {d.by} on {d.notice}: {d.summary} ({d.reason})" for d in view.decisions),
    ]
