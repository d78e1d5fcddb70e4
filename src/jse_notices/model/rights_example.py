"""Follows a rights offer's worked example line by line, and finds what each line works out from its arithmetic.

Labels matter only for what the example starts from, and for the strike, size or position that it ends with.
"""

from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal

from jse_notices.model.arithmetic import PRECISION, agrees, decimals, is_number, operands, trimmed
from jse_notices.model.close_functions import Role, Value, close_value, constant, evaluate_readings, method_values
from jse_notices.model.event import Ratio
from jse_notices.model.step_names import StepNames
from jse_notices.model.worked_example import Step, WorkedExample

Fault = Literal["miscalculated", "contradicts", "unknown_name", "unused"]

# Each of these is the old value times the factor or its inverse.
APPLICATIONS: dict[str, tuple[str, Role]] = {
    "new_position": ("old_position", "factor"),
    "new_contract_size": ("old_contract_size", "factor"),
    "new_strike": ("old_strike", "inverse"),
}
_OLD_VALUES = [old for old, _ in APPLICATIONS.values()]
# The standard contract size. For a strike or a position in a formula, any figure will do.
_DEFAULT_OLD_VALUE = Decimal(100)
_SIGNIFICANT_DIGITS = 4
_MOST_VALUES = 4


@dataclass(eq=False)
class TracedLine:
    """A step or a formula, with what its arithmetic shows it to be."""

    step: Step
    key: str
    values: list[Value] = field(default_factory=list)
    """An operand such as 100 may be both the close and a number of shares, so there can be more than one."""
    role: Role | None = None
    fault: Fault | None = None
    expected: Decimal | None = None
    proves_method: bool = False
    """True where it arrives at the factor, precisely enough to rule out another formula."""


def trace_example(example: WorkedExample, ratio: Ratio, price: Decimal, close: Decimal) -> list[TracedLine]:
    """Return the steps and then the formulas. The close has to be above the subscription price."""
    return _Tracer(example, ratio, price, close).trace()


