"""Evaluates the expressions of worked examples and rules, and says when a printed result agrees with a recomputed one.

An expression is made of numbers, names, the four operators, brackets and max(a, b).
"""

import operator
import re
from collections import deque
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import MAX_PREC, ROUND_DOWN, ROUND_HALF_UP, Context, Decimal
from fractions import Fraction
from types import MappingProxyType
from typing import Generic, TypeVar

T = TypeVar("T")

# This is wide enough for any printed figure, and does not depend on the caller's own decimal context.
PRECISION = Context(prec=60)
ON_DECIMALS: dict[str, Callable[[Decimal, Decimal], Decimal]] = {
    "+": PRECISION.add,
    "-": PRECISION.subtract,
    "*": PRECISION.multiply,
    "/": PRECISION.divide,
    "max": max,
}

_ON_FRACTIONS: dict[str, Callable[[Fraction, Fraction], Fraction]] = {
    "+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv, "max": max,
}  # fmt: skip
_UNBOUNDED = Context(prec=MAX_PREC)
_TOKEN = re.compile(r"[0-9]+(?:\.[0-9]+)?|\w+|\S")
_SYMBOLS = frozenset([*"+-*/(),", "max"])
_NO_NAMES: Mapping[str, Decimal] = MappingProxyType({})


def operands(expression: str) -> list[str]:
    """Return the numbers and names of an expression, in order."""
    return [token for token in _TOKEN.findall(expression) if token not in _SYMBOLS]


def is_number(operand: str) -> bool:
    """Return whether an operand is a number, and not a name."""
    return "0" <= operand[0] <= "9"


def bracketed(expression: str) -> str:
    """Return the expression in a form that can stand as one operand of another."""
    return f"({expression})" if " " in expression else expression


def evaluate(expression: str, names: Mapping[str, Decimal] = _NO_NAMES) -> Decimal | None:
    """Return the expression's value, or None if it is malformed, has an unknown name or divides by zero."""
    return compute(expression, lambda o: Decimal(o) if is_number(o) else names[o], lambda s, a, b: ON_DECIMALS[s](a, b))


def exact(expression: str, names: Mapping[str, Decimal] = _NO_NAMES) -> Fraction | None:
    """Return the value with no rounding. It is also None where a divisor is negative, as no real price can be."""

    def apply(sign: str, left: Fraction, right: Fraction) -> Fraction:
        if sign == "/" and right < 0:
            raise ArithmeticError("a divisor is negative")
        return _ON_FRACTIONS[sign](left, right)

    return compute(expression, lambda operand: Fraction(operand if is_number(operand) else names[operand]), apply)


def compute(expression: str, value_of: Callable[[str], T], apply: Callable[[str, T, T], T]) -> T | None:
    """Work an expression out over values of any type. Return None if it is malformed, or if either function fails."""
    reader = _Reader(deque(_TOKEN.findall(expression)), value_of, apply)
    try:
        result = reader.sum()
    except (LookupError, ArithmeticError, ValueError, RecursionError):
        return None
    return None if reader.tokens else result


@dataclass
class _Reader(Generic[T]):
    """Takes an expression's tokens from the front, and works them out."""

    tokens: deque[str]
    value_of: Callable[[str], T]
    apply: Callable[[str, T, T], T]

    def sum(self) -> T:
        value = self._product()
        while self.tokens and self.tokens[0] in ("+", "-"):
            value = self.apply(self.tokens.popleft(), value, self._product())
        return value

    def _product(self) -> T:
        value = self._operand()
        while self.tokens and self.tokens[0] in ("*", "/"):
            value = self.apply(self.tokens.popleft(), value, self._operand())
        return value

    def _operand(self) -> T:
        token = self.tokens.popleft()
        if token == "max" and self.tokens.popleft() == "(":
            return self.apply(token, self._up_to(","), self._up_to(")"))
        return self._up_to(")") if token == "(" else self.value_of(token)

    def _up_to(self, closing: str) -> T:
        value = self.sum()
        if self.tokens.popleft() != closing:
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
