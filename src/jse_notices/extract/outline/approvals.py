"""Checks what a notice says of approvals: the record carries one condition, and a past approval needs a past date."""

from jse_notices.extract.coverage.accounts import Clause
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.statements import Statements


def flag_second_condition(clauses: list[Clause], evidence_log: EvidenceLog) -> None:
    flat = evidence_log.flat
    by_words = {flat[c.span.start : c.span.end].lower(): c for c in reversed(clauses) if "awaits" in c.labels}
    awaited = sorted(by_words.values())
    others = awaited[1:]
    # Beside a regulator's approval, a word on a vote is a condition of its own.
    if awaited and "regulator" in awaited[0].labels and "vote" not in awaited[0].labels:
        others += [clause for clause in clauses if "condition" in clause.labels and "vote" in clause.labels]
    for clause in others[:1]:
        message = "{} is a second condition, and the record carries only the first. Check what the event awaits."
        evidence_log.flag("unclear_condition", message, clause.span)


def flag_future_approvals(clauses: list[Clause], statements: Statements, evidence_log: EvidenceLog) -> None:
    issued = statements.notice_date
    for clause in clauses:
        if "approved" not in clause.labels:
            continue
        dates = [term for term in statements.terms if term.kind == "DATE" and term.span.overlaps(clause.span)]
        is_later = any(
            issued and term.date.day and term.date.day > issued for term in dates if term.start not in statements.taken
        )
        if is_later or "not_yet_held" in clause.labels:
            message = "{} speaks of an approval as given, but dates it after the notice. Check whether it is awaited."
            evidence_log.flag("unclear_condition", message, clause.span)
