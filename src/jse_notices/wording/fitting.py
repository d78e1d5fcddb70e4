"""Covers one sentence with forms, end to end, or finds the stretches that no form fits."""

from collections.abc import Set
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from jse_notices.model.text import Span
from jse_notices.wording.chart import Chart, Facts
from jse_notices.wording.tokens import Token, tokens_of

# A longer sentence is reported as unknown without trying the forms on it.
_MOST_TOKENS = 400
_ENDS_A_LINE = ("<figure>", "<item>", "<letter>", "<mark>", "<url>")


class FormMatch(NamedTuple):
    """The part of a sentence that one form covers."""

    span: Span
    facts: Facts
    """The form's facts and labels, each with the end of the word that follows it."""
    labels: tuple[str, ...]
    """Its labels alone, in order and without their sign."""


class _Step(NamedTuple):
    """A run of tokens in a cover. `facts` is None where no form fits the run."""

    start: int
    end: int
    facts: Facts | None


@lru_cache(maxsize=4096)
def fit(sentence: str, facts: frozenset[str]) -> list[FormMatch] | None:
    """Returns the forms that cover the sentence from end to end, or None where no forms do."""
    tokens = tokens_of(sentence)
    steps = _cover(tokens, facts, []) if len(tokens) <= _MOST_TOKENS else None
    return None if steps is None else _matches(steps, tokens)


def fit_in_part(sentence: str, facts: Set[str]) -> tuple[list[FormMatch], list[Span]]:
    """Returns the lines of a sentence that forms cover, and the stretches that are left.

    Headings and formulas have no full stop, so they are part of the sentence after them.
    """
    tokens = tokens_of(sentence)
    if len(tokens) > _MOST_TOKENS:
        return [], [Span(0, len(sentence))]
    lines = [i for i, token in enumerate(tokens) if i and token.may_open and _breaks(sentence, tokens, i, "\n\v\t")]
    steps = _cover(tokens, facts, [0, *lines, len(tokens)]) or []
    joined: list[Span] = []
    for start, end, _ in (step for step in steps if step.facts is None):
        runs_on = joined and joined[-1].end == start and not _breaks(sentence, tokens, start, "\v")
        joined.append(Span(joined.pop().start if runs_on else start, end))
    return _matches(steps, tokens), [_extent(sentence, tokens[start:end]) for start, end in joined]


def _matches(steps: list[_Step], tokens: list[Token]) -> list[FormMatch]:
    return [
        FormMatch(
            Span(tokens[start].start, tokens[end - 1].end),
            tuple((fact, tokens[min(at, len(tokens) - 1)].end) for fact, at in facts),
            tuple(fact[1:] for fact, _ in facts if fact[0] == "%"),
        )
        for start, end, facts in steps
        if facts is not None
    ]


def _extent(sentence: str, tokens: list[Token]) -> Span:
    """Gives the span of the tokens, with any brackets and quotes at its ends."""
    before, after = sentence[: tokens[0].start], sentence[tokens[-1].end :]
    return Span(len(before.rstrip("([\"'")), len(sentence) - len(after.lstrip(")]\"'")))


def _breaks(sentence: str, tokens: list[Token], index: int, gaps: str) -> bool:
    """Tells whether one of these gaps stands before the token at `index`."""
    return any(gap in sentence[tokens[index - 1].end : tokens[index].start] for gap in gaps)


def _cover(tokens: list[Token], facts: Set[str], edges: list[int]) -> list[_Step] | None:
    """Finds the cover that skips the fewest tokens. It may skip only from one of `edges` to the next."""
    chart, size = Chart([token.word for token in tokens], facts), len(tokens)
    next_edge = dict(pairwise(edges))
    best: dict[int, tuple[int, list[_Step]]] = {0: (0, [])}
    for at in range(size):
        if at not in best or (at and not tokens[at].may_open):
            continue
        steps = [_Step(at, end, found) for end, found in chart.reach(chart.forms, at).items()]
        if at and tokens[at - 1].word not in _ENDS_A_LINE:
            # At a sentence's end, "Futures" is no heading of the next section. It narrows what was said.
            steps = [step for step in steps if step.end < size or ("%contract_heading", at) not in (step.facts or ())]
        if at in next_edge:
            steps.append(_Step(at, next_edge[at], None))
        for step in steps:
            skipped = best[at][0] + (step.end - at if step.facts is None else 0)
            if step.end not in best or skipped < best[step.end][0]:
                best[step.end] = (skipped, [*best[at][1], step])
    return best[size][1] if size in best else None
