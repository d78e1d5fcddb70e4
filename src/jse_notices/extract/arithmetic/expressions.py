"""Reads one arithmetic expression from terms: numbers and names, joined by operators, with brackets."""

from dataclasses import dataclass, field
from itertools import takewhile
from typing import NamedTuple

from jse_notices.extract.terms import FIGURES, PAYOUTS, Term, kind_at
from jse_notices.model.base import plain
from jse_notices.model.worked_example import Quantity

QUANTITIES: dict[str, Quantity] = {
    "CLOSING": "closing_price",
    "SPOT": "spot_price",
    "ADJUSTED": "adjusted_price",
    "POSITION_FACTOR": "position_factor",
    "OPTIONS_FACTOR": "options_factor",
    "STRIKE": "old_strike",
    "NEW_STRIKE": "new_strike",
    "RATE": "exchange_rate",
    "PAIR": "exchange_rate",
    "NEW_POSITION": "new_position",
    "SPECIAL": "special_dividend",
    "CASH": "cash_dividend",
    "CAPITAL": "capital_reduction",
}
# The meaning of these names depends on where they stand.
VAGUE_NAMES = {"FACTOR": "factor", "DIVIDEND": "dividend", "POSITIONS": "positions", "RATIO": "ratio"}
OPERATORS = {"+": "+", "-": "-", "*": "*", "/": "/", "MULTIPLY": "*", "DIVIDE": "/"}

_NAMES: dict[str, str] = {**QUANTITIES, **VAGUE_NAMES}
_RESULTS = ("CLOSING", "SPOT", "ADJUSTED", "POSITION_FACTOR", "OPTIONS_FACTOR", "FACTOR", "NEW_STRIKE", "NEW_POSITION")
_ENDS_DESCRIPTION = {*OPERATORS, *FIGURES, *_RESULTS, "=", ":", ";", "STOP", "PERCENT"}
_UNITS = ("PER_SHARE", "contract", "contracts", "share", "shares")
_OTHER_CLOSE = {"average", "weighted", "previous", "prior"}
_BEFORE_NAME = {"the", "a", "any", "gross", "declared", "converted", "rand", "zar"}
_NAME_WORDS = 6
_LONGEST = 120


class LabelledFigure(NamedTuple):
    """A figure that the arithmetic itself labels, as in "0.60 (Special Dividend)"."""

    label: Term
    figure: Term


@dataclass
class Expression:
    """An expression as far as it has been read. It ends before the term at `end`."""

    end: int
    tokens: list[str] = field(default_factory=list)
    figures: list[Term] = field(default_factory=list)
    notes: list[LabelledFigure] = field(default_factory=list)
    has_unknown_names: bool = False
    has_names: bool = False

    @property
    def is_single(self) -> bool:
        return len([token for token in self.tokens if token not in "()"]) == 1

    @property
    def is_figure(self) -> bool:
        return self.is_single and not self.has_names

    def extended(self, signs: list[str], operand: "Expression") -> "Expression":
        return Expression(
            operand.end,
            [*self.tokens, *signs, *operand.tokens],
            self.figures + operand.figures,
            self.notes + operand.notes,
            self.has_unknown_names or operand.has_unknown_names,
            self.has_names or operand.has_names,
        )


def read_expression(terms: list[Term], start: int, names: bool = True) -> Expression | None:
    """Read the longest whole expression that starts at `start`. Without `names`, only figures are operands."""
    whole, partial, depth = None, Expression(start), 0
    signs: list[str] = []
    index = start
    while index - start < _LONGEST:
        while kind_at(terms, index) == "(":
            signs, depth, index = [*signs, "("], depth + 1, index + 1
        operand = _figure(terms, index) or (_name(terms, index) if names else None)
        if operand is None or (signs and _opens_next_line(terms, index, operand, signs[0])):
            break
        partial = partial.extended(signs, operand) if signs else operand
        while depth and kind_at(terms, partial.end) == ")":
            partial, depth = partial.extended([")"], Expression(partial.end + 1)), depth - 1
        if depth == 0:
            whole = partial
        if kind_at(terms, partial.end) not in OPERATORS:
            break
        signs, index = [OPERATORS[terms[partial.end].kind]], partial.end + 1
    return whole


def _opens_next_line(terms: list[Term], index: int, operand: Expression, sign: str) -> bool:
    """Return whether a sign is a bullet, as the dash is in "= 297.66 - Adjusted price = ..."."""
    if kind_at(terms, operand.end) != "=" or sign not in "-*":
        return False
    return terms[index].kind in (_RESULTS if sign == "-" else ("SPOT", "ADJUSTED", "NEW_STRIKE"))


def _figure(terms: list[Term], index: int) -> Expression | None:
    if kind_at(terms, index) not in (*FIGURES, "PERCENT"):
        return None
    figure = terms[index]
    end = index + 1 + (kind_at(terms, index + 1) in _UNITS and kind_at(terms, index + 2) != "size")
    after = end_of_remark(terms, end)
    if after == end and kind_at(terms, end) in PAYOUTS and kind_at(terms, end + 1) in (*OPERATORS, "STOP"):
        after += 1
    labels = [term for term in terms[end:after] if term.kind in PAYOUTS]
    notes = [LabelledFigure(labels[0], figure)] if len(labels) == 1 else []
    return Expression(after, [plain(figure.amount.value)], [figure], notes)


def end_of_remark(terms: list[Term], index: int) -> int:
    """Step over words in brackets, such as "(LDT)" or "(rounded to 2 decimals)", and return the next index."""
    if kind_at(terms, index) != "(" or kind_at(terms, index + 1) in FIGURES:
        return index
    for end in range(index + 1, index + 20):
        kind = kind_at(terms, end)
        if kind == ")":
            return end + 1
        if kind in ("(", "=", "STOP", *OPERATORS):
            break
    return index


def _name(terms: list[Term], index: int) -> Expression | None:
    words = list(takewhile(str.islower, [term.kind for term in terms[index : index + _NAME_WORDS]]))
    end = index + len(words)
    kind = kind_at(terms, end)
    if kind == "CLOSING" and _OTHER_CLOSE.isdisjoint(words):
        return Expression(_end_of_description(terms, end + 1), [_NAMES[kind]], has_names=True)
    if kind in _NAMES and _BEFORE_NAME.issuperset(words):
        return _known_name(terms, end)
    if not words:
        return None
    name = "_".join("".join(filter(str.isalpha, word)) for word in words)
    return Expression(end_of_remark(terms, end), [name], has_names=True, has_unknown_names=True)


def _known_name(terms: list[Term], index: int) -> Expression:
    label, end = terms[index], index + 1
    if label.kind in PAYOUTS:
        bracketed = kind_at(terms, end) == "(" and kind_at(terms, end + 2) == ")"
        figure = _figure(terms, end + (bracketed or kind_at(terms, end) == "of"))
        if figure:
            figure.end += bracketed
            figure.notes = [LabelledFigure(label, figure.figures[0])]
            return figure
        while kind_at(terms, end) in ("in", "converted", "to", "into", "zar", "rand", "amount", "RATE", "PER_SHARE"):
            end += 1
    return Expression(end_of_remark(terms, end), [_NAMES[label.kind]], has_names=True)


def _end_of_description(terms: list[Term], index: int) -> int:
    """Step over a description such as "of the underlying share on 26 November 2019 (LDT)"."""
    for end in range(index, index + 24):
        kind = kind_at(terms, end)
        if kind in _ENDS_DESCRIPTION:
            return end
        if kind == ")" and "(" not in [term.kind for term in terms[index:end]]:
            return end
    return index
