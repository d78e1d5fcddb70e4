"""Settles in one step what a later notice means for an earlier event."""

from collections.abc import Mapping
from datetime import date
from sqlite3 import Connection
from typing import get_args

import regex
from pydantic import JsonValue

from jse_notices.archive import store
from jse_notices.archive.corrections import as_logged
from jse_notices.archive.models import Concern, Outcome
from jse_notices.archive.resolution.amendment import changes_in
from jse_notices.archive.review import Decider, conclude
from jse_notices.archive.standings import relations_of, standing_of
from jse_notices.archive.summary import Settlement, Summary, Target
from jse_notices.errors import InputError
from jse_notices.model.record import FollowUp, Record

_EVENT_PREFIX = regex.compile(r"^events\[\d+\]\.")


def settle(
    sql: Connection,
    wanted: str,
    outcome: Outcome,
    changes: Mapping[str, object],
    event: str | None,
    decider: Decider,
    closures: frozenset[date],
) -> Record:
    if outcome not in get_args(Outcome):
        raise InputError(f"“{outcome}” is no outcome. Give one of {', '.join(get_args(Outcome))}.")
    if changes and outcome in ("called_off", "unrelated"):
        raise InputError("New terms go only with the outcomes changed and confirmed.")
    identity = decider.choose(sql, wanted)[0]
    summary, concerns = store.load_summary(sql, identity), relations_of(sql, identity).concerns
    meant = _meant(identity, concerns, event, outcome)
    record = store.load_stored(sql, identity)
    terms = {_EVENT_PREFIX.sub("", path): value for path, value in as_logged(changes).items()}
    targets = []
    if outcome == "unrelated":
        _unlink(record, meant)
        is_other_action = any(own.type not in ("other", *(c.type for c in concerns)) for own in summary.events)
        _keep_or_clear(record, summary, decider, keep=summary.has_whole_events or is_other_action)
    elif outcome == "changed" and not terms and summary.has_whole_events:
        record.notice.replaces = meant[0].notice
        _keep_or_clear(record, summary, decider, keep=True)
    else:
        terms = _terms(sql, outcome, terms, record, meant[0])
        targets = list(map(_target, meant))
        _unlink(record, concerns)
        _keep_or_clear(record, summary, decider, keep=False)
        record.follow_up = (
            record.follow_up
            if record.follow_up and not changes and record.follow_up.outcome == outcome
            else FollowUp(outcome=outcome)
        )
    earlier = summary.settlement.unrelated if summary.settlement else []
    unrelated = (
        [*earlier, *map(_target, meant)] if outcome == "unrelated" else [_target(c) for c in concerns if c not in meant]
    )
    settlement = Settlement(outcome=outcome, targets=targets, changes=terms, unrelated=unrelated)
    decider.log(sql, decision="settled", record_id=identity, outcome=outcome, changes=terms)
    store.save_settlement(sql, identity, settlement, [*summary.closures, *closures])
    store.save_decided(sql, identity, record)
    settled = conclude(sql, identity)
    standing, reason = standing_of(sql, identity)
    if targets and standing == "held":
        raise InputError(f"Record {identity} cannot be settled so. {reason}")
    return settled


def _meant(identity: str, concerns: list[Concern], event: str | None, outcome: Outcome) -> list[Concern]:
    if not concerns:
        raise InputError(f"Record {identity} follows up no event in the archive. Settle the later notice.")
    meant = [concern for concern in concerns if event in (None, concern.event_id, concern.notice)]
    if not meant or (outcome != "unrelated" and len({concern.notice for concern in meant}) > 1):
        named = ", ".join(f"{concern.event_id} (notice {concern.notice})" for concern in concerns)
        raise InputError(f"Say with --event which event record {identity} is about: {named}.")
    return meant


def _target(concern: Concern) -> Target:
    return Target(concern.notice, concern.underlying, concern.type)


def _terms(
    sql: Connection, outcome: Outcome, given: dict[str, JsonValue], record: Record, concern: Concern
) -> dict[str, JsonValue]:
    says = record.follow_up
    if says and not given and outcome != "called_off":
        event = next(
            e
            for e in store.load_stored(sql, concern.record_id).events
            if (e.underlying.code, e.type) == (concern.underlying, concern.type)
        )
        given = changes_in(says, event)
    if outcome == "changed" and not given:
        raise InputError("No new terms were read in the notice. Give them, as in ex_date=2026-03-18.")
    return {**given, "conditional": False} if outcome == "confirmed" else given


def _unlink(record: Record, concerns: list[Concern]) -> None:
    """The settlement takes the place of a link that would end those notices."""
    notice, numbers = record.notice, {concern.notice for concern in concerns}
    notice.cites += [
        n for n in (notice.replaces, notice.withdraws, *notice.also_ends) if n in numbers and n not in notice.cites
    ]
    notice.replaces = None if notice.replaces in numbers else notice.replaces
    notice.withdraws = None if notice.withdraws in numbers else notice.withdraws
    notice.also_ends = [number for number in notice.also_ends if number not in numbers]


def _keep_or_clear(record: Record, summary: Summary, decider: Decider, keep: bool) -> None:
    """An event of its own still answers to its checks. Anything else that was read as an event only spoke of one."""
    if keep:
        record.findings = [finding for finding in record.findings if finding.code != "unnamed_predecessor"]
        record.status = "needs_review" if any(f.severity == "error" for f in record.findings) else "verified"
        record.review = decider.review("approved" if summary.decision == "approved" else "corrected")
        return
    record.events, record.status, record.review = [], "no_event", decider.review("approved")
    record.checks = [check for check in record.checks if not _EVENT_PREFIX.match(check.field or "")]
    record.findings = [
        finding
        for finding in record.findings
        if finding.severity != "error" and not (finding.field or "").startswith("events")
    ]
    record.evidence = {path: words for path, words in record.evidence.items() if not path.startswith("events")}
