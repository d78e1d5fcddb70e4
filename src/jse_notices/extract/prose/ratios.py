"""Reads share ratios in their usual wordings."""

from collections.abc import Set
from decimal import Decimal
from typing import NamedTuple

from jse_notices.extract.term_patterns import find_hits
from jse_notices.extract.terms import Term, Terms, kind_at
from jse_notices.model.text import Span

_COUNTS = ("NUMBER", "COUNT")
_CONTRACTS = ("contract", "contracts", "cfd", "cfds", "future", "futures", "option", "options", "POSITIONS")


class StatedRatio(NamedTuple):
    """A ratio as it is printed. A `terse` one, such as "10:1", does not say which side is received."""

    receive: Decimal
    per: Decimal
    terse: bool
    span: Span
    of_contracts: bool
    """True where it says how positions are scaled, and not what shareholders get."""
    figures: frozenset[int]
    """The starts of its figures, and of any that repeat them in brackets."""


def read_ratios(terms: Terms, taken: Set[int], terse_too: bool) -> list[StatedRatio]:
    """Return the ratios in text order. `taken` has the starts of the figures to leave alone."""
    terms, repeats = _without_repeats(terms)
    ratios: list[StatedRatio] = []
    for hit in find_hits("SHARE_RATIO", 22, terms, taken):
        matched = terms[hit.start : hit.end]
        counts = [term for term in matched if term.kind in _COUNTS]
        if any(count.start in taken or any(count.start in r.figures for r in ratios) for count in counts):
            continue
        terse = "terse" in hit.labels
        of_contracts = _counts_contracts(terms, hit.start, hit.end)
        is_contract_size = not of_contracts and kind_at(terms, hit.end) in ("contract", "contracts")
        if is_contract_size or (terse and not terse_too):
            continue
        first, second = counts[0].amount.value, counts[1].amount.value if counts[1:] else Decimal(1)
        receive, per = (second, first) if "held_first" in hit.labels else (first, second)
        figures = frozenset(at for count in counts for at in (count.start, repeats.get(count.start, count.start)))
        ratios.append(StatedRatio(receive, per, terse, Span(matched[0].start, matched[-1].end), of_contracts, figures))
    return sorted(ratios, key=lambda ratio: ratio.span)


def _counts_contracts(terms: list[Term], start: int, end: int) -> bool:
    """Return whether a ratio counts contracts, as "3 contracts for each one held" does."""
    first = next(index for index in range(start, end) if terms[index].kind in _COUNTS)
    counted = terms[first : min(first + 5, end)] if first < end - 1 else terms[start:end]
    return any(term.kind in _CONTRACTS for term in counted)


def _without_repeats(terms: Terms) -> tuple[Terms, dict[int, int]]:
    """Drop the brackets of "1 (one)" and "ten (10)". Also return where each such number is repeated."""
    repeats = [
        index
        for index in (bracket - 1 for bracket in terms.places_of("("))
        if kind_at(terms, index) in _COUNTS
        and kind_at(terms, index + 3) == ")"
        and terms[index + 2].amount == terms[index].amount
    ]
    dropped = {index + step for index in repeats for step in (1, 2, 3)}
    kept = Terms(term for index, term in enumerate(terms) if index not in dropped) if dropped else terms
    return kept, {terms[index].start: terms[index + 2].start for index in repeats}
