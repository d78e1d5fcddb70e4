"""Classes a sentence's words by the `term` rules, and finds the `pairing` rules in the result."""

from collections.abc import Set
from datetime import date
from functools import cache, lru_cache
from typing import Any, NamedTuple

from jse_notices.extract.terms import STOP, Term, Terms, literals, uses_decimal_comma, words_and_signs
from jse_notices.model.text import Span
from jse_notices.wording.matchers import Patterns, Phrases, Step
from jse_notices.wording.notation import Node, named, pairing_elements, rules, rules_of, spellings, written
from jse_notices.wording.syntax import MOST_REPEATS

_VALUES = ("NUMBER", "COUNT", "MONEY", "DATE")
# The matcher's cost grows with the square of a sentence's length.
_WINDOW = 96
_new = tuple.__new__  # This is twice as quick as Term(...), and runs for every word.


@cache
def _classes() -> Phrases:
    return Phrases({rule.name: spellings(named(rule.name)) for rule in rules_of("term")})


def read_terms(flat: str, sentences: list[Span], notice_date: date | None) -> Terms:
    """Cuts the sentences into terms. Each sentence ends in a STOP."""
    decimal_comma = bool(sentences) and uses_decimal_comma(flat, Span(sentences[0].start, sentences[-1].end))
    terms: list[Term] = []
    for first, last in sentences:
        position = first
        for kind, start, end, amount, day in _literals_in(flat[first:last], notice_date, decimal_comma):
            terms += _words(flat, position, first + start)
            terms.append(_new(Term, (kind, first + start, first + end, amount, day)))
            position = first + end
        terms += _words(flat, position, last)
        terms.append(Term(STOP, last, last))
    return Terms(terms)


def _words(flat: str, first: int, last: int) -> list[Term]:
    """Returns the terms of a stretch that has no date and no figure."""
    found = _classified(flat[first:last])
    return [_new(Term, (kind, first + start, first + end, amount, day)) for kind, start, end, amount, day in found]


def _literals_in(sentence: str, notice_date: date | None, decimal_comma: bool) -> list[Term]:
    # The notice's date only lends its year to a date without one, and would keep the rest from being remembered.
    found = _literals(sentence, None, decimal_comma)
    lacks_year = any(term.kind == "DATE" and term.date.day is None for term in found)
    return _literals(sentence, notice_date, decimal_comma) if lacks_year else found


@lru_cache(maxsize=256)
def _literals(sentence: str, notice_date: date | None, decimal_comma: bool) -> list[Term]:
    return list(literals(sentence, notice_date, decimal_comma))


@lru_cache(maxsize=1024)
def _classified(text: str) -> list[tuple[Any, ...]]:
    """Returns the text's terms, with each phrase as one term of its class. The longest phrase wins.

    They are plain tuples, which Python unpacks more quickly than named ones.
    """
    terms = words_and_signs(text)
    classified: list[Term] = []
    position = 0
    for name, start, end in _classes().find(term.kind for term in terms):
        if start >= position:
            classified += [*terms[position:start], Term(name, terms[start].start, terms[end - 1].end)]
            position = end
    return list(map(tuple, classified + terms[position:]))


class Hit(NamedTuple):
    """A match of a pairing: the terms from `start` up to `end` fit the line of this rank, which has these labels."""

    rank: int
    length: int
    start: int
    end: int
    labels: set[str]


def find_hits(name: str, longest: int, terms: Terms, taken: Set[int]) -> list[Hit]:
    """Returns a pairing's matches: the first line's first, then the shortest, then in text order.

    A match has at most `longest` terms. Sentences whose values are all `taken` are left out.
    """
    hits = {}
    for start, stop in terms.sentences_at([at for at in terms.places_of(*_VALUES) if terms[at].start not in taken]):
        for at in range(start, stop, _WINDOW):
            window = terms.kinds[at : min(stop, at + _WINDOW + longest)]
            for rank, first, last, labels in _hits_in(name, longest, window):
                hits[rank, last - first, at + first, at + last] = labels
    return [Hit(*place, hits[place]) for place in sorted(hits)]


@lru_cache(maxsize=256)
def _hits_in(name: str, longest: int, kinds: tuple[str, ...]) -> list[tuple[int, int, int, set[str]]]:
    found = (hit for hit in _matcher(name).find(kinds) if hit[2] - hit[1] <= longest)
    return [(rank, start, end, _labels(name, rank)) for rank, start, end in found]


@cache
def _labels(name: str, rank: int) -> set[str]:
    return {label[1:] for label in written(rules()[name].lines[rank], "label")}


@cache
def _matcher(name: str) -> Patterns:
    return Patterns(
        [[each for part in pairing_elements(line) for each in _steps(part)] for line in rules()[name].lines]
    )


def _steps(node: Node) -> list[Step]:
    if node.op != "repeat":
        return [Step(_kinds(node), is_any_but=node.op == "any_but")]
    [step] = _steps(node.parts[0])
    return [step._replace(repeats="*")] if node.most == MOST_REPEATS else [step._replace(repeats="?")] * node.most


def _kinds(node: Node) -> list[str]:
    if node.op == "name":
        return [node.text] if rules()[node.text].sort == "term" else _kinds(named(node.text))
    if node.op == "word":
        return [node.text[1:-1].upper() if node.text.startswith("<") else node.text]
    return [kind for part in node.parts for kind in _kinds(part)]
