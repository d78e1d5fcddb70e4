"""Works out which factor a rule means by "this", "the same" or "the following" factor, and checks it.

Positions are multiplied by the position factor and strikes by its inverse, the options factor. A rule that points to
the other one of the two says the opposite of the record.
"""

import re

from jse_notices.extract.found import EvidenceLog, Found
from jse_notices.extract.outline.contract_rules import ContractRule, section_at
from jse_notices.extract.outline.sections import Section, flag_misplaced
from jse_notices.extract.statements import Statements
from jse_notices.model.text import Span

_POSITION, _OPTIONS = "position factor", "options factor"
# "Reduced by a factor" may multiply or divide, so it names neither.
_EITHER = "either"
_BY_QUANTITY = {"position_factor": _POSITION, "options_factor": _OPTIONS}
_BY_TERM = {"POSITION_FACTOR": _POSITION, "OPTIONS_FACTOR": _OPTIONS}
_REFERENCES = {"following_factor", "preceding_factor", "this_factor", "same_factor", "plain_factor"}
_COLON = re.compile(r" ?:")


def check_factor_references(
    rules: list[ContractRule], statements: Statements, evidence_log: EvidenceLog
) -> list[ContractRule]:
    """Reports each rule that points to the wrong factor. Returns those that point to the right one."""
    calculated = _calculated_factors(statements)
    named = calculated + [Found(_BY_TERM[term.kind], term.span) for term in statements.terms.of_kind(*_BY_TERM)]
    scalings = [rule for rule in rules if rule.type in ("position_rule", "strike_rule")]
    last_in_sentence = {rule.span: rule for rule in scalings}
    right = []
    for index, rule in enumerate(scalings):
        needed = _needed_factor(rule)
        if needed == _EITHER or _REFERENCES.isdisjoint(rule.labels):
            continue
        # In "by this factor:", the colon points ahead.
        has_colon = last_in_sentence[rule.span] is rule and _COLON.match(evidence_log.flat, rule.span.end)
        if "following_factor" in rule.labels or (has_colon and rule.labels & {"this_factor", "plain_factor"}):
            meant = next((factor for factor, span in calculated if span.end > rule.span.end), None)
        else:
            meant = _earlier_factor(rule, scalings[:index], named)
        if meant == needed:
            right.append(rule)
        elif meant != _EITHER:
            points_to = f"the {meant}" if meant else "no factor that the notice gives"
            message = f"{{}} points to {points_to}, where the {needed} is expected. Check which is meant."
            evidence_log.flag("factor_mismatch", message, rule.span)
    return right


def flag_options_factor_for_cfds(sections: list[Section], statements: Statements, evidence_log: EvidenceLog) -> None:
    for factor, span in _calculated_factors(statements):
        if factor == _OPTIONS and (section := section_at(span.start, sections)).kinds == {"cfds"}:
            flag_misplaced(span, section, evidence_log)


def _calculated_factors(statements: Statements) -> list[Found[str]]:
    lines = sorted(statements.calculations.steps + statements.calculations.formulas, key=lambda line: line.span)
    return [Found(_BY_QUANTITY[step.quantity], span) for step, span in lines if step.quantity in _BY_QUANTITY]


def _needed_factor(rule: ContractRule) -> str:
    if "reduces" in rule.labels:
        return _EITHER
    return _POSITION if (rule.type == "position_rule") != ("divides" in rule.labels) else _OPTIONS


def _earlier_factor(rule: ContractRule, earlier_rules: list[ContractRule], named: list[Found[str]]) -> str | None:
    """Finds the factor that was last named, calculated or applied before the rule."""
    earlier = [factor for factor in named if factor.span.start < rule.span.start]
    earlier += [Found(_needed_factor(other), other.span) for other in earlier_rules]
    earlier.sort(key=lambda factor: factor.span.end)
    if rule.labels & {"preceding_factor", "this_factor"}:
        in_sentence = (factor for factor, span in named if span.overlaps(rule.span))
        return earlier[-1].value if earlier else next(in_sentence, None)
    if in_section := [factor for factor, span in earlier if span.start >= rule.section.start]:
        return in_section[-1]
    # At the start of a section, "the same factor" or just "factor" is the one that other positions have had.
    return next(
        (_needed_factor(other) for other in reversed(earlier_rules) if other.type == "position_rule"), _POSITION
    )


def flag_fixed_factors(sections: list[Section], statements: Statements, evidence_log: EvidenceLog) -> None:
    """Reports a figure that is given as the factor itself, where the record would work one out from the close."""
    clauses = [clause for section in sections for clause in section.clauses]
    suppositions = [clause.span.start for clause in clauses if "supposes" in clause.labels]
    fixed = [clause.span for clause in clauses if "fixed_factor" in clause.labels]
    figures = [(span, step.expression) for step, span in statements.calculations.steps if step.quantity in _BY_QUANTITY]
    figures += [
        (Span(label.start, figure.end), None)
        for label, figure in statements.labelled
        if label.kind in (*_BY_TERM, "FACTOR") and figure.kind != "DATE"
    ]
    for span, calculation in figures:
        # A calculation may carry on from an earlier section's example. A bare figure shows no such tie.
        since = 0 if calculation else section_at(span.start, sections).start
        if not any(since <= start <= span.start for start in suppositions):
            fixed.append(span)
    for span in fixed[:1]:
        message = "{} gives the factor as a fixed figure, and not as an example. Check whether that figure applies."
        evidence_log.flag("factor_mismatch", message, span)
