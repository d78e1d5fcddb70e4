"""Runs the checks that need the whole notice, and fills in the scope, which depends on all of it."""

from jse_notices.extract.coverage.sentence_coverage import Coverage
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.outline import approvals, contract_scope, rule_coverage
from jse_notices.extract.outline.sections import (
    find_sections,
    flag_misplaced_sentences,
    flag_sentences_in_standard_paragraph,
    flag_skipped_letters,
)
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event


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
    approvals.flag_second_condition(clauses, evidence_log)
    approvals.flag_future_approvals(clauses, statements, evidence_log)
    contract_scope.flag_other_shares(events, clauses, statements, evidence_log)
    if len(events) == 1:
        approvals.flag_second_exchange_rate(clauses, evidence_log)
    # A notice with no rule is held already, and a person gives one.
    if all(event.adjustment.method for event in events):
        rule_coverage.flag_unread_rules(rules, clauses, evidence_log)
        rule_coverage.flag_empty_sections(rules, sections, evidence_log)
        rule_coverage.flag_options_factor_for_cfds(statements, sections, evidence_log)
    if all(any(rule.uses("close") for rule in event.adjustment.rules) for event in events):
        rule_coverage.flag_fixed_factors(statements, sections, evidence_log)
    for index, event in enumerate(events):
        path, own = f"events[{index}]", contract_scope.clauses_about(event, events, clauses, evidence_log.flat)
        contract_scope.fill_scope(event, path, own, evidence_log)
        if event.adjustment.method:
            rule_coverage.flag_missing_rules(event, path, rules, sections, evidence_log)
            rule_coverage.flag_partial_rounding(event, rules, sections, evidence_log)
            contract_scope.flag_cfds_left_out(event, own, rules, evidence_log)
