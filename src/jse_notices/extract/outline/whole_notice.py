"""Runs the checks that need the whole notice, and fills in the two fields that depend on all of it."""

from jse_notices.extract.coverage.sentence_coverage import Coverage
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.outline import approvals, contract_scope, factor_references, rule_coverage
from jse_notices.extract.outline.contract_rules import ContractRule, find_rules
from jse_notices.extract.outline.sections import (
    find_sections,
    flag_misplaced_sentences,
    flag_sentences_in_standard_paragraph,
    flag_skipped_letters,
)
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event

_FROM_THE_CLOSE = ("price_ratio", "rights_ratio")


def check_whole_notice(
    events: list[Event], statements: Statements, coverage: Coverage, evidence_log: EvidenceLog
) -> None:
    clauses = coverage.clauses
    sections = find_sections(clauses, evidence_log)
    rules = find_rules(sections, statements, coverage.unknown)
    flag_skipped_letters(sections, evidence_log)
    flag_misplaced_sentences(sections, evidence_log)
    flag_sentences_in_standard_paragraph(clauses, statements.sentences, evidence_log)
    rule_coverage.flag_rules_under_other_headings(rules, sections, evidence_log)
    approvals.flag_second_condition(clauses, evidence_log)
    approvals.flag_future_approvals(clauses, statements, evidence_log)
    contract_scope.flag_other_shares(events, clauses, statements, evidence_log)
    if len(events) == 1:
        approvals.flag_second_exchange_rate(clauses, evidence_log)
    methods = [event.adjustment.method for event in events]
    resolved: list[ContractRule] = []
    # A notice with no method is held already, and a person gives the rule.
    if all(methods):
        rule_coverage.flag_empty_sections(rules, sections, evidence_log)
        factor_references.flag_options_factor_for_cfds(sections, statements, evidence_log)
        resolved = factor_references.check_factor_references(rules, statements, evidence_log)
    if all(method in _FROM_THE_CLOSE for method in methods):
        factor_references.flag_fixed_factors(sections, statements, evidence_log)
    for index, event in enumerate(events):
        path, own = f"events[{index}]", contract_scope.clauses_about(event, events, clauses, evidence_log.flat)
        contract_scope.fill_scope(event, path, own, evidence_log)
        if event.adjustment.method:
            _fill_strikes(event, path, rules, resolved, evidence_log)
            rule_coverage.flag_missing_rules(event, path, rules, sections, evidence_log)
            rule_coverage.flag_partial_rounding(event, rules, sections, evidence_log)
            contract_scope.flag_cfds_left_out(event, own, rules, evidence_log)


def _fill_strikes(
    event: Event, path: str, rules: list[ContractRule], resolved: list[ContractRule], evidence_log: EvidenceLog
) -> None:
    """Sets `adjusts_strikes` if the notice gives a rule for strikes. `resolved` rules point to the right factor."""
    # The forms for a dividend allow only the right rule. A share ratio's rule may have figures, which are read apart.
    sure = {"price_ratio": rules, "share_ratio": resolved}.get(event.adjustment.method or "", [])
    if rule := next((rule for rule in sure if rule.type == "strike_rule"), None):
        event.adjustment.adjusts_strikes = True
        evidence_log.spans[f"{path}.adjustment.adjusts_strikes"] = rule.span
