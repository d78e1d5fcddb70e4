"""Lists the rules that a notice gives for contracts, each with its section and the kinds of contract that it covers."""

from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from jse_notices.extract.outline.sections import CONTRACT_KINDS, Section
from jse_notices.extract.statements import Statements
from jse_notices.model.text import Span

# `rule` is for the methods that scale nothing, such as a close-out. `booking` is for rounding and opening values.
_RULE_TYPES = ("position_rule", "strike_rule", "rule", "booking")


class ContractRule(NamedTuple):
    """One thing that a sentence says is done to contracts. `type` is one of `_RULE_TYPES`."""

    type: str
    labels: frozenset[str]
    span: Span
    section: Section

    @property
    def named_kinds(self) -> frozenset[str]:
        """Returns the kinds that its own words name. Only options have strikes."""
        if "every_kind" in self.labels:
            return CONTRACT_KINDS
        return frozenset({"options"}) if self.type == "strike_rule" else CONTRACT_KINDS & self.labels


def find_rules(sections: list[Section], statements: Statements, unknown: list[Span]) -> list[ContractRule]:
    """Returns the rules in text order."""
    rules = [
        ContractRule(kind, labels, clause.span, section)
        for section in sections
        for clause in section.clauses
        for kind, labels in _rules_in(clause.labels)
    ]
    # A printed new strike shows the rule for strikes, even where no sentence states it.
    others = [("strike_rule", span) for step, span in statements.calculations.steps if step.quantity == "new_strike"]
    # A sentence that fits no form holds the notice by itself. Once a person accepts it, the rule in it counts.
    others += [
        ("position_rule" if scaling.target == "positions" else "strike_rule", scaling.span)
        for scaling in statements.scalings
        if any(map(scaling.span.overlaps, unknown))
    ]
    rules += [ContractRule(kind, frozenset(), span, section_at(span.start, sections)) for kind, span in others]
    return sorted(rules, key=lambda rule: rule.span.start)


@lru_cache(maxsize=256)
def _rules_in(labels: tuple[str, ...]) -> list[tuple[str, frozenset[str]]]:
    """Splits a clause's labels into its rules. Each has its type, and the labels from there up to the next type."""
    starts = [index for index, label in enumerate(labels) if label in _RULE_TYPES]
    return [(labels[start], frozenset(labels[start:end])) for start, end in pairwise([*starts, len(labels)])]


def section_at(offset: int, sections: list[Section]) -> Section:
    return next(section for section in reversed(sections) if section.start <= offset)


def covered_kinds(rule: ContractRule, rules: list[ContractRule]) -> frozenset[str]:
    """Works out the kinds of contract that a rule applies to: those that it names, or else those of its heading.

    The first rule of a notice stands under "Futures" or under no such heading. Plain "positions" there are all
    positions, unless the notice also speaks of futures apart from options.
    """
    if rule.named_kinds:
        return rule.named_kinds
    if rule.section.kinds and "futures" not in rule.section.kinds:
        return rule.section.kinds
    sets_futures_apart = any("futures" in other.named_kinds and "options" not in other.named_kinds for other in rules)
    return rule.section.kinds | {"futures"} if sets_futures_apart else CONTRACT_KINDS
