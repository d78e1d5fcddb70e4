"""Carries out a person's decision, whether it comes from the library, the command line or the desk."""

from collections.abc import Mapping
from datetime import date
from sqlite3 import Connection
from typing import NamedTuple

from pydantic import JsonValue

from jse_notices.archive.models import Wording
from jse_notices.archive.review import settling, wordings
from jse_notices.archive.review.changes import record_changes
from jse_notices.archive.review.corrections import rechecked, with_changes
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.review.effects import Checkpoint, publish_decisions
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.storage import lookup, store
from jse_notices.archive.storage.resolution_store import relations_of
from jse_notices.archive.summary import missing_fields
from jse_notices.check.rule import rule_faults
from jse_notices.errors import InputError
from jse_notices.model.findings import Finding
from jse_notices.model.methods import method_fits
from jse_notices.model.parsed import CARRIER_FIELD, COVER_NOTE_FIELD
from jse_notices.model.record import Record, Verdict, is_trusted
from jse_notices.model.terms import field_label

_METHODS_OF_A_PERSON = ("stated_factors", "rights_ratio", "formula")
# These say that part of the treatment was not understood. A person who gives the method has read the treatment.
_ANSWERED_BY_A_METHOD = (
    "unknown_wording",
    "unread_instruction",
    "unread_calculation",
    "unexplained_figure",
    "missing_rule",
    "factor_mismatch",
    "unusual_rule",
)


class Decided(NamedTuple):
    """The ids of the records that a proposal turned out to name, or else its wordings."""

    records: list[str]
    wordings: list[Wording]


def decide(sql: Connection, proposal: Proposal, reviewer: Reviewer, closures: frozenset[date]) -> Decided:
    """Checks, stores and logs a decision, and then brings the feed up to date. The caller holds the transaction."""
    checkpoint = Checkpoint.now(sql)
    if proposal.verb in ("accept", "revoke"):
        change = wordings.accept if proposal.verb == "accept" else wordings.revoke
        decided = Decided([], [change(sql, identity, reviewer) for identity in dict.fromkeys(proposal.wordings)])
    else:
        decided = Decided(_decide_records(sql, proposal, reviewer, closures), [])
    if not any(decided):
        raise InputError("Nothing is chosen. Choose at least one.")
    publish_decisions(sql, checkpoint)
    for identity in decided.records if proposal.verb == "settle" else ():
        settling.require_settled(sql, identity)
    return decided


def _decide_records(sql: Connection, proposal: Proposal, reviewer: Reviewer, closures: frozenset[date]) -> list[str]:
    # All are looked up first, since deciding on one can change another's version, or what its number stands for.
    find = lookup.records_to_settle if proposal.verb == "settle" else lookup.records_to_decide
    named = {wanted: find(sql, wanted, version) for wanted, version in proposal.records.items()}
    chosen = {copies[0]: (copies, proposal.changes.get(wanted, {})) for wanted, copies in named.items()}
    if proposal.verb == "dismiss":
        for copy in dict.fromkeys(copy for copies in named.values() for copy in copies):
            dismiss(sql, copy, reviewer)
    for identity, (copies, changes) in chosen.items():
        if proposal.verb == "approve":
            approve(sql, identity, reviewer)
        elif proposal.verb == "correct":
            correct(sql, copies, changes, reviewer, closures, proposal.also_approve)
        elif proposal.verb == "settle":
            settling.settle(sql, identity, proposal.outcome, changes, proposal.event, reviewer, closures)
    return list(chosen)


def approve(sql: Connection, identity: str, reviewer: Reviewer) -> None:
    """Makes the record count as it stands, whatever its checks say."""
    record = store.load_stored(sql, identity)
    can_be_settled = bool(relations_of(sql, identity).concerns)
    _require_usable(identity, record, f"{'Settle it' if can_be_settled else 'Correct it first'}, or dismiss it")
    _save(sql, identity, record, "approved", reviewer)


def correct(
    sql: Connection,
    identities: list[str],
    changes: Mapping[str, object],
    reviewer: Reviewer,
    closures: frozenset[date],
    also_approve: bool,
) -> None:
    """Corrects the first of a notice's like copies, and dismisses the others, which have the same fault."""
    if not changes:
        raise InputError("A correction needs a change, such as ldt=2026-03-17.")
    identity, *copies = identities
    before = store.load_stored(sql, identity)
    by_path = record_changes(changes, before)
    record = rechecked(with_changes(before, by_path), closures)
    gives_method = _gives_method(record, by_path)
    if gives_method or also_approve:
        _require_usable(identity, record, "Give that too")
    is_approved = also_approve or (gives_method and _is_answered_by_method(before, store.with_acceptances(sql, record)))
    _save(sql, identity, record, "approved" if is_approved else "corrected", reviewer, by_path)
    for copy in copies:
        dismiss(sql, copy, reviewer)


def dismiss(sql: Connection, identity: str, reviewer: Reviewer) -> None:
    """Sets the record aside, so that it feeds, holds and replaces nothing."""
    _save(sql, identity, store.load_stored(sql, identity), "dismissed", reviewer)


def _save(
    sql: Connection,
    identity: str,
    record: Record,
    verdict: Verdict,
    reviewer: Reviewer,
    changes: Mapping[str, JsonValue] | None = None,
) -> None:
    if store.load_summary(sql, identity).copy_settlement:
        store.save_settlement(sql, identity, None, ())
    record.review = reviewer.review(verdict)
    store.save_decided(sql, identity, record)
    reviewer.log(sql, decision=verdict, record_id=identity, changes=changes or {})


def _gives_method(record: Record, changes: Mapping[str, JsonValue]) -> bool:
    return any(
        path.startswith(
            f"events[{index}].adjustment" + ("" if event.adjustment.method in _METHODS_OF_A_PERSON else ".rules")
        )
        for index, event in enumerate(record.events)
        for path in changes
    )


def _is_answered_by_method(before: Record, record: Record) -> bool:
    """Tells whether errors remain, but only those that the method answers or that a person had already approved."""
    errors = [finding for finding in record.findings if finding.severity == "error"]
    approved = {(f.code, f.field, f.stated) for f in before.findings} if is_trusted(before) else set()
    # With a second event in the notice, an unknown sentence may be about that one.
    covers_all = not record.events[1:] or all(e.adjustment.method in _METHODS_OF_A_PERSON for e in record.events)
    return bool(errors) and all(
        (error.code, error.field, error.stated) in approved or (covers_all and _is_about_treatment(error))
        for error in errors
    )


def _is_about_treatment(error: Finding) -> bool:
    is_in_cover_note = (error.field or "").startswith((CARRIER_FIELD, COVER_NOTE_FIELD))
    return error.code in _ANSWERED_BY_A_METHOD and not (is_in_cover_note or error.wording_group)


def _require_usable(identity: str, record: Record, way_out: str) -> None:
    """Refuses a record that a consumer could not use. A person can vouch for a doubted term, but not an absent one."""
    name = f"Notice {record.notice.number}" if record.notice.number else f"Record {identity} ({record.source.path})"
    if missing := missing_fields(record):
        raise InputError(f"{name} lacks the {', the '.join(map(field_label, missing))}. {way_out}.")
    for event in record.events:
        if fault := next(rule_faults(event), None):
            raise InputError(f"{name} cannot be fed so. {fault.message}")
        if (method := event.adjustment.method) and not method_fits(method, event.type):
            raise InputError(f"{name} cannot be fed so. The method {method} does not fit its type of event.")
    if len({event.id for event in record.events}) < len(record.events):
        raise InputError(f"{name} gives one event twice. Correct it first.")
