"""Checks that each kind of contract has its rule, under its own heading, and that a rounding rule covers them all."""

from itertools import zip_longest

from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.outline.contract_rules import ContractRule, covered_kinds
from jse_notices.extract.outline.sections import Section, flag_misplaced
from jse_notices.model.event import Event
from jse_notices.model.findings import error

_SCALING_METHODS = ("price_ratio", "share_ratio", "rights_ratio")
_NAMES = {"futures": "futures", "options": "options", "cfds": "CFDs"}


def flag_rules_under_other_headings(
    rules: list[ContractRule], sections: list[Section], evidence_log: EvidenceLog
) -> None:
    headed = _headed_kinds(sections)
    first_treatment = next((section.start for section in sections if section.type == "treatment"), 0)
    for rule in rules:
        named, section = rule.named_kinds, rule.section
        if not named or named & section.kinds or rule.span.start < first_treatment:
            continue
        # A word on options or CFDs may follow another section, as long as they have none of their own.
        if named <= headed or ("futures" in named and section.kinds):
            flag_misplaced(rule.span, section, evidence_log)


def flag_empty_sections(rules: list[ContractRule], sections: list[Section], evidence_log: EvidenceLog) -> None:
    ruled = {
        rule.section.start
        for rule in rules
        if rule.type != "booking" and rule.section.kinds & covered_kinds(rule, rules)
    }
    for section, following in zip_longest(sections, sections[1:]):
        has_subheading = following and following.kinds and following.kinds <= section.kinds
        if section.heading and section.kinds and section.start not in ruled and not has_subheading:
            message = "The section {} gives no rule for those contracts. Find out how they are treated."
            evidence_log.flag("missing_rule", message, section.heading)


def flag_missing_rules(
    event: Event, path: str, rules: list[ContractRule], sections: list[Section], evidence_log: EvidenceLog
) -> None:
    """Reports each rule that the event lacks. CFDs may follow the futures, but options need rules of their own."""
    method = event.adjustment.method
    has_options = "options" in _headed_kinds(sections) or any(row.kind == "option" for row in event.contracts)
    treating = [rule for rule in rules if rule.type in ("position_rule", "rule")]
    covered = {kind for rule in treating for kind in covered_kinds(rule, rules)}
    # To say that one kind of contract is left alone suggests that the other is not.
    if method == "no_adjustment" and (named := {kind for rule in treating for kind in rule.named_kinds}):
        covered, has_options = named, True
    missing = []
    if (treating or method == "price_ratio") and "futures" not in covered:
        missing.append("futures positions")
    if has_options and treating and "options" not in covered:
        missing.append("option positions")
    if has_options and method in _SCALING_METHODS and event.adjustment.adjusts_strikes is None:
        missing.append("option strikes")
    # Contracts are only left over to allocate once positions have been rounded.
    allocates = any("allocation" in clause.labels for section in sections for clause in section.clauses)
    if method == "price_ratio" and allocates and not any(rule.labels & {"booking", "rounding"} for rule in rules):
        missing.append("making the additional contracts that it allocates")
    for what in missing:
        message = f"The notice gives no rule for {what}. Check that none of it is missing."
        evidence_log.findings.append(error("missing_rule", message, f"{path}.adjustment"))


def flag_partial_rounding(
    event: Event, rules: list[ContractRule], sections: list[Section], evidence_log: EvidenceLog
) -> None:
    """Reports a rounding rule that covers only some kinds of contract, since the record has one for all."""
    roundings = [rule for rule in rules if "rounding" in rule.labels]
    # The JSE states its usual rounding once, for futures. Any other rounding has to be given for each kind.
    needed = {"futures"}
    if event.adjustment.rounding != "nearest":
        needed |= _headed_kinds(sections).union(*(rule.named_kinds for rule in rules))
    left_out = needed.difference(*(covered_kinds(rule, rules) for rule in roundings))
    if roundings and left_out:
        names = " and ".join(name for kind, name in _NAMES.items() if kind in left_out)
        message = f"The rounding in {{}} is not given for {names}. Find out how those are rounded."
        evidence_log.flag("missing_rule", message, roundings[0].span)


def _headed_kinds(sections: list[Section]) -> set[str]:
    return {kind for section in sections for kind in section.kinds}
