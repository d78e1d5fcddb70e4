"""Records what a person says that a follow-up, a rival or a marked copy means for an event."""

from collections.abc import Mapping
from datetime import date
from sqlite3 import Connection
from typing import get_args

from pydantic import JsonValue

from jse_notices.archive.models import Concern, Outcome
from jse_notices.archive.resolution.amendment import changes_in
from jse_notices.archive.resolution.event_state import Relations
from jse_notices.archive.review.changes import event_changes
from jse_notices.archive.review.corrections import rechecked
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.storage import lookup, resolution_store, store
from jse_notices.archive.summary import EventReference, Settlement, summarise
from jse_notices.errors import InputError
from jse_notices.model.event import Event
from jse_notices.model.record import FollowUp, Record, is_trusted

_TERMS_OF_A_COPY = {"ldt", "ex_date", "close_out_date", "dividends", "ratio", "price"}


def settle(
    sql: Connection,
    identity: str,
    outcome: Outcome,
    changes: Mapping[str, object],
    event: str | None,
    reviewer: Reviewer,
    closures: frozenset[date],
) -> None:
    """Stores the settlement. The caller publishes afterwards, and then calls `require_settled`."""
    if changes and outcome in ("called_off", "unrelated"):
        raise InputError("New terms go only with the outcomes changed and confirmed.")
    relations = resolution_store.relations_if_counted(sql, identity)
    concerns, is_copy = relations.concerns, relations.kind == "marked_copy"
    meant = _meant(concerns, event, outcome)
    if outcome not in possible_outcomes(sql, relations):
        raise InputError(
            f"The archive has no sound copy of notice {meant[0].notice}, so this one can only call the event off. "
            "To feed the event, approve or correct this copy."
        )
    before, record = store.load_summary(sql, identity), unsettled_record(sql, identity)
    closures, own = closures.union(before.closures), summarise(identity, record)
    terms = event_changes(changes, meant[0].ex_date)
    replaces = outcome == "changed" and not terms and own.has_whole_events and not is_copy
    targets = [] if replaces or outcome == "unrelated" else meant
    unrelated = meant if outcome == "unrelated" else [concern for concern in concerns if concern not in meant]
    if targets:
        terms = _terms(outcome, terms, new_terms(sql, record, meant[0]))

    if is_copy:
        record.review = reviewer.review("corrected")
    elif replaces:
        record.notice.replaces = meant[0].notice
        record = _with_own_events(record, reviewer, closures)
    elif outcome != "unrelated":
        _unlink(record, concerns)
        record = _without_events(record, reviewer)
        record.follow_up = FollowUp(outcome=outcome)
    else:
        _unlink(record, meant)
        is_other_action = any(e.type not in ("other", *(concern.type for concern in concerns)) for e in own.events)
        keeps_events = own.has_whole_events or is_other_action
        record = _with_own_events(record, reviewer, closures) if keeps_events else _without_events(record, reviewer)

    settlement = Settlement(outcome=outcome, targets=_named(targets), changes=terms, unrelated=_named(unrelated))
    if is_copy:
        settlement.is_of_copy, settlement.follows = True, lookup.last_notice_about(sql, meant[0].notice)
    elif before.settlement:
        settlement.unrelated += [other for other in before.settlement.unrelated if other not in _named(meant)]
    store.save_settlement(sql, identity, settlement, closures)
    store.save_decided(sql, identity, record)
    reviewer.log(sql, decision="settled", record_id=identity, outcome=outcome, changes=terms)


def require_settled(sql: Connection, identity: str) -> None:
    """Raises InputError where the new terms could not be applied, which rolls the settlement back."""
    summary = store.load_summary(sql, identity)
    settlement = summary.settlement or summary.copy_settlement
    standing, reason = resolution_store.standing_of(sql, identity)
    if settlement and settlement.targets and standing in ("held", "waiting"):
        raise InputError(reason)


