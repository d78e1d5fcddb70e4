"""Gives every command that makes a decision its common flags, and prints what the decision does."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from jse_notices.archive.models import Case
from jse_notices.archive.review.changes import describe_changes
from jse_notices.archive.review.views import Effect, Proposal
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.cli import arguments
from jse_notices.cli.console import ALL_WELL, NEEDS_PERSON, counted, say
from jse_notices.model.options import Options
from jse_notices.model.record import barring_finding, is_trusted
from jse_notices.write.cause_text import split_findings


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
