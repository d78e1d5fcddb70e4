"""Evaluates the expressions of a worked example, and says when a printed result agrees with a recomputed one.

An expression is made of numbers, names, the four operators and brackets, with a space between each two.
"""

from collections import deque
from collections.abc import Mapping
from decimal import MAX_PREC, ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from types import MappingProxyType

# This is wide enough for any printed figure, and does not depend on the caller's own decimal context.
PRECISION = Context(prec=60)

_UNBOUNDED = Context(prec=MAX_PREC)
_SYMBOLS = frozenset("+-*/()")
_NO_NAMES: Mapping[str, Decimal] = MappingProxyType({})


def operands(expression: str) -> list[str]:
    """Return the numbers and names of an expression, in order."""
    return [token for token in expression.split() if token not in _SYMBOLS]


def is_number(operand: str) -> bool:
    """Return whether an operand is a number, and not a name."""
    return operand[0].isdigit()


def evaluate(expression: str, names: Mapping[str, Decimal] = _NO_NAMES) -> Decimal | None:
    """Return the expression's value, or None if it is malformed, has an unknown name or divides by zero."""
    tokens = deque(expression.split())
    try:
        value = _sum(tokens, names)
    except (LookupError, ArithmeticError):
        return None
    return None if tokens else value


def _sum(tokens: deque[str], names: Mapping[str, Decimal]) -> Decimal:
    value = _product(tokens, names)
    while tokens and tokens[0] in "+-":
        operation = PRECISION.add if tokens.popleft() == "+" else PRECISION.subtract
        value = operation(value, _product(tokens, names))
    return value


def _product(tokens: deque[str], names: Mapping[str, Decimal]) -> Decimal:
    value = _operand(tokens, names)
    while tokens and tokens[0] in "*/":
        operation = PRECISION.multiply if tokens.popleft() == "*" else PRECISION.divide
        value = operation(value, _operand(tokens, names))
    return value


def _operand(tokens: deque[str], names: Mapping[str, Decimal]) -> Decimal:
    token = tokens.popleft()
    if token != "(":
        return Decimal(token) if is_number(token) else names[token]
    value = _sum(tokens, names)
    if tokens.popleft() != ")":
        raise ArithmeticError("a bracket is left open")
    return value


def decimals(number: Decimal) -> int:
    """Return how many digits the number has after its decimal point."""
    return len(format(number, "f").partition(".")[2])


def rounded(number: Decimal, places: int, mode: str = ROUND_HALF_UP) -> Decimal:
    """Round to exactly this many decimals."""
    return number.quantize(Decimal(1).scaleb(-places), mode, _UNBOUNDED)


def agrees(printed: Decimal, recomputed: Decimal) -> bool:
    """Return whether the printed figure is the recomputed one, rounded or cut at the printed decimals."""
    places = decimals(printed)
    # 1 / 3 * 3 is 0.99..9 at any precision, and must not be cut to 0.99.
    recomputed = rounded(recomputed, 45)
    return printed in (rounded(recomputed, places), rounded(recomputed, places, ROUND_DOWN))


def trimmed(number: Decimal, places: int = 14) -> Decimal:
    """Shorten a quotient for display, to at most `places` decimals with no trailing zeros."""
    return Decimal(format(rounded(number, places).normalize(PRECISION), "f"))
