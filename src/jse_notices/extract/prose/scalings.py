"""Reads statements that scale positions or strikes, such as "positions will be multiplied by 5"."""

from decimal import Decimal
from typing import Literal, NamedTuple

from jse_notices.extract.arithmetic.expressions import read_expression
from jse_notices.extract.term_index import Terms
from jse_notices.extract.terms import Term, kind_at
from jse_notices.model.arithmetic import evaluate
from jse_notices.model.base import plain
from jse_notices.model.text import Span

Target = Literal["positions", "strikes"]

_TARGETS: dict[str, Target] = {
    "POSITIONS": "positions",
    "NEW_POSITION": "positions",
    "STRIKE": "strikes",
    "NEW_STRIKE": "strikes",
}
_OTHER_TARGETS = ("PRICE", "SPOT", "CLOSING", "ADJUSTED", "size", "prices", "capital", "=")
_VERBS = {
    "MULTIPLY": "multiply",
    "*": "multiply",
    "DIVIDE": "divide",
    "/": "divide",
    "INCREASE": "increase",
    "DECREASE": "decrease",
    "ADJUST": "adjust",
}
_WHOLE_VERBS = {"doubled": "2", "tripled": "3", "trebled": "3", "quadrupled": "4", "halved": "0.5"}
_NAMED = ("POSITION_FACTOR", "OPTIONS_FACTOR", "FACTOR", "RATIO", "inverse", "inversely", "reciprocal")
_LEAD_IN = ("by", "using", "with", "in", "the", "a", "an", "following", "this", "that", "same", "above", "applying")
_AFTER_NAME = ("of", ":", "(", ",", "is", "namely", "being", "-")
_RATIO_GOES_ON = {True: (":", "for", "to", "new", "FOR_EVERY"), False: ("FOR_EVERY",)}


class Scaling(NamedTuple):
    """A statement that positions or strikes are scaled.

    `by` is the class of the factor's name, if it has one. `multiplier` is an expression, where figures are given.
    """

    target: Target
    verb: str
    by: str | None
    multiplier: str | None
    span: Span


def read_scalings(terms: Terms, taken: set[int]) -> list[Scaling]:
    """Finds the scalings, and adds the figures that they hold to `taken`."""
    read = (_read(sentence, at, taken) for sentence, at in terms.in_sentences(*_VERBS, *_WHOLE_VERBS))
    return [scaling for scaling in read if scaling]


def _read(sentence: list[Term], verb_at: int, taken: set[int]) -> Scaling | None:
    kind = sentence[verb_at].kind
    target_at = _find_target(sentence, verb_at)
    if target_at is None or "not" in (kind_at(sentence, verb_at - 1), kind_at(sentence, verb_at - 2)):
        return None
    target, start = _TARGETS[sentence[target_at].kind], sentence[min(target_at, verb_at)].start
    if kind in _WHOLE_VERBS:
        return Scaling(target, "multiply", None, _WHOLE_VERBS[kind], Span(start, sentence[verb_at].end))
    index = _find_factor(sentence, max(verb_at, target_at) + 1)
    by = sentence[index].kind if kind_at(sentence, index) in _NAMED else None
    end = index
    if by:
        index += 1
        while kind_at(sentence, index) in _AFTER_NAME:
            index += 1
    multiplier = None
    figures = _figures(sentence, index)
    # In "by the ratio of 5:1", the figures are a ratio and no multiplier.
    if (
        figures
        and not (by and sentence[index].start in taken)
        and kind_at(sentence, figures[1]) not in _RATIO_GOES_ON[bool(by)]
    ):
        multiplier, end = _as_multiplier(_VERBS[kind], figures[0], sentence[index].kind), figures[1] - 1
        taken.update(term.start for term in sentence[index : end + 1])
    if by is None and multiplier is None:
        return None
    return Scaling(target, _VERBS[kind], by, multiplier, Span(start, sentence[end].end))


def _find_target(sentence: list[Term], verb_at: int) -> int | None:
    passive = kind_at(sentence, verb_at + 1) not in ("all", "each", "every", "the", "open", *_TARGETS)
    if sentence[verb_at].kind in ("*", "/"):
        return verb_at - 1 if kind_at(sentence, verb_at - 1) in _TARGETS else None
    ahead = range(verb_at + 1, min(verb_at + 6, len(sentence)))
    behind = range(verb_at - 1, max(verb_at - 25, -1), -1)
    only_behind = passive or kind_at(sentence, verb_at - 1) in ("be", "is", "are")
    places: list[int] = [*behind] if only_behind else [*ahead, *behind]
    for index in places:
        if sentence[index].kind in _TARGETS:
            return index
        if index < verb_at and sentence[index].kind in _OTHER_TARGETS:
            return None
    return None


def _find_factor(sentence: list[Term], index: int) -> int:
    """Steps over "on the ex-date" and the like to a later "by", then over the words that lead in."""
    if kind_at(sentence, index) not in (*_LEAD_IN, *_NAMED, "NUMBER", "COUNT", "("):
        ahead = [term.kind for term in sentence[index : index + 12]]
        if "by" in ahead and not {*_VERBS, *_TARGETS} & set(ahead[: ahead.index("by")]):
            index += ahead.index("by")
    while kind_at(sentence, index) in _LEAD_IN:
        index += 1
    return index


def _figures(sentence: list[Term], index: int) -> tuple[str, int] | None:
    if kind_at(sentence, index) == "COUNT":
        return plain(sentence[index].amount.value), index + 1
    expression = read_expression(sentence, index, names=False)
    if expression is None:
        return None
    # In "by the options factor 3. CFD contracts", the 3 numbers the next heading.
    if kind_at(sentence, index - 1) in _NAMED and expression.end == len(sentence) and expression.tokens[0].isdigit():
        return None
    return " ".join(expression.tokens), expression.end


def _as_multiplier(verb: str, expression: str, first_kind: str) -> str:
    if first_kind == "PERCENT" and verb in ("increase", "decrease"):
        return f"1 {'+' if verb == 'increase' else '-'} {expression}"
    # "Reduced by a factor of 10" and "reduced by a factor of 0.1" mean the same.
    if verb == "divide" or (verb == "decrease" and (evaluate(expression) or Decimal(0)) > 1):
        return f"1 / ( {expression} )" if " " in expression else f"1 / {expression}"
    return expression
