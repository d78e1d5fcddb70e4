"""Reads whether an event touches all contracts on its share or only the listed ones."""

import re

from jse_notices.extract.coverage.sentence_coverage import Clause
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.outline.sections import kinds_in
from jse_notices.extract.prose.stated_rules import StatedRule
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event


def clauses_about(event: Event, events: list[Event], clauses: list[Clause], flat: str) -> list[Clause]:
    """Leaves out the clauses that name only another share of the same notice."""
    others = {other.underlying.code for other in events} - {event.underlying.code}
    if not others:
        return clauses
    words = (set(re.findall(r"\w+", flat[start:end].upper())) for (start, end), _ in clauses)
    return [c for c, said in zip(clauses, words, strict=True) if event.underlying.code in said or not others & said]


def fill_scope(event: Event, path: str, clauses: list[Clause], evidence_log: EvidenceLog) -> None:
    """Sets the scope to `listed` where the notice closes its list, and no sentence says "all contracts"."""
    listed = [clause for clause in clauses if "listed_contracts" in clause.labels]
    every = [clause for clause in clauses if "all_contracts" in clause.labels and clause not in listed]
    if every:
        evidence_log.spans[f"{path}.scope"] = every[0].span
    elif listed and event.contracts:
        event.scope = "listed"
        evidence_log.spans[f"{path}.scope"] = listed[0].span
    elif listed and not any(finding.code == "missing_contract_list" for finding in evidence_log.findings):
        evidence_log.flag("missing_contract_list", "The notice speaks of a list, {}, and shows none.", listed[0].span)


def flag_other_shares(
    events: list[Event], clauses: list[Clause], statements: Statements, evidence_log: EvidenceLog
) -> None:
    """Reports a further company that is named in full. A form would take it for the event's own."""
    own = {share.code for event in events for share in (event.underlying, event.new_underlying) if share}
    for code, span in statements.codes.shares:
        # A code that has become one of the event's mentions is compared by the checks.
        if code in own or span in evidence_log.spans.values():
            continue
        if any(span.overlaps(clause.span) for clause in clauses):
            message = "The notice also names the share {}, and no event was read for it. Check whether it is adjusted."
            evidence_log.flag("underlying_mismatch", message, span)


def flag_cfds_left_out(event: Event, clauses: list[Clause], rules: list[StatedRule], evidence_log: EvidenceLog) -> None:
    """Reports listed CFDs that have no rule, where the notice says that it adjusts "futures and options"."""
    has_own_rule = any("cfd" in rule.named | rule.heading for rule in rules)
    if has_own_rule or not any(contract.kind == "cfd" for contract in event.contracts):
        return
    statements = [clause for clause in clauses if "all_contracts" in clause.labels]
    statements = statements or [clause for clause in clauses if "timing" in clause.labels]
    for clause in statements:
        if kinds_in(clause) and "cfd" not in kinds_in(clause):
            evidence_log.flag(
                "missing_rule", "CFDs are listed, but {} leaves them out, and they have no rule.", clause.span
            )
