"""Pairs each date and amount with the label that says what it is."""

from typing import NamedTuple

from jse_notices.extract.prose.matching import Wordings
from jse_notices.extract.prose.terms import FIGURES, STOP, Term, kind_at
from jse_notices.extract.prose.vocabulary import PAYOUTS

_GROUPS = {
    "PAYOUT": "SPECIAL|CASH|CAPITAL",
    "SUM": "SPECIAL|CASH|CAPITAL|DIVIDEND|NET|TOTAL|PAR|PRICE",
    "QUANTITY": "CLOSING|SPOT|ADJUSTED|POSITION_FACTOR|OPTIONS_FACTOR|STRIKE|NEW_STRIKE|RATE|PAIR",
    "DAY": "LDT|EX_DATE|CLOSE_OUT|EFFECTIVE|RECORD_DATE|OTHER_DATE",
    "FIGURE": "NUMBER|MONEY",
    "LINK": "of|is|was|were|are|be|will|would|being|on|at|as|from|the|a|an|to|:|=|-|,|(|)|amount|amounts|amounting|in|"
    "equal|equals|gross|falls|set|for|PER_SHARE|say|becomes|become|remains|now|i|e|namely",
    "VERB": "is|was|were|of|at|be|being|:|=|equals|say",
}

# Ranked: a value takes the first wording that fits it. The label is at one end and the value at the other.
_CLOSE = Wordings(
    [
        "DATE ,|-? ( the? DAY )",
        "MONEY PER_SHARE? ( SUM )",
        "MONEY PER_SHARE? NET",
        "DATE ,? is|being|as|which is? the? DAY",
        "DAY LINK* DATE",
        "SUM LINK* MONEY",
        "QUANTITY LINK* FIGURE",
        "DATE -|,|:|(? the? DAY",
        "MONEY PER_SHARE? gross|as|by|way|of|in|the|form|a|an|its|-|,|being|is|which* SUM",
        "PAYOUT LINK* NUMBER",
    ],
    _GROUPS,
    longest=12,
)
# These reach over other words, and get only the values that are left.
_LOOSE = Wordings(
    [
        "CLOSING|STRIKE|NEW_STRIKE !FIGURE|QUANTITY|SUM* VERB FIGURE",
        "RATE|PAIR !FIGURE|QUANTITY|SUM* VERB FIGURE",
        "PAYOUT|NET|DIVIDEND !FIGURE|SUM|QUANTITY* MONEY",
        "PRICE !FIGURE|SUM|QUANTITY* MONEY",
        "HELD !DATE|DAY|HELD* DATE",
        "CLOSE_OUT !DATE|DAY|ADJUSTMENT* DATE",
        "LDT|EX_DATE|EFFECTIVE !DATE|DAY|HELD|APPROVAL|ADJUSTMENT|and|;|)* DATE",
        "CLOSING !DATE|DAY|FIGURE|QUANTITY* DATE",
        "ADJUSTMENT|ADJUST !DATE|DAY|HELD|CLOSING|APPROVAL|notice* on|from DATE",
    ],
    _GROUPS,
    longest=24,
)
_VALUES = ("DATE", *FIGURES)


class Labelled(NamedTuple):
    label: Term
    value: Term


def label_values(terms: list[Term], taken: set[int]) -> list[Labelled]:
    """In text order. `taken` holds the starts of the terms that arithmetic has already claimed."""
    pairs = _respectively(terms) if "respectively" in [term.kind for term in terms] else []
    used_labels = {(pair.label.start, pair.value.kind == "DATE") for pair in pairs}
    used_values = taken | {pair.value.start for pair in pairs}
    for wordings in (_CLOSE, _LOOSE):
        for hit in wordings.find(terms, used_values):
            first, last = terms[hit.start], terms[hit.end - 1 - (terms[hit.end - 1].kind == ")")]
            label, value = (last, first) if first.kind in _VALUES else (first, last)
            # "the closing price on <date> is <price>" gives one label two values, of different sorts.
            label_key = (label.start, value.kind == "DATE")
            if value.start in used_values or label_key in used_labels:
                continue
            if value.kind == "NUMBER" and label.kind in PAYOUTS and not _is_an_amount(terms, hit.end - 1):
                continue
            used_labels.add(label_key)
            used_values.add(value.start)
            pairs.append(Labelled(label, value))
    return sorted(pairs, key=lambda pair: pair.value.start)


def _is_an_amount(terms: list[Term], index: int) -> bool:
    """A bare whole number after a label is more often a heading's number than an amount."""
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
