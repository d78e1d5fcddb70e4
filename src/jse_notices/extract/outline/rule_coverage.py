"""Checks that each kind of contract has its rule, under its own heading, and that a rounding rule covers them all."""

from itertools import zip_longest

from jse_notices.extract.coverage.sentence_coverage import Clause
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.outline.sections import Section, flag_misplaced, section_at
from jse_notices.extract.prose.headings import Kinds
from jse_notices.extract.prose.stated_rules import ROUNDINGS, SCALED, StatedRule
from jse_notices.extract.statements import Statements
from jse_notices.model.event import Event
from jse_notices.model.findings import error
from jse_notices.model.rules import CONTRACT_KINDS, KIND_NAMES, ContractKind, rules_for
from jse_notices.model.text import Span
from jse_notices.model.tracing import is_factor_name

# These say how the new positions are entered, and not what they are.
_BOOKINGS = (*ROUNDINGS, "opens_at_zero")
_FOR_STRIKES = ("strike", "strikes_unchanged")


def binding_rules(statements: Statements) -> list[StatedRule]:
    """Returns the rules that say how something is done. "Positions are adjusted on the ex-date" does not."""
    # To gain a position is a rule only in an unbundling, since every notice creates additional contracts.
    may_gain = any(kind == "unbundling" for kind, _ in statements.subject_kinds + statements.body_kinds)
    rules = (rule for rule in statements.rules if may_gain or rule.does != "gains_positions")
    starts = [rule.span.start for rule in statements.rules] + [line.span.start for line in statements.calculations]
    last = max(starts, default=0)
    # "As follows" gives no rule where nothing follows.
    rules = (rule for rule in rules if not (rule.factor and rule.factor.pointer == "next" and rule.span.start == last))
    return [rule for rule in rules if rule.does not in SCALED or rule.factor or rule.is_hint or rule.does == "strike"]


def flag_unread_rules(rules: list[StatedRule], clauses: list[Clause], evidence_log: EvidenceLog) -> None:
    """Reports a sentence that the forms know as a rule, but from which none was read."""
    for clause in clauses:
        read = {rule.does for rule in rules if rule.span.overlaps(clause.span)}.difference(_BOOKINGS)
        if ("strike_rule" in clause.labels and "strike" not in read) or (
            "position_rule" in clause.labels and not read - {"strike"}
        ):
            evidence_log.flag(
                "missing_rule", "The rule in {} could not be read. Compare it with the record.", clause.span
            )


def flag_rules_under_other_headings(
    rules: list[StatedRule], sections: list[Section], evidence_log: EvidenceLog
) -> None:
    headed = _headed_kinds(sections)
    first_treatment = next((section.start for section in sections if section.type == "treatment"), 0)
    for span, rule in {rule.span: rule for rule in rules if _named(rule)}.items():
        named, section = _named(rule), section_at(span.start, sections)
        if named & (section.kinds | rule.heading) or span.start < first_treatment:
            continue
        # A word on options or CFDs may follow another section, as long as they have none of their own.
        if named <= headed or ("future" in named and section.kinds):
            flag_misplaced(span, section, evidence_log)


def flag_empty_sections(rules: list[StatedRule], sections: list[Section], evidence_log: EvidenceLog) -> None:
    treating = [(section_at(rule.span.start, sections), rule) for rule in rules if rule.does not in _BOOKINGS]
    ruled = {section.start for section, rule in treating if section.kinds & (_named(rule) or section.kinds)}
    for section, following in zip_longest(sections, sections[1:]):
        has_subheading = following and following.kinds and following.kinds <= section.kinds
        if section.heading and section.kinds and section.start not in ruled and not has_subheading:
            message = "The section {} gives no rule for those contracts. Find out how they are treated."
            evidence_log.flag("missing_rule", message, section.heading)


