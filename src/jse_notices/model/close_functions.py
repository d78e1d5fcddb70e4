"""The values in a rights offer's example, each taken as a function of the closing price.

Two formulas can give the same figure at one closing price. They are the same formula only if they also agree at other
prices, so every value is worked out at the example's close and at two more.
"""

from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from itertools import islice, product
from typing import Literal, NamedTuple

from jse_notices.model.arithmetic import PRECISION, evaluate, operands, trimmed
from jse_notices.model.event import Ratio
from jse_notices.model.rights import rights_factor, theoretical_price

Role = Literal["factor", "inverse", "theoretical_price", "rights_value"]

_OTHER_CLOSES = (Decimal("1.37"), Decimal("2.93"))
_NEGLIGIBLE = Decimal("1e-30")
_MOST_READINGS = 128


class Value(NamedTuple):
    """A quantity as the notice prints it, and its exact value at each closing price, the example's first."""

    printed: Decimal
    exact: tuple[Decimal, ...]

    @property
    def is_constant(self) -> bool:
        return all(_is_same(value, self.exact[0]) for value in self.exact[1:])

    def equals(self, other: "Value") -> bool:
        return all(map(_is_same, self.exact, other.exact))

    def multiple_of(self, other: "Value") -> Decimal | None:
        """Return the constant by which `other` is multiplied to give this, if there is one."""
        quotient = Value(self.printed, tuple(map(PRECISION.divide, self.exact, other.exact)))
        return trimmed(quotient.exact[0], 30) if quotient.is_constant else None


def _is_same(one: Decimal, other: Decimal) -> bool:
    """Two ways to work out one value differ only in the last of their 60 digits."""
    return PRECISION.subtract(one, other).copy_abs() < _NEGLIGIBLE


def constant(number: Decimal) -> Value:
    """Return a value that does not depend on the close."""
    return Value(number, (number,) * (1 + len(_OTHER_CLOSES)))


def close_value(close: Decimal) -> Value:
    """Return the closing price itself."""
    return Value(close, (close, *(PRECISION.multiply(close, scale) for scale in _OTHER_CLOSES)))


def method_values(ratio: Ratio, price: Decimal, close: Decimal) -> list[tuple[Role, Value]]:
    """Return what the rights_ratio method gives for each result that an example may arrive at."""
    formulas: list[tuple[Role, Callable[[Decimal], Fraction]]] = [
        ("factor", lambda at: rights_factor(ratio, price, at)),
        ("inverse", lambda at: 1 / rights_factor(ratio, price, at)),
        ("theoretical_price", lambda at: theoretical_price(ratio, price, at)),
        # A right is valued either for each share held or for each new share.
        ("rights_value", lambda at: Fraction(at) - theoretical_price(ratio, price, at)),
        ("rights_value", lambda at: theoretical_price(ratio, price, at) - Fraction(price)),
    ]
    values = []
    for role, formula in formulas:
        exact = tuple(PRECISION.divide(*formula(at).as_integer_ratio()) for at in close_value(close).exact)
        values.append((role, Value(exact[0], exact)))
    return values


def evaluate_readings(expression: str, readings: Sequence[list[Value]]) -> list[Value]:
    """Return the expression's value for each way to read its operands. `readings` has a list for each operand."""
    names = [f"operand{index}" for index in range(len(operands(expression)))]
    unused = iter(names)
    template = " ".join(next(unused) if operands(token) else token for token in expression.split())
    values = []
    for choice in islice(product(*readings), _MOST_READINGS):
        columns = zip(*((value.printed, *value.exact) for value in choice), strict=True)
        results = [evaluate(template, dict(zip(names, column, strict=True))) for column in columns]
        numbers = [result for result in results if result is not None]
        if numbers and len(numbers) == len(results):
            values.append(Value(numbers[0], tuple(numbers[1:])))
    return list(dict.fromkeys(values))
