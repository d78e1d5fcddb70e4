"""Pairs each date and amount with the label that says what it is."""

from collections.abc import Set
from itertools import takewhile
from typing import NamedTuple

from jse_notices.extract.quantity_names import Words
from jse_notices.extract.term_patterns import find_hits
from jse_notices.extract.terms import FIGURES, PAYOUTS, STOP, Term, kind_at

_VALUES = ("DATE", *FIGURES)


class Labelled(NamedTuple):
    """A date or a figure, with the term that says what it is."""

    label: Term
    value: Term


def label_values(words: Words, taken: Set[int]) -> list[Labelled]:
    """Returns the pairs in text order. `taken` holds the starts of the terms that arithmetic has already used."""
    terms = words.terms
    pairs = _respectively(terms) if terms.places_of("respectively") else []
    used_labels = {(pair.label.start, pair.value.kind == "DATE") for pair in pairs}
    used_values = {*taken, *(pair.value.start for pair in pairs)}
    for rule, longest in (("CLOSE_LABEL", 12), ("LOOSE_LABEL", 24)):
        for hit in find_hits(rule, longest, terms, used_values):
            first, last = terms[hit.start], terms[hit.end - 1 - (terms[hit.end - 1].kind == ")")]
            label, value = (last, first) if first.kind in _VALUES else (first, last)
            # "the closing price on <date> is <price>" gives one label two values, of different sorts.
            label_key = (label.start, value.kind == "DATE")
            if value.start in used_values or label_key in used_labels:
                continue
            if value is first and hit.end == hit.start + 2 and _heads_a_row(words, hit.end - 1):
                continue
            if value.kind == "NUMBER" and kind_at(terms, hit.end) == "/":
                continue  # It opens a formula, as in "1 / position factor".
            if value.kind == "NUMBER" and label.kind in PAYOUTS and not _is_an_amount(terms, hit.end - 1):
                continue
            used_labels.add(label_key)
            used_values.add(value.start)
            pairs.append(Labelled(label, value))
    return sorted(pairs, key=lambda pair: pair.value.start)


def _heads_a_row(words: Words, label: int) -> bool:
    """Tells whether a label opens a line with a date of its own, so that the date above it is another's."""
    rest = takewhile(lambda index: not words.opens_line(index), range(label + 1, min(label + 16, len(words.terms))))
    return words.opens_line(label) and "DATE" in map(words.kind, rest)


def _is_an_amount(terms: list[Term], index: int) -> bool:
    """Tells whether a bare number is an amount. A whole one after a label is more often a heading's number."""
    return terms[index].amount.value % 1 != 0 or kind_at(terms, index + 1) == "PER_SHARE"


def _respectively(terms: list[Term]) -> list[Labelled]:
    """Reads "a special and a cash dividend of A and B respectively", where nearness would mislead."""
    pairs: list[Labelled] = []
    labels: list[Term] = []
    values: list[Term] = []
    for index, term in enumerate(terms):
        if term.kind == "special" and kind_at(terms, index + 1) == "and":
            labels.append(term._replace(kind="SPECIAL"))
        elif term.kind in (*PAYOUTS, "LDT", "EX_DATE"):
            labels.append(term)
        elif term.kind in ("MONEY", "DATE"):
            values.append(term)
        elif term.kind == "respectively" and len(values) >= 2:
            last_two = [label for label in labels if label.start < values[-2].start][-2:]
            if len({label.kind for label in last_two}) == 2:
                pairs += [
                    Labelled(label, value)
                    for label, value in zip(last_two, values[-2:], strict=True)
                    if (label.kind in PAYOUTS) == (value.kind == "MONEY")
                ]
        elif term.kind == STOP:
            labels, values = [], []
    return pairs