def flag_missing_rules(
    event: Event, path: str, rules: list[StatedRule], sections: list[Section], evidence_log: EvidenceLog
) -> None:
    """Reports each rule that the event lacks. CFDs may follow the futures, but options need rules of their own."""
    method = event.adjustment.method
    has_section = "option" in _headed_kinds(sections) and not any(rule.does == "no_options_open" for rule in rules)
    has_options = has_section or any(row.kind == "option" for row in event.contracts)
    treating = [
        rule
        for rule in rules
        if rule.does not in (*_BOOKINGS, *_FOR_STRIKES, "no_options_open")
        and not (rule.is_example and rule.does == "position")
    ]
    covered = {kind for rule in treating for kind in _covered(rule, rules)}
    # To say that one kind of contract is left alone suggests that the other is not.
    if method == "no_adjustment" and (named := {kind for rule in treating for kind in rule.named}):
        covered, has_options = named, True
    missing = []
    if (treating or method == "price_ratio") and "future" not in covered:
        missing.append("futures positions")
    if has_options and treating and "option" not in covered:
        missing.append("option positions")
    if has_options and not rules_for("option", event.adjustment.rules):
        missing.append("option strikes")
    # Contracts are only left over to allocate once positions have been rounded.
    allocates = any("allocation" in clause.labels for section in sections for clause in section.clauses)
    if method == "price_ratio" and allocates and not any(rule.does in _BOOKINGS for rule in rules):
        missing.append("making the additional contracts that it allocates")
    for what in missing:
        message = f"The notice gives no rule for {what}. Check that none of it is missing."
        evidence_log.findings.append(error("missing_rule", message, f"{path}.adjustment"))


def flag_partial_rounding(
    event: Event, rules: list[StatedRule], sections: list[Section], evidence_log: EvidenceLog
) -> None:
    """Reports a rounding rule that covers only some kinds of contract, since the record has one for all."""
    roundings = [rule for rule in rules if rule.does in ROUNDINGS]
    # The JSE states its usual rounding once, for futures. Any other rounding has to be given for each kind.
    scales_futures = any(rule.quantity != "1" for rule in rules_for("future", event.adjustment.rules))
    needed: set[ContractKind] = {"future"} if scales_futures else set()
    if event.adjustment.rounding != "nearest":
        needed |= _headed_kinds(sections).union(*map(_named, rules))
    left_out = needed.difference(*(_covered(rule, rules) for rule in roundings))
    if roundings and left_out:
        names = " and ".join(name for kind, name in KIND_NAMES.items() if kind in left_out)
        message = f"The rounding in {{}} is not given for {names}. Find out how those are rounded."
        evidence_log.flag("missing_rule", message, roundings[0].span)


def flag_options_factor_for_cfds(statements: Statements, sections: list[Section], evidence_log: EvidenceLog) -> None:
    for line in statements.calculations:
        if line.quantity == "options_factor" and (section := section_at(line.span.start, sections)).kinds == {"cfd"}:
            flag_misplaced(line.span, section, evidence_log)


def flag_fixed_factors(statements: Statements, sections: list[Section], evidence_log: EvidenceLog) -> None:
    """Reports a figure that is given as the factor itself, where the record would work one out from the close."""
    clauses = [clause for section in sections for clause in section.clauses]
    suppositions = [clause.span.start for clause in clauses if "supposes" in clause.labels]
    fixed = [clause.span for clause in clauses if "fixed_factor" in clause.labels]
    figures = [
        (line.span, any(step.expression for step in line.steps))
        for line in statements.calculations
        if line.result and any(name.start == line.start and is_factor_name(name.token) for name in line.names)
    ]
    figures += [
        (Span(label.start, figure.end), False)
        for label, figure in statements.labelled
        if label.kind.endswith("FACTOR") and figure.kind != "DATE"
    ]
    for span, is_calculated in figures:
        # A calculation may carry on from an earlier section's example. A bare figure shows no such tie.
        since = 0 if is_calculated else section_at(span.start, sections).start
        if not any(since <= start <= span.start for start in suppositions):
            fixed.append(span)
    for span in fixed[:1]:
        message = "{} gives the factor as a fixed figure, and not as an example. Check whether that figure applies."
        evidence_log.flag("factor_mismatch", message, span)


def _named(rule: StatedRule) -> Kinds:
    return rule.kinds if rule.does in _FOR_STRIKES else rule.named


def _covered(rule: StatedRule, rules: list[StatedRule]) -> Kinds:
    """Works out the kinds of contract that a rule applies to: those that it names, or else those of its heading.

    The first rule of a notice stands under "Futures" or under no such heading. Plain "positions" there are all
    positions, unless the notice also speaks of futures apart from options.
    """
    if rule.named or (rule.heading and "future" not in rule.heading):
        return rule.kinds
    sets_futures_apart = any("future" in other.named and "option" not in other.named for other in rules)
    return rule.heading | {"future"} if sets_futures_apart else frozenset(CONTRACT_KINDS)


def _headed_kinds(sections: list[Section]) -> set[ContractKind]:
    return {kind for section in sections for kind in section.kinds}
