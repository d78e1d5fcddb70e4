"""Runs the examples and counter-examples that stand beside each rule in wording/forms."""

import pytest

from jse_notices.extract.follow_up import FOLLOW_UP_FACTS
from jse_notices.extract.term_patterns import find_hits, read_terms
from jse_notices.model.text import Span
from jse_notices.wording.fitting import fit
from jse_notices.wording.notation import rules, written
from jse_notices.wording.search import Search

RULES = rules().values()
ALL_FACTS = frozenset(fact for rule in RULES for line in rule.lines for fact in written(line, "fact"))


def fits(rule, text):
    if rule.sort == "form":
        of_later_notices = FOLLOW_UP_FACTS - {"special", "cash", "capital_reduction"}
        of_events = {fact for fact in ALL_FACTS if fact not in of_later_notices or fact in written_for_events()}
        facts = FOLLOW_UP_FACTS | {"subject", "body", "withdrawal"} if rule.file.startswith("follow_up") else of_events
        return fit(text, frozenset(facts)) is not None
    if rule.sort not in ("term", "pairing"):
        return Search(rule.name).fits(text)
    terms = read_terms(text, [Span(0, len(text))], None)
    if rule.sort == "term":
        return [term.kind for term in terms[:-1]] == [rule.name]
    return bool(find_hits(rule.name, 24, terms, set()))


def written_for_events():
    lines = (line for rule in RULES if not rule.file.startswith("follow_up") for line in rule.lines)
    return {fact for line in lines for fact in written(line, "fact")} - {"follow_up", "party"}


@pytest.mark.parametrize("rule", [rule for rule in RULES if rule.examples], ids=lambda rule: rule.name)
def test_examples_fit_and_counter_examples_do_not(rule):
    assert [(fits(rule, text), text) for _, text in rule.examples] == rule.examples


def test_every_rule_that_code_uses_has_an_example_of_each_sort():
    shown = [rule for rule in RULES if rule.sort not in ("phrase", "term")]
    assert [rule.name for rule in shown if {has_to_fit for has_to_fit, _ in rule.examples} != {True, False}] == []


def test_every_name_is_defined_and_every_phrase_is_used():
    used = {name for rule in RULES for line in rule.lines + rule.exceptions for name in written(line, "name")}
    assert used - set(rules()) == set()
    read_by_code = {"FILLER", "CLAUSE_WORD", "BEFORE_NAME", "NOT_A_CODE", "PLAIN_WORD"}
    assert {rule.name for rule in RULES if rule.sort == "phrase"} - used == read_by_code
