"""Reads one equation, `label = expression = result`, from a sentence's terms."""

from dataclasses import dataclass

from jse_notices.extract.arithmetic.expressions import OPERATORS, QUANTITIES, Expression, read_expression
from jse_notices.extract.terms import FIGURES, Term, kind_at

_LABELS = (*QUANTITIES, "FACTOR")
# These words may stand between a label and its "=".
_LABEL_TAIL = (
    "in", "on", "to", "at", "is", "zar", "rand", "converted", "value", "amount", "LDT", "PER_SHARE", ":", "DATE",
)  # fmt: skip
_BEFORE_LABEL = (
    *FIGURES, "STOP", "DATE", "the", "is", "be", "with", "become", "becomes", "where", "example", "contracts",
)  # fmt: skip
_REACH = 60
_MOST_PARTS = 10


@dataclass
class Equation:
    """The expressions that equals signs join, with the label before them. `start` is an offset in the text."""

    start: int
    label: Term | None
    parts: list[Expression]


def read_equation(terms: list[Term], equals: int, floor: int) -> Equation | None:
    """Read the equation whose first "=" is at `equals`. The terms before `floor` belong to the previous one."""
    floor = max(floor, equals - _REACH)
    left = _expression_before(terms, equals, floor)
    start = left[0] if left else equals
    label = _label_before(terms, start, floor)
    equation = Equation(label.start if label else terms[start].start, label, [left[1]] if left else [])
    index = equals
    while kind_at(terms, index) == "=" and len(equation.parts) < _MOST_PARTS:
        # After a part in figures, any words belong to the next line.
        part = read_expression(terms, index + 1, names=all(earlier.has_names for earlier in equation.parts))
        if part and part.has_unknown_names:
            goes_on = kind_at(terms, part.end) == "="
            if goes_on and part.is_single:
                break
            if not goes_on and kind_at(terms, index + 1) in FIGURES:
                part = read_expression(terms, index + 1, names=False)
        if part is None:
            break
        equation.parts.append(part)
        index = part.end
    return equation if index > equals else None


def _expression_before(terms: list[Term], equals: int, floor: int) -> tuple[int, Expression] | None:
    """Read the arithmetic to the left of the first "=", as in "130.27 - 3.80 = 126.47"."""
    if equals == floor:
        return None
    if terms[equals - 1].kind not in (*FIGURES, ")") and kind_at(terms, equals - 2) not in ("*", "/", "MULTIPLY"):
        return None
    best = None
    for start in range(equals - 1, floor - 1, -1):
        kind = terms[start].kind
        if kind in ("=", "STOP", ":"):
            break
        if kind in OPERATORS or kind == ")":
            continue
        expression = read_expression(terms, start)
        if expression and expression.end == equals and not (expression.has_names and expression.is_single):
            best = best if expression.has_unknown_names and best and not best[1].is_single else (start, expression)
    return best


def _label_before(terms: list[Term], end: int, floor: int) -> Term | None:
    """Return the known label that ends before this term, or else the last few words as an unknown label."""
    index = end - 1
    if kind_at(terms, index) == ")":
        index = next((i - 1 for i in range(index, max(floor, index - 12), -1) if terms[i].kind == "("), index)
    last = index
    while index >= floor and terms[index].kind in _LABEL_TAIL:
        index -= 1
    if index >= floor and terms[index].kind in _LABELS:
        return terms[index]
    first = last
    while first >= max(floor, last - 3) and terms[first].kind[0].isalpha() and terms[first].kind not in _BEFORE_LABEL:
        first -= 1
    return Term("word", terms[first + 1].start, terms[last].end) if first < last else None
