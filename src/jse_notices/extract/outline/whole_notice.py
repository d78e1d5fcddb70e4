"""Runs the checks that need the whole notice, and fills in the scope, which depends on all of it."""

import re

from jse_notices.extract.coverage.sentence_coverage import Clause, Coverage
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.outline import rule_coverage
from jse_notices.extract.outline.sections import (
    find_sections,
    flag_misplaced_sentences,
    flag_sentences_in_standard_paragraph,
    flag_skipped_letters,
    kinds_in,
)
from jse_notices.extract.prose.stated_rules import StatedRule
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event

_APPROVERS = frozenset({"vote", "regulator"})


def check_whole_notice(
    events: list[Event], statements: Statements, coverage: Coverage, evidence_log: EvidenceLog
) -> None:
    clauses = coverage.clauses
    sections = find_sections(clauses, evidence_log)
    rules = rule_coverage.binding_rules(statements)
    flag_skipped_letters(sections, evidence_log)
    flag_misplaced_sentences(sections, evidence_log)
    flag_sentences_in_standard_paragraph(clauses, statements.sentences, evidence_log)
    rule_coverage.flag_rules_under_other_headings(rules, sections, evidence_log)
    _flag_second_condition(clauses, evidence_log)
    flag_future_approvals(clauses, statements, evidence_log)
    _flag_other_shares(events, clauses, statements, evidence_log)
    if len(events) == 1:
        _flag_second_exchange_rate(clauses, evidence_log)
    # A notice with no rule is held already, and a person gives one.
    if all(event.adjustment.method for event in events):
        rule_coverage.flag_unread_rules(rules, clauses, evidence_log)
        rule_coverage.flag_empty_sections(rules, sections, evidence_log)
        rule_coverage.flag_options_factor_for_cfds(statements, sections, evidence_log)
    if all(any(rule.uses("close") for rule in event.adjustment.rules) for event in events):
        rule_coverage.flag_fixed_factors(statements, sections, evidence_log)
    for index, event in enumerate(events):
        path, own = f"events[{index}]", _clauses_about(event, events, clauses, evidence_log.flat)
        _fill_scope(event, path, own, evidence_log)
        if event.adjustment.method:
            rule_coverage.flag_missing_rules(event, path, rules, sections, evidence_log)
            rule_coverage.flag_partial_rounding(event, rules, sections, evidence_log)
            _flag_cfds_left_out(event, own, rules, evidence_log)


def _flag_second_condition(clauses: list[Clause], evidence_log: EvidenceLog) -> None:
    awaited = _distinct(clauses, "awaits", evidence_log.flat)
    others = awaited[1:]
    # Beside a regulator's approval, a word on a vote is a condition of its own, and the other way round.
    if awaited and (approvers := _APPROVERS.intersection(awaited[0].labels)):
        others += [c for c in clauses if "condition" in c.labels and _APPROVERS.intersection(c.labels) - approvers]
    for clause in others[:1]:
        message = "{} is a second condition, and the record carries only the first. Check what the event awaits."
        evidence_log.flag("unclear_condition", message, clause.span)


def _flag_second_exchange_rate(clauses: list[Clause], evidence_log: EvidenceLog) -> None:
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


def _clauses_about(event: Event, events: list[Event], clauses: list[Clause], flat: str) -> list[Clause]:
    """Leaves out the clauses that name only another share of the same notice."""
    others = {other.underlying.code for other in events} - {event.underlying.code}
    if not others:
        return clauses
    words = (set(re.findall(r"\w+", flat[start:end].upper())) for (start, end), _ in clauses)
    return [c for c, said in zip(clauses, words, strict=True) if event.underlying.code in said or not others & said]


def _fill_scope(event: Event, path: str, clauses: list[Clause], evidence_log: EvidenceLog) -> None:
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


def _flag_other_shares(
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


def _flag_cfds_left_out(
    event: Event, clauses: list[Clause], rules: list[StatedRule], evidence_log: EvidenceLog
) -> None:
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