def possible_outcomes(sql: Connection, relations: Relations) -> list[Outcome]:
    """Returns the outcomes as which a record with these relations can be settled."""
    if not relations.concerns:
        return []
    if relations.kind == "marked_copy" and not is_trusted(store.load_record(sql, relations.concerns[0].record_id)):
        return ["called_off"]
    return list(get_args(Outcome))


def unsettled_record(sql: Connection, identity: str) -> Record:
    """Returns the record to settle. Where an earlier settlement cleared what was read, this is the reading again."""
    summary = store.load_summary(sql, identity)
    return store.load_stored(sql, identity, as_read=summary.settlement is not None and not summary.events)


def new_terms(sql: Connection, record: Record, concern: Concern) -> dict[str, JsonValue]:
    """Returns the terms that a record gives for an event, where they differ from the event's own."""
    printed = _event_for(store.load_stored(sql, concern.record_id), concern)
    if printed and record.follow_up:
        return changes_in(record.follow_up, printed)
    own = _event_for(record, concern)
    if printed is None or own is None:
        return {}
    old, new = (event.model_dump(mode="json", include=_TERMS_OF_A_COPY) for event in (printed, own))
    is_whole = summarise("", record).has_whole_events
    return {name: value for name, value in new.items() if is_whole and value and value != old[name]}


def _event_for(record: Record, concern: Concern) -> Event | None:
    return next((e for e in record.events if (e.underlying.code, e.type) == (concern.underlying, concern.type)), None)


def _meant(concerns: list[Concern], event: str | None, outcome: Outcome) -> list[Concern]:
    if not concerns:
        raise InputError("This record follows up no event in the archive. Settle the later notice or the marked copy.")
    meant = [concern for concern in concerns if event in (None, concern.event_id, concern.notice)]
    if not meant or (outcome != "unrelated" and len({concern.notice for concern in meant}) > 1):
        named = ", ".join(f"{concern.event_id} (notice {concern.notice})" for concern in concerns)
        raise InputError(f"Say with --event which event this record is about: {named}.")
    return meant


def _named(concerns: list[Concern]) -> list[EventReference]:
    return [EventReference(concern.notice, concern.underlying, concern.type) for concern in concerns]


def _terms(outcome: Outcome, given: dict[str, JsonValue], read: dict[str, JsonValue]) -> dict[str, JsonValue]:
    """Returns the changes to make. Only `changed` ever takes the terms that were read."""
    if outcome == "changed" and not (given or read):
        raise InputError("No new terms were read in the notice. Give them, as in ex_date=2026-03-18.")
    if outcome == "confirmed":
        return {**given, "conditional": False}
    return given or read if outcome == "changed" else {}


def _unlink(record: Record, concerns: list[Concern]) -> None:
    """Turns a link that would end those notices into a mere citation, since the settlement takes its place."""
    notice, numbers = record.notice, {concern.notice for concern in concerns}
    linked = numbers.intersection((notice.replaces, notice.withdraws, *notice.also_ends))
    notice.cites += sorted(linked.difference(notice.cites))
    notice.replaces = None if notice.replaces in linked else notice.replaces
    notice.withdraws = None if notice.withdraws in linked else notice.withdraws
    notice.also_ends = [number for number in notice.also_ends if number not in linked]


def _with_own_events(record: Record, reviewer: Reviewer, closures: frozenset[date]) -> Record:
    """Keeps the record's own events. They must still pass their checks, unless a person has approved them."""
    record.findings = [finding for finding in record.findings if finding.code != "unnamed_predecessor"]
    was_approved = record.review and record.review.decision == "approved"
    record.review = reviewer.review("approved" if was_approved else "corrected")
    return rechecked(record, closures)


def _without_events(record: Record, reviewer: Reviewer) -> Record:
    """Drops what was read as the record's own event, since those words only spoke of the earlier one."""
    return Record(
        status="no_event",
        source=record.source,
        notice=record.notice,
        follow_up=record.follow_up,
        evidence={path: words for path, words in record.evidence.items() if path.startswith("notice")},
        review=reviewer.review("approved"),
    )
