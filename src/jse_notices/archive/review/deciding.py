"""Carries out a person's decision, whether it comes from the library, the command line or the desk."""

from datetime import date
from sqlite3 import Connection
from typing import NamedTuple

from jse_notices.archive.models import Wording
from jse_notices.archive.review import decisions, settling, wordings
from jse_notices.archive.review.decision_log import Reviewer
from jse_notices.archive.review.effects import Checkpoint, publish_decisions
from jse_notices.archive.review.views import Proposal
from jse_notices.archive.storage import lookup
from jse_notices.errors import InputError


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
            decisions.dismiss(sql, copy, reviewer)
    for identity, (copies, changes) in chosen.items():
        if proposal.verb == "approve":
            decisions.approve(sql, identity, reviewer)
        elif proposal.verb == "correct":
            decisions.correct(sql, copies, changes, reviewer, closures, proposal.also_approve)
        elif proposal.verb == "settle":
            settling.settle(sql, identity, proposal.outcome, changes, proposal.event, reviewer, closures)
    return list(chosen)
