"""Defines the `review` commands that decide on records: approve, correct, dismiss and settle."""

from functools import partial
from typing import get_args

import click

from jse_notices.archive.models import Case, Outcome
from jse_notices.archive.review.changes import describe_changes
from jse_notices.archive.review.typed_values import typed_value
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.deciding import Report, decision
from jse_notices.model.record import barring_finding, is_trusted
from jse_notices.write.cause_text import split_findings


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


def _chosen(archive: ReviewArchive, records: tuple[str, ...], keys: tuple[str, ...]) -> list[str]:
    if not (records or keys):
        raise click.UsageError("Name a record, or a group of `review list` with --group.")
    groups = {group.key: group for group in archive.queue()} if keys else {}
    if unknown := [key for key in keys if key not in groups]:
        raise click.UsageError(f"Nothing waits in a group “{unknown[0]}”. The groups: {', '.join(groups) or 'none'}.")
    return [*records, *(item.id for key in keys for item in groups[key].records)]


@click.command()
@_records
@_groups
@decision
def approve(archive: ReviewArchive, records: tuple[str, ...], groups: tuple[str, ...], by: str, reason: str) -> Report:
    """Feed records as they stand, whatever their checks say. Either all are approved or none."""
    chosen = _chosen(archive, records, groups)
    archive.approve_all(chosen, by=by, reason=reason)
    left = [line for record in chosen for line in _still_open(archive.case(record))]
    return Report(left, needs_person=bool(left))


@click.command()
@_records
@_groups
@decision
def dismiss(archive: ReviewArchive, records: tuple[str, ...], groups: tuple[str, ...], by: str, reason: str) -> Report:
    """Set records aside, so that they feed, hold and replace nothing.

    To dismiss a follow-up or a marked copy leaves its event in force. To call the event off, settle it.
    """
    chosen = _chosen(archive, records, groups)
    archive.dismiss_all(chosen, by=by, reason=reason)
    return Report([f"Records dismissed: {len(set(chosen))}."] if len(chosen) > 1 else [])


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
def correct(
    archive: ReviewArchive, record: str, changes: dict[str, object], also_approve: bool, by: str, reason: str
) -> Report:
    """Change fields of a record, or give its event a method, and run its checks again."""
    identity = archive.case(record).id
    corrected = archive.correct(record, changes, by=by, reason=reason, approve=also_approve)
    if left := _still_open(archive.case(identity)):
        return Report(left, needs_person=True)
    overruled = [f"- {finding.message}" for finding in corrected.findings if finding.severity == "error"]
    return Report(["The record is approved despite this:", *overruled] if overruled else [])


@click.command()
@_record
@click.argument("outcome", type=click.Choice(get_args(Outcome)))
@_settings(help="A new term of the event, as in ex_date=18/03/2026 or 'dividends[0].amount=0.75'.")
@click.option("--event", metavar="ID", help="Which of several events: its id, or its notice's number.")
@arguments.parser_options
@decision
def settle(
    archive: ReviewArchive,
    record: str,
    outcome: Outcome,
    changes: dict[str, object],
    event: str | None,
    by: str,
    reason: str,
) -> Report:
    """Say what a later notice or a marked copy means for an event.

    \b
    confirmed   It goes ahead on the terms that it has now, and is no longer conditional.
    changed     It takes the terms of --set, or else those that were read in the record.
    called_off  It is withdrawn.
    unrelated   It stands as it was.
    """
    archive.settle(record, outcome, changes, by=by, reason=reason, event=event)
    # A notice's number may have stood for its marked copy, and the log says which record that was.
    case = archive.case(archive.decisions()[-1].record_id or record)
    if left := _still_open(case):
        return Report(left, needs_person=True)
    unused = {path: value for path, value in case.new_terms.items() if path != "conditional"}
    if unused and outcome == "confirmed" and not changes:
        return Report([f"The record's own terms are not taken: {describe_changes(unused)}. `changed` takes them."])
    return Report([])


def _still_open(case: Case) -> list[str]:
    """Says why the record still needs a person, or is out of force, after a decision on it."""
    record, waiting = case.record, case.waiting
    name = f"Notice {record.notice.number}" if record.notice.number else f"Record {case.id}"
    if waiting and (waiting.held or waiting.concerns or is_trusted(record)):
        return [f"{name} still waits. {waiting.reason}"]
    if case.settled and not waiting:
        return []
    if barred := barring_finding(record):
        return [f"{name} is not in force. {barred.message}"]
    if is_trusted(record):
        return []
    errors = [record.cause.message] if record.cause else []
    errors += [finding.message for finding in split_findings(record)[1] if finding.severity == "error"]
    return [
        f"{name} is still held:",
        *(f"- {message}" for message in errors),
        "Correct it further, or approve it if its terms are now right.",
    ]
