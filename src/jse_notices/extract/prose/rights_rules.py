"""Reads the sentences that say what a rights offer's factor is applied to, such as "strikes are divided by the CSM"."""

from bisect import bisect_left
from collections.abc import Iterator
from typing import Literal, NamedTuple

from jse_notices.extract.arithmetic.quantity_names import Words
from jse_notices.extract.terms import STOP
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

Target = Literal["positions", "contract_size", "strikes"]
Verb = Literal["multiply", "divide", "increase", "decrease", "adjust"]

_TARGETS: dict[Target, str] = {
    "positions": "SCALED_POSITIONS",
    "contract_size": "SCALED_SIZE",
    "strikes": "SCALED_STRIKES",
}
_VERBS: dict[str, Verb] = {
    "MULTIPLY": "multiply",
    "DIVIDE": "divide",
    "increase": "increase",
    "increased": "increase",
    "decrease": "decrease",
    "decreased": "decrease",
    "reduce": "decrease",
    "reduced": "decrease",
    "lowered": "decrease",
    "adjust": "adjust",
    "adjusted": "adjust",
}
_AUXILIARIES = ("be", "is", "are", "will", "shall")
_ADVERBS = ("also", "then", "therefore", "likewise", "accordingly")
_JOINS = ("and", "but", "while", ",", ";")
_BY = ("by", "using", "with", "applying")
_POINTERS = ("the", "a", "this", "that", "above", "same", "following", "inverse", "reciprocal", "of")


class RightsRule(NamedTuple):
    """One verb that scales something. The rule's own words for the factor start at the term `factor_at`."""

    target: Target
    verb: Verb
    factor_at: int | None
    pointers: frozenset[str]
    """The words that lead up to the factor's name, such as "same" or "inverse"."""
    span: Span


def read_rights_rules(words: Words, lines: list[Span]) -> Iterator[RightsRule]:
    """Yield the rules in text order. `lines` are the places of the arithmetic, in which nothing is a rule."""
    line_ends = {bisect_left(words.terms, line.end, key=lambda term: term.start) for line in lines}
    start, has_verb = 0, False
    for index, term in enumerate(words.terms):
        opens_clause = words.kind(index - 1) in (STOP, ":") or (has_verb and words.kind(index - 1) in _JOINS)
        if opens_clause or index in line_ends or (term.kind != STOP and _opens_sentence(words, index)):
            start, has_verb = index, False
        has_verb = has_verb or term.kind in (*_AUXILIARIES, "remain", "remains", "does")
        auxiliary = words.kind(index - 1 - (words.kind(index - 1) in _ADVERBS))
        is_denied = words.kind(index - 2) in ("not", "never") or words.kind(start) == "no"
        is_rule_verb = term.kind in _VERBS and auxiliary in _AUXILIARIES and not is_denied and index > start
        if is_rule_verb and (rule := _read_rule(words, start, index)):
            yield rule


def _opens_sentence(words: Words, index: int) -> bool:
    """A heading has no full stop. A share's code may open a wrapped line, so capitals alone do not count."""
    after_heading = index > 0 and words.kind(index - 1) != STOP and words.printed(index - 1, index).isupper()
    return words.starts_anew(index) and (after_heading or not words.printed(index, index + 1).isupper())


def _read_rule(words: Words, start: int, verb: int) -> RightsRule | None:
    end = verb + 1
    while words.kind(end) not in (STOP, ":", *_AUXILIARIES):
        end += 1
    target = _first_target(words, start, verb) or _first_target(words, verb, end)
    if target is None:
        return None
    has_by = words.printed(verb, verb + 1).lower().endswith("by")
    at = verb + 1 if has_by else next((index + 1 for index in range(verb, end) if words.kind(index) in _BY), None)
    pointers = set()
    while at and words.kind(at) in (*_POINTERS, *_BY):
        pointers.add(words.kind(at))
        at += 1
    return RightsRule(target, _VERBS[words.kind(verb)], at, frozenset(pointers), words.span(start, end))


def _first_target(words: Words, start: int, end: int) -> Target | None:
    """In "the contract size of all positions", the first is what changes."""
    found = [
        (place, target)
        for target, rule in _TARGETS.items()
        if (place := Search(rule).first(words.text.flat, words.span(start, end)))
    ]
    return min(found)[1] if found else None
