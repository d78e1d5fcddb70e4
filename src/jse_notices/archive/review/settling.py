"""Settles in one step what a later notice means for an earlier event."""

from collections.abc import Mapping
from datetime import date
from sqlite3 import Connection
from typing import get_args

import regex
from pydantic import JsonValue

from jse_notices.archive.models import Concern, Outcome
from jse_notices.archive.resolution.amendment import changes_in
from jse_notices.archive.review.corrections import as_logged, rechecked
from jse_notices.archive.review.decisions import Decider, conclude
from jse_notices.archive.storage import store
from jse_notices.archive.storage.resolution_store import relations_of, standing_of
from jse_notices.archive.summary import Settlement, Target, summarise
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
    concerns = relations_of(sql, identity).concerns
    meant = _meant(identity, concerns, event, outcome)
    before = store.load_summary(sql, identity)
    closures = closures.union(before.closures)
    # Second thoughts start again from the reading, of which the first settlement may have cleared much.
    record = store.load_stored(sql, identity, as_read=before.settlement is not None and not before.events)
    own = summarise(identity, record)
    terms = {_EVENT_PREFIX.sub("", path): value for path, value in as_logged(changes).items()}
    targets, unrelated = [], [concern for concern in concerns if concern not in meant]

    if outcome == "unrelated":
        _unlink(record, meant)
        unrelated = meant
        is_other_action = any(e.type not in ("other", *(concern.type for concern in concerns)) for e in own.events)
        record = (
            _with_events(record, decider, closures)
            if own.has_whole_events or is_other_action
            else _bare(record, decider)
        )
    elif outcome == "changed" and not terms and own.has_whole_events:
        record.notice.replaces = meant[0].notice
        record = _with_events(record, decider, closures)
    else:
        _unlink(record, concerns)
        terms, targets = _terms(sql, outcome, terms, record.follow_up, meant[0]), meant
        record = _bare(record, decider)
        record.follow_up = FollowUp(outcome=outcome)

    settlement = Settlement(outcome=outcome, targets=_named(targets), changes=terms, unrelated=_named(unrelated))
    if before.settlement:
        settlement.unrelated += [target for target in before.settlement.unrelated if target not in _named(meant)]
    decider.log(sql, decision="settled", record_id=identity, outcome=outcome, changes=terms)
    store.save_settlement(sql, identity, settlement, closures)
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


def _named(concerns: list[Concern]) -> list[Target]:
    return [Target(concern.notice, concern.underlying, concern.type) for concern in concerns]


def _terms(
    sql: Connection, outcome: Outcome, given: dict[str, JsonValue], says: FollowUp | None, concern: Concern
) -> dict[str, JsonValue]:
    if says and not given and outcome != "called_off":
        events = store.load_stored(sql, concern.record_id).events
        given = changes_in(
            says, next(e for e in events if (e.underlying.code, e.type) == (concern.underlying, concern.type))
        )
    if outcome == "changed" and not given:
        raise InputError("No new terms were read in the notice. Give them, as in ex_date=2026-03-18.")
    return {**given, "conditional": False} if outcome == "confirmed" else given


def _unlink(record: Record, concerns: list[Concern]) -> None:
    """The settlement takes the place of a link that would end those notices."""
    notice, numbers = record.notice, {concern.notice for concern in concerns}
    linked = numbers.intersection((notice.replaces, notice.withdraws, *notice.also_ends))
    notice.cites += sorted(linked.difference(notice.cites))
    notice.replaces = None if notice.replaces in linked else notice.replaces
    notice.withdraws = None if notice.withdraws in linked else notice.withdraws
    notice.also_ends = [number for number in notice.also_ends if number not in linked]


def _with_events(record: Record, decider: Decider, closures: frozenset[date]) -> Record:
    """An event of its own still answers to its checks, unless it was approved."""
    record.findings = [finding for finding in record.findings if finding.code != "unnamed_predecessor"]
    record.review = decider.review(
        "approved" if record.review and record.review.decision == "approved" else "corrected"
    )
    return rechecked(record, closures)


def _bare(record: Record, decider: Decider) -> Record:
    """What was read as its own event only spoke of the earlier one."""
    return Record(
        status="no_event",
        source=record.source,
        notice=record.notice,
        follow_up=record.follow_up,
        evidence={path: words for path, words in record.evidence.items() if path.startswith("notice")},
        review=decider.review("approved"),
    )
