"""Covers one sentence with forms, end to end, or finds the stretches that no form fits."""

from collections.abc import Set
from functools import lru_cache
from typing import NamedTuple

from jse_notices.model.text import Span
from jse_notices.wording.chart import Chart, Facts
from jse_notices.wording.tokens import Token, tokens_of

_LONGEST = 400
_ENDS_A_LINE = ("<figure>", "<item>", "<letter>", "<mark>", "<url>")


class Unknown(NamedTuple):
    span: Span
    departure: Span
    """The words that depart from the nearest form."""


@lru_cache(maxsize=4096)
def fit(sentence: str, facts: frozenset[str]) -> Facts | None:
    """The facts of the forms that cover it, each with its offset. None where no forms do."""
    tokens = tokens_of(sentence)
    found = _cover(tokens, facts, [])[1] if len(tokens) <= _LONGEST else None
    return None if found is None else tuple((fact, tokens[min(at, len(tokens) - 1)].end) for fact, at in found)


def unknown_stretches(sentence: str, facts: Set[str]) -> list[Unknown]:
    """Headings and formulas have no full stop, so the lines before and after a stretch are left out where they fit."""
    tokens = tokens_of(sentence)
    if len(tokens) > _LONGEST:
        return [Unknown(Span(0, len(sentence)), Span(0, len(sentence)))]
    lines = [i for i, token in enumerate(tokens) if i and token.may_open and _breaks(sentence, tokens, i, "\n\v\t")]
    joined: list[Span] = []
    for start, end in _cover(tokens, facts, [0, *lines, len(tokens)])[0]:
        runs_on = joined and joined[-1].end == start and not _breaks(sentence, tokens, start, "\v")
        joined.append(Span(joined.pop().start if runs_on else start, end))
    return [
        Unknown(_extent(sentence, tokens[start:end]), _departure(tokens[start:end], facts)) for start, end in joined
    ]


def _extent(sentence: str, tokens: list[Token]) -> Span:
    """With any brackets and quotes at its ends."""
    before, after = sentence[: tokens[0].start], sentence[tokens[-1].end :]
    return Span(len(before.rstrip("([\"'")), len(sentence) - len(after.lstrip(")]\"'")))


def _breaks(sentence: str, tokens: list[Token], index: int, gaps: str) -> bool:
    return any(gap in sentence[tokens[index - 1].end : tokens[index].start] for gap in gaps)


def _cover(tokens: list[Token], facts: Set[str], edges: list[int]) -> tuple[list[Span], Facts | None]:
    """The cover that skips the fewest tokens. It may skip only from one of `edges` to the next."""
    chart, size = Chart([token.word for token in tokens], facts), len(tokens)
    next_edge = dict(zip(edges, edges[1:], strict=False))  # noqa: RUF007
    best: dict[int, tuple[int, list[Span], Facts]] = {0: (0, [], ())}
    for at in range(size):
        if at not in best or (at and not tokens[at].may_open):
            continue
        cost, skipped, found = best[at]
        steps = [(end, (cost, skipped, found + more)) for end, more in chart.reach(chart.forms, at).items()]
        if at and tokens[at - 1].word not in _ENDS_A_LINE:
            # At a sentence's end, "Futures" is no heading of the next section. It narrows what was said.
            steps = [(end, step) for end, step in steps if end < size or ("section", at) not in step[2]]
        if end := next_edge.get(at):
            steps.append((end, (cost + end - at, [*skipped, Span(at, end)], found)))
        for end, step in steps:
            if end not in best or step[0] < best[end][0]:
                best[end] = step
    return best[size][1:] if size in best else ([], None)


def _departure(tokens: list[Token], facts: Set[str]) -> Span:
    """What lies between the longest start and the longest end that one form has."""
    words = [token.word for token in tokens]
    forward, backward = Chart(words, facts), Chart(words, facts, backward=True)
    gaps = [(forward.furthest(form, 0), backward.furthest(form, len(words))) for form in forward.forms.parts]
    start, end = min(gaps, key=lambda gap: gap[1] - gap[0])
    start = min(start, len(tokens) - 1)
    return Span(tokens[start].start, tokens[max(start, end - 1)].end)
