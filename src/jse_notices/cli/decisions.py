"""Defines the `review` commands that make a decision, and those that list the sentences to decide on."""

import functools
import sys
from collections import Counter
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any, get_args

import click

from jse_notices.archive.models import Case, Outcome, Wording
from jse_notices.archive.review.changes import describe_changes, typed_value
from jse_notices.archive.review.views import Effect, Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, counted, output_console, say, wants_table
from jse_notices.model.options import Options
from jse_notices.model.record import barring_finding, is_trusted
from jse_notices.write.cause_text import split_findings
from jse_notices.write.inert import one_line
from jse_notices.write.json_output import write_lines
from jse_notices.write.terminal import table_of

_ids = click.argument("ids", nargs=-1, required=True, metavar="ID...")


def decision(propose: Callable[..., Proposal]) -> arguments.Command:
    """Makes a command of a function that takes the open archive and returns a proposal."""

    @arguments.database
    @click.option("--by", required=True, metavar="NAME", help="Who decides.")
    @click.option("--reason", required=True, help="Why.")
    @click.option("--dry-run", is_flag=True, help="Say how each event would stand, and save nothing.")
    @functools.wraps(propose)
    def deciding(db: Path, by: str, reason: str, dry_run: bool, options: Options | None = None, **others: Any) -> int:
        with ReviewArchive(db, options=options) as archive:
            proposal = propose(archive, **others)
            effect = archive.decide(proposal, by=by, reason=reason, save=not dry_run)
        fed = {0: "nothing", 1: "1 entry"}.get(len(effect.entries), f"{len(effect.entries)} entries")
        say(f"Nothing is saved. It would feed {fed}." if dry_run else f"Saved. Fed {fed}.")
        warnings = (f"Warning: {warning}" for event in effect.events for warning in event.warnings)
        left = [line for case in effect.cases if proposal.verb != "dismiss" for line in _still_open(case)]
        for line in (*(f"- {event.text}" for event in effect.events), *warnings, *(left or _notes(proposal, effect))):
            say(line)
        return NEEDS_PERSON if left else ALL_WELL

    return deciding


def _notes(proposal: Proposal, effect: Effect) -> list[str]:
    """Says what a person should still know of a decision that has cleared its records."""
    names = ((w.label if w.kind == "picture" else f"“{w.text}”", w.notices) for w in effect.wordings)
    notes = [f"{name} is in {counted(notices, 'notice')}." for name, notices in names]
    match proposal.verb:
        case "accept" if effect.waiting:
            held = counted(len(effect.waiting), "record")
            notes.append(f"Still held for another reason: {held}. See `jse-notices review list`.")
        case "dismiss" if effect.cases[1:]:
            notes.append(f"Records dismissed: {len(effect.cases)}.")
        case "correct" if errors := [f for f in effect.cases[0].record.findings if f.severity == "error"]:
            notes += ["The record is approved despite this:", *(f"- {finding.message}" for finding in errors)]
        case "settle" if proposal.outcome == "confirmed" and not any(proposal.changes.values()):
            if unused := {path: value for path, value in effect.cases[0].new_terms.items() if path != "conditional"}:
                notes.append(f"The record's own terms are not taken: {describe_changes(unused)}. `changed` takes them.")
    return notes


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
