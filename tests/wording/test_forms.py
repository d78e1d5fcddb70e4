"""Runs the examples that stand beside each rule in wording/forms. To try one file: `pytest tests/wording -k links`."""

import re
from functools import cache

import pytest
from support.rule_examples import Lazily, try_example, written_in
from support.samples import ROOT

from jse_notices.wording.notation import rules

RULES = list(rules().values())
FILES = sorted({rule.place.partition(":")[0] for rule in RULES})
each_file = pytest.mark.parametrize("file", FILES)
tried = cache(try_example)


def rules_in(file):
    return [rule for rule in RULES if rule.place.startswith(f"{file}:")]


def report(faults):
    if faults := list(faults):
        pytest.fail("\n".join(faults), pytrace=False)


@cache
def all_needs():
    return [tried(rule, text)[1] for rule in RULES for _, text in rule.examples]


@cache
def source_code():
    return "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "src").rglob("*.py"))


@each_file
def test_examples_fit_and_need_their_rule_and_counter_examples_do_not_fit(file):
    def faults(rule, has_to_fit, text):
        fits, needs = tried(rule, text)
        if fits != has_to_fit:
            yield f"{rule.places[text]}: this {'does not fit' if has_to_fit else 'fits'}: {text}"
        elif fits and rule not in needs:
            yield f"{rule.places[text]}: this fits without {rule.name}: {text}"

    report(fault for rule in rules_in(file) for example in rule.examples for fault in faults(rule, *example))


@each_file
def test_every_line_is_needed_by_an_example(file):
    needs = sorted(all_needs(), key=lambda found: isinstance(found, Lazily))
    report(
        f"{rule.places[line]}: no example needs this line of {rule.name}"
        for rule in rules_in(file)
        for line in rule.lines + rule.exceptions
        if not any(line in found for found in needs)
    )


@each_file
def test_every_rule_that_code_uses_has_an_example_and_a_counter_example(file):
    report(
        f"{rule.place}: {rule.name} needs a + line and a - line"
        for rule in rules_in(file)
        if rule.sort not in ("phrase", "term") and {has_to_fit for has_to_fit, _ in rule.examples} != {True, False}
    )


def test_every_phrase_and_search_is_used():
    used = {name for rule in RULES for name in written_in(rule, "name")} | set(re.findall(r"\w+", source_code()))
    report(
        f"{rule.place}: nothing uses {rule.name}"
        for rule in RULES
        if rule.sort in ("phrase", "search") and rule.name not in used
    )


def test_the_code_knows_every_fact_and_label():
    quoted = set(re.findall(r"""["']%?([a-z_]+)["']""", source_code()))
    # A follow-up's reader joins these prefixes to the name of a date or a dividend.
    known = quoted | {f"{prefix}_{name}" for prefix in ("new", "old", "stated") for name in quoted}
    report(
        f"{rule.place}: no code knows {name}"
        for rule in RULES
        for name in sorted(written_in(rule, "fact") | written_in(rule, "label"))
        if name.lstrip("%") not in known
    )
