"""Defines the `review` commands that decide on records: approve, correct, dismiss and settle."""

from functools import partial
from typing import get_args

import click

from jse_notices.archive.models import Outcome
from jse_notices.archive.review.typed_values import typed_value
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.deciding import decision


def _changes(_context: click.Context, _parameter: click.Parameter, settings: tuple[str, ...]) -> dict[str, object]:
    changes = {}
    for setting in settings:
        field, equals, value = setting.partition("=")
        if not equals:
            raise click.BadParameter(f"“{setting}” has no value. Write it as FIELD=VALUE.")
        changes[field.strip()] = typed_value(value)
    return changes


_record = click.argument("record")
_records = click.argument("records", nargs=-1, metavar="[RECORD]...")
_groups = click.option(
    "--group", "groups", multiple=True, metavar="KEY", help="Every record of this group of `review list`."
)
_settings = partial(click.option, "--set", "changes", multiple=True, metavar="FIELD=VALUE", callback=_changes)


def _chosen(archive: ReviewArchive, records: tuple[str, ...], keys: tuple[str, ...]) -> dict[str, str | None]:
    if not (records or keys):
        raise click.UsageError("Name a record, or a group of `review list` with --group.")
    groups = {group.key: group for group in archive.queue()} if keys else {}
    if unknown := [key for key in keys if key not in groups]:
        raise click.UsageError(f"Nothing waits in a group “{unknown[0]}”. The groups: {', '.join(groups) or 'none'}.")
    return dict.fromkeys([*records, *(item.id for key in keys for item in groups[key].records)])


@click.command()
@_records
@_groups
@decision
def approve(archive: ReviewArchive, records: tuple[str, ...], groups: tuple[str, ...]) -> Proposal:
    """Feed records as they stand, whatever their checks say. Either all are approved or none."""
    return Proposal(verb="approve", records=_chosen(archive, records, groups))


@click.command()
@_records
@_groups
@decision
def dismiss(archive: ReviewArchive, records: tuple[str, ...], groups: tuple[str, ...]) -> Proposal:
    """Set records aside, so that they feed, hold and replace nothing.

    To dismiss a follow-up or a marked copy leaves its event in force. To call the event off, settle it.
    """
    return Proposal(verb="dismiss", records=_chosen(archive, records, groups))


@click.command()
@_record
@_settings(
    required=True,
    help="As in ldt=17/03/2026, 'dividends[0].amount=0.75' or factors.positions=1.05. VALUE may be JSON. "
    "In a list, null removes the item.",
)
@click.option("--approve", "also_approve", is_flag=True, help="Feed the record even if some checks still fail.")
@arguments.parser_options
@decision
def correct(_: ReviewArchive, record: str, changes: dict[str, object], also_approve: bool) -> Proposal:
    """Change fields of a record, or give its event a method, and run its checks again."""
    return Proposal(verb="correct", records={record: None}, changes={record: changes}, also_approve=also_approve)


@click.command()
@_record
@click.argument("outcome", type=click.Choice(get_args(Outcome)))
@_settings(help="A new term of the event, as in ex_date=18/03/2026 or 'dividends[0].amount=0.75'.")
@click.option("--event", metavar="ID", help="Which of several events: its id, or its notice's number.")
@arguments.parser_options
@decision
def settle(_: ReviewArchive, record: str, outcome: Outcome, changes: dict[str, object], event: str | None) -> Proposal:
    """Say what a later notice or a marked copy means for an event.

    \b
    confirmed   It goes ahead on the terms that it has now, and is no longer conditional.
    changed     It takes the terms of --set, or else those that were read in the record.
    called_off  It is withdrawn.
    unrelated   It stands as it was.
    """
    return Proposal(verb="settle", records={record: None}, changes={record: changes}, outcome=outcome, event=event)