class _Tracer:
    def __init__(self, example: WorkedExample, ratio: Ratio, price: Decimal, close: Decimal) -> None:
        self.names = StepNames([*example.steps, *example.formulas])
        self.steps = [TracedLine(step, self.names.key_of(step)) for step in example.steps]
        self.formulas = [TracedLine(formula, self.names.key_of(formula)) for formula in example.formulas]
        self.results = method_values(ratio, price, close)
        self.by_role = dict(self.results)
        self.given = {
            "closing_price": close_value(close),
            "subscription_price": constant(price),
            "shares_held": constant(ratio.per),
            "new_shares": constant(ratio.receive),
            "total_shares": constant(ratio.per + ratio.receive),
            "ratio": constant(PRECISION.divide(ratio.receive, ratio.per)),
        }
        self.done: list[TracedLine] = []
        self.used: set[TracedLine] = set()

    def trace(self) -> list[TracedLine]:
        for line in self.steps:
            self._trace_step(line, line.step.result or Decimal(0))
            self.done.append(line)
        for line in self.formulas:
            self._trace_formula(line)
        for line in self.steps + self.formulas:
            is_known = line.role or line.key in (*self.given, *APPLICATIONS, *_OLD_VALUES)
            is_term = any(value.equals(given) for value in line.values for given in self.given.values())
            if not (line.fault or is_known or is_term or line in self.used):
                line.fault = "unused"
        return self.steps + self.formulas

    def _trace_step(self, line: TracedLine, result: Decimal) -> None:
        expression = line.step.expression
        if expression is None and line.key in (*self.given, *_OLD_VALUES):
            worked = [self.given.get(line.key, constant(result))]
        elif expression is None:
            worked = self._from_formula(line.key, ()) or self._applied(line.key) or [constant(result)]
        else:
            worked = self._evaluate(expression, ())
        if not worked:
            line.fault = "unknown_name"
            return
        line.expected = worked[0].printed
        line.values = [value._replace(printed=result) for value in worked if _prints_as(result, value, expression)]
        if not line.values:
            line.fault, line.values = "miscalculated", worked[:_MOST_VALUES]
            return
        previous = self.done[-1] if self.done else None
        if previous and previous.step.expression and (previous.key, previous.step.result) == (line.key, result):
            # In "a = b = result", the second part only restates the first with some of its sums done.
            line.values = previous.values
            self.used.add(previous)
        elif all(value.is_constant for value in line.values) and line.key not in (*self.given, *_OLD_VALUES):
            line.values += self._recognised_by_figure(result)
        self._classify(line)
        line.proves_method = self._is_proof(line, result)

    def _trace_formula(self, line: TracedLine) -> None:
        line.values = self._evaluate(line.step.expression or "", (line.key,))
        if not line.values:
            line.fault = "unknown_name"
            return
        self._classify(line)
        namesakes = [step for step in self.steps if step.key == line.key and step.values]
        if line.key and namesakes and line.key not in APPLICATIONS:
            self.used.add(line)
            if not any(ours.equals(theirs) for ours in line.values for step in namesakes for theirs in step.values):
                line.fault, line.expected = "contradicts", namesakes[0].values[0].exact[0]

    def _classify(self, line: TracedLine) -> None:
        """Find the line's role, and compare it with what its label says that it is."""
        wanted: Value | None = self.given.get(line.key)
        if line.key in APPLICATIONS:
            old_name, role = APPLICATIONS[line.key]
            multiples = [value.multiple_of(self.by_role[role]) for value in line.values]
            stated = [step.values[0].printed for step in self.done if step.key == old_name and step.values]
            uses_another = any(
                name != old_name and name in _OLD_VALUES for name in operands(line.step.expression or "")
            )
            if uses_another or not any(old and (not stated or old == stated[-1]) for old in multiples):
                line.fault = "contradicts"
                line.expected = PRECISION.multiply(stated[-1], self.by_role[role].exact[0]) if stated else None
            return
        if line.key == "adjusted_price":
            wanted = self.by_role["theoretical_price"]
        if wanted and not any(value.equals(wanted) for value in line.values):
            line.fault, line.expected = "contradicts", wanted.exact[0]
        found = [(role, value) for role, result in self.results for value in line.values if value.equals(result)]
        line.role, line.values = (found[0][0], [found[0][1]]) if found else (None, line.values[:_MOST_VALUES])

    def _evaluate(self, expression: str, within: tuple[str, ...]) -> list[Value]:
        """`within` has the keys of the formulas that are being worked out, so that a circular one ends."""
        readings = [
            self._figure(Decimal(operand)) if is_number(operand) else self._named(self.names.key(operand), within)
            for operand in operands(expression)
        ]
        return evaluate_readings(expression, readings)

    def _figure(self, number: Decimal) -> list[Value]:
        """A figure may be the close, an earlier result or a constant."""
        readings = [self.given["closing_price"]] if number == self.given["closing_price"].printed else []
        for line in self.done:
            for value in line.values:
                is_shortened = _digits(number) >= _SIGNIFICANT_DIGITS and decimals(number) >= 2
                if number == value.printed or (is_shortened and agrees(number, value.exact[0])):
                    readings.append(value._replace(printed=number))
                    self.used.add(line)
        return list(dict.fromkeys([*readings, constant(number)]))

    def _named(self, key: str, within: tuple[str, ...]) -> list[Value]:
        if key in self.given:
            return [self.given[key]]
        if line := next((line for line in reversed(self.done) if line.key == key), None):
            self.used.add(line)
            return line.values
        if key in _OLD_VALUES:
            return [constant(_DEFAULT_OLD_VALUE)]
        # An example in words, such as "10 contracts become 11", is stored with this name for the factor.
        by_definition = [self.by_role["factor"]] if key == "position_factor" else []
        return self._from_formula(key, within) or by_definition

    def _from_formula(self, key: str, within: tuple[str, ...]) -> list[Value]:
        formula = next((line for line in self.formulas if key and line.key == key), None)
        if formula is None or key in within:
            return []
        if not formula.values:
            formula.values = self._evaluate(formula.step.expression or "", (*within, key))[:_MOST_VALUES]
        self.used.add(formula)
        return formula.values

    def _applied(self, key: str) -> list[Value]:
        """Return what a new strike, size or position has to be, where the notice shows no working for it."""
        if key not in APPLICATIONS:
            return []
        old_name, role = APPLICATIONS[key]
        return evaluate_readings("old * factor", [self._named(old_name, ()), [self.by_role[role]]])

    def _recognised_by_figure(self, result: Decimal) -> list[Value]:
        """Return the result that a figure with no working agrees with, if it is precise enough to tell.

        The nearest rival to a factor of 1 + e divides the rights' value by the close, and differs from it by about e².
        """
        tolerance = (self.by_role["factor"].exact[0] - 1) ** 2 / 2
        last_place = Decimal(1).scaleb(-decimals(result))
        return [
            value._replace(printed=result)
            for role, value in self.results
            if agrees(result, value.exact[0])
            and last_place <= tolerance * (1 if role in ("factor", "inverse") else self.given["closing_price"].printed)
        ]

    def _is_proof(self, line: TracedLine, result: Decimal) -> bool:
        is_worked_application = line.key in ("new_contract_size", "new_strike") and line.step.expression
        if line.fault or not (line.role in ("factor", "inverse") or is_worked_application):
            return False
        exact = line.values[0].exact[0]
        # Prices rounded on the way may move the result a little, but not by a twentieth of the adjustment.
        is_near = abs(result - exact) <= exact * (self.by_role["factor"].exact[0] - 1) / 20
        return is_near and (_digits(result) >= _SIGNIFICANT_DIGITS or result == trimmed(exact, 30))


def _prints_as(result: Decimal, value: Value, expression: str | None) -> bool:
    """A notice works either from its own rounded figures or from exact ones. A term that it restates is not rounded."""
    if expression is None and value.is_constant and decimals(trimmed(value.printed)) <= 6:
        return result == value.printed
    return agrees(result, value.printed) or agrees(result, value.exact[0])


def _digits(number: Decimal) -> int:
    return len(number.as_tuple().digits)
