"""Checks what a notice says of approvals and exchange rates, since the record has room for only one of each."""

from jse_notices.extract.coverage.sentence_coverage import Clause
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.statements import Statements

_APPROVERS = frozenset({"vote", "regulator"})


def flag_second_condition(clauses: list[Clause], evidence_log: EvidenceLog) -> None:
    awaited = _distinct(clauses, "awaits", evidence_log.flat)
    others = awaited[1:]
    # Beside a regulator's approval, a word on a vote is a condition of its own, and the other way round.
    if awaited and (approvers := _APPROVERS.intersection(awaited[0].labels)):
        others += [c for c in clauses if "condition" in c.labels and _APPROVERS.intersection(c.labels) - approvers]
    for clause in others[:1]:
        message = "{} is a second condition, and the record carries only the first. Check what the event awaits."
        evidence_log.flag("unclear_condition", message, clause.span)


def flag_second_exchange_rate(clauses: list[Clause], evidence_log: EvidenceLog) -> None:
    for clause in _distinct(clauses, "conversion", evidence_log.flat)[1:2]:
        message = "{} is a second rule for the exchange rate, and the record carries only the first. Check which holds."
        evidence_log.flag("unread_instruction", message, clause.span)


def _distinct(clauses: list[Clause], label: str, flat: str) -> list[Clause]:
    """Returns the clauses with this label, without those that repeat an earlier one word for word."""
    return sorted({flat[slice(*c.span)].lower(): c for c in reversed(clauses) if label in c.labels}.values())


def flag_future_approvals(clauses: list[Clause], statements: Statements, evidence_log: EvidenceLog) -> None:
    issued = statements.notice_date
    for clause in clauses:
        if "approved" not in clause.labels:
            continue
        dates = [term for term in statements.terms.of_kind("DATE") if term.span.overlaps(clause.span)]
        is_later = any(
            issued and term.date.day and term.date.day > issued for term in dates if term.start not in statements.taken
        )
        if is_later or "not_yet_held" in clause.labels:
            message = "{} speaks of an approval as given, but dates it after the notice. Check whether it is awaited."
            evidence_log.flag("unclear_condition", message, clause.span)
