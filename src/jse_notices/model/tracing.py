"""Follows a worked example line by line, back to the supposed close, the supposed rate and the declared terms.

Extraction takes the notice's rule from the result, and the checks compare the record's rule with it. A label matters
only as the name by which another line calls a result, and for what the example supposes.
"""

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import lru_cache
from itertools import product

from jse_notices.model.arithmetic import agrees, compute, decimals, is_number, operands, rounded
from jse_notices.model.base import plain
from jse_notices.model.event import Event
from jse_notices.model.example_values import (
    APPLIED_UNITS,
    CENTS,
    COUNT,
    IN_RAND,
    ONE,
    Givens,
    Value,
    combined,
    constant,
    inverse,
    old_value,
    undeclared,
)
from jse_notices.model.worked_example import Quantity, Step, WorkedExample

FACTORS: tuple[Quantity, Quantity] = ("position_factor", "options_factor")
_SUPPOSED = ("closing_price", "exchange_rate", *(f"old_{target}" for target in APPLIED_UNITS))
_FACTOR_NAME = re.compile(r"(?:^|_)(?:factor|multiplier|csm|adjustment_ratio)$")
# The standard contract size. For a strike or a position in a formula, any figure will do.
_USUAL_OLD_VALUE = Decimal(100)
# No notice prints this figure, so among a value's undeclared figures it stands for a name that was guessed at.
_UNKNOWN_NAME = frozenset({Decimal(-1)})
# Records that earlier releases stored have these names.
_EARLIER_SPELLINGS = {"positions": "old_position", "dividends": "dividend"}
_MOST_READINGS = 8
_IN_RAND = (IN_RAND, APPLIED_UNITS["strike"])


@lru_cache(maxsize=1024)
def as_name(words: str) -> str:
    """Spell printed words as one name of an expression: "the Rights Value" becomes rights_value."""
    parts = re.findall(r"[^\W\d_][^\W_]*", words.lower())
    return "_".join([part for part in parts if part not in ("the", "a", "an")] or parts)


def is_factor_name(name: str) -> bool:
    return bool(_FACTOR_NAME.search(name))


@dataclass(eq=False)
class Line:
    """A step or a formula, with what its arithmetic shows it to be."""

    number: int
    step: Step
    names: frozenset[str]
    """What other lines may call it. "Implied Rights Value (IRV)" gives two names."""
    givens: Givens
    values: list[Value] = field(default_factory=list)
    """The ways to read it, best first. There is none where it divides by zero."""
    recomputed: Decimal | None = None
    """What the result should be, by the line's own figures or by what it restates."""
    adds_up: bool = True
    has_unknown_name: bool = False
    sources: list[tuple[str, Value]] = field(default_factory=list)
    """What its figures could have come from, by name."""
    path: str = ""
    """Its place within the event, such as worked_example.steps[2]."""

    @property
    def target(self) -> str | None:
        """Return "position", "contract_size" or "strike", where the line works out the new one."""
        target = (self.step.quantity or "").removeprefix("new_")
        return target if target in APPLIED_UNITS else None

    @property
    def is_guessed(self) -> bool:
        """Tell whether it rests on a name that nothing defines, in this line or another."""
        return all(value.undeclared >= _UNKNOWN_NAME for value in self.values)

    @property
    def is_factor(self) -> bool:
        """Tell whether it is called a factor, or is a pure number that is more than one of the terms."""
        is_pure = any(v.unit == COUNT and (not self.names or not v.is_constant) for v in self.values[:1])
        return is_pure or self.step.quantity in FACTORS or any(map(is_factor_name, self.names))


class Trace:
    """The lines of an event's example: first the steps, and then the formulas."""

    def __init__(self, event: Event) -> None:
        example = event.worked_example or WorkedExample()
        self._event = event
        self._supposed = {"closing_price": example.closing_price, "exchange_rate": example.exchange_rate}
        self.givens = Givens(event, example.closing_price, example.exchange_rate)
        self.lines = [
            Line(first + index, step, _names(step), self.givens, path=f"worked_example.{name}[{index}]")
            for name, first, steps in (("steps", 0, example.steps), ("formulas", len(example.steps), example.formulas))
            for index, step in enumerate(steps)
        ]
        self._formulas = self.lines[len(example.steps) :]
        self._done: list[Line] = []
        self._unused: set[str] = set()
        self._known: dict[Line, list[Value]] = {}
        """What each formula comes to, given the steps so far."""
        for line in self.lines[: len(example.steps)]:
            self._trace_step(line, line.step.result or Decimal(0))
            self._known = {}
        for line in self._formulas:
            line.givens, line.sources, line.has_unknown_name = self.givens, self._sources(), False
            line.values = self._worked(line)

    def read(self, expression: str) -> list[Value]:
        """Return the ways to read the figures that a sentence gives."""
        return self._worked(Line(-1, Step(label="rule", expression=expression), frozenset(), self.givens))

    def _trace_step(self, line: Line, result: Decimal) -> None:
        quantity = line.step.quantity or ""
        if line.step.expression is None and quantity in _SUPPOSED:
            self._suppose(line, quantity, result)
            return
        line.givens, line.sources = self.givens, self._sources()
        if line.step.expression is None:
            self._trace_figure(line, result)
        else:
            self._trace_calculation(line, result)
            self._unused.clear()
        line.values = [value._replace(printed=result, lines=value.lines | {line.number}) for value in line.values]
        self._done += [line] if line.adds_up or line.step.expression else []

    def _suppose(self, line: Line, name: str, figure: Decimal) -> None:
        """Note a supposed value. A second example may suppose another, but not before the first has used its own."""
        earlier = self._supposed.get(name)
        self._supposed[name] = figure
        if name in self._unused:
            line.recomputed, line.adds_up = earlier, earlier == figure
        self._unused.add(name)
        if earlier != figure and not name.startswith("old_"):
            self.givens = Givens(self._event, self._supposed["closing_price"], self._supposed["exchange_rate"])
            self._done = []
        line.values = self._named(name, line)

    def _trace_calculation(self, line: Line, result: Decimal) -> None:
        worked = self._worked(line)
        # A notice works either from its own rounded figures or from exact ones.
        right = [value for value in worked if agrees(result, value.printed) or agrees(result, value.exact)]
        line.recomputed, line.adds_up = (right or worked)[0].printed if worked else None, bool(right)
        previous = self._done[-1] if self._done else None
        if not right:
            # Either the result or the working is mistyped, and only the usual method can show which.
            mistyped = [value._replace(undeclared=value.undeclared or frozenset({result})) for value in worked]
            line.values = (worked and self._recognised(line, result)) or mistyped
        elif previous and previous.step.expression and (previous.names, previous.step.result) == (line.names, result):
            # In "a = b = result", the second part may only restate the first with some of its sums done.
            line.values = right if previous.values[:1] and previous.values[0].undeclared else previous.values
        else:
            defined = self._defined(line.names) if right[1:] else []
            line.values = [v for v in right if not v.undeclared and any(map(v.equals, defined))] or right

    def _trace_figure(self, line: Line, result: Decimal) -> None:
        """Trace a result that is printed with no working."""
        meant = self._defined(line.names) + [value for name, value in self.givens.terms if name in line.names]
        if not meant and "spot_price" in line.names and not self.givens.named("cash_dividend"):
            meant = [self.givens.close]
        # An earlier line of the same name may be another factor, so it can explain the figure but not contradict it.
        earlier = [v for other in self._done if other.names & line.names and not line.target for v in other.values]
        right = [v for v in meant + earlier if v.prints_as(result) or (line.target and agrees(result, v.exact))]
        right = right or [v for v in meant if not v.is_constant and decimals(result) > 1 and agrees(result, v.exact)]
        if sure := [value for value in meant if not value.undeclared]:
            line.recomputed, line.adds_up = (right or sure)[0].exact, bool(right)
        terms = [value for _, value in self.givens.terms if value.printed == result and not line.step.quantity]
        line.values = _best(right) or self._recognised(line, result) or terms or [undeclared(result)]

    def _recognised(self, line: Line, result: Decimal) -> list[Value]:
        """Return the results of the usual method that a figure agrees with, if it is precise enough to tell."""
        if line.target:
            factors = [v for other in self._done if other.is_factor for v in other.values if v.exact and v.printed]
            factors += [*map(inverse, factors), *self.givens.usual(*FACTORS)]
            applied = (combined("*", *pair) for pair in product(self._named(f"old_{line.target}", line), factors))
            return _best(value for value in applied if agrees(result, value.exact) or agrees(result, value.printed))
        # The nearest rival to a factor of 1 + e differs from it by about e squared.
        excess = min((abs(factor.exact - 1) for factor in self.givens.usual(FACTORS[0])), default=Decimal(0))
        last_place, adjusted = Decimal(1).scaleb(-decimals(result)), self.givens.usual("adjusted_price")
        is_confirmed = any(v.equals(price) for other in self._done for v in other.values for price in adjusted)
        return [
            value
            for _, value in self.givens.results + [term for term in self.givens.terms if term[0] in line.names]
            for scale in [self.givens.close.exact if value.unit == IN_RAND else 1]
            if (value.prints_as(result) or (is_confirmed and decimals(result) > 1 and agrees(result, value.exact)))
            and (value.is_constant or is_confirmed or result == value.exact or last_place <= scale * excess**2 / 2)
        ]

    def _worked(self, line: Line) -> list[Value]:
        """Return a value for each way to read the line's operands."""

        def readings(operand: str) -> list[Value]:
            return self._figure(Decimal(operand), line) if is_number(operand) else self._named(operand, line)

        values = compute(line.step.expression or "", readings, _combinations) or []
        unit = APPLIED_UNITS[line.target] if line.target else COUNT if any(map(is_factor_name, line.names)) else None
        # A reading in the wrong unit has a figure from nowhere, as a factor of 1 divided by the close would.
        return _best(
            v if unit in (None, v.unit) else v._replace(undeclared=v.undeclared or frozenset({v.printed}))
            for v in values
        )

    def _sources(self) -> list[tuple[str, Value]]:
        supposed = ((target, self._supposed.get(f"old_{target}")) for target in APPLIED_UNITS)
        olds = [(f"old_{target}", old_value(figure, target)) for target, figure in supposed if figure]
        results = [(min(line.names, key=len, default="result"), value) for line in self._done for value in line.values]
        return results[::-1] + self.givens.terms + olds

    def _figure(self, number: Decimal, line: Line) -> list[Value]:
        """A figure may be a term, an earlier result, a result that is not printed, or the old value to be adjusted."""
        is_applied = line.target is not None or not line.step.label
        sources = [value for _, value in self._sources() if is_applied or value.unit not in APPLIED_UNITS.values()]
        found = [value for value in sources if value.printed == number]
        found = found or [value for value in sources if value.prints_as(number)]
        if all(value.undeclared for value in found):
            unprinted = [inverse(value) for value in sources if value.unit == COUNT and value.exact and value.printed]
            unprinted += [combined("*", value, CENTS) for value in sources if value.unit in _IN_RAND]
            unprinted += [value for _, value in self.givens.results]
            unprinted += [] if line in self._formulas else [v for f in self._formulas for v in self._formula(f)]
            found += [value for value in unprinted if value.prints_as(number) and not value.undeclared]
        target = line.target or "position"
        is_first = plain(number) == operands(line.step.expression or "")[0]
        may_be_old = is_applied and (is_first or all(value.unit == CENTS.unit for value in found))
        olds = [old_value(number, target)] if may_be_old and not self._supposed.get(f"old_{target}") else []
        if line.target == "strike" and number == _USUAL_OLD_VALUE and not self._supposed.get("old_contract_size"):
            olds.append(old_value(number, "contract_size"))
        return _best([*(value._replace(printed=number) for value in found or [undeclared(number)]), *olds])

    def _named(self, name: str, line: Line) -> list[Value]:
        """A step takes a name from the steps above it, and a formula from the other formulas, where they can."""
        name = _EARLIER_SPELLINGS.get(name, name)
        if name in _SUPPOSED:
            old = self._supposed.get(name) or _USUAL_OLD_VALUE
            return [old_value(old, name[4:])] if name.startswith("old_") else self.givens.named(name)
        steps = [other.values for other in self._done if name in other.names]
        if line not in self._formulas and steps:
            return steps[-1]
        found = self._defined({name}, line) or [value for values in steps for value in values]
        found = _best(found + self._by_convention(name, line, is_defined=bool(found)))
        if found:
            return found
        # A letter that the notice explains only in words is most often the close, or a deduction of nothing.
        line.has_unknown_name = True
        return [value._replace(undeclared=_UNKNOWN_NAME) for value in (self.givens.close, constant(Decimal(0), None))]

    def _by_convention(self, name: str, line: Line, is_defined: bool) -> list[Value]:
        """Return what a name means where no line defines it. A plain "dividend" may be all those that are deducted."""
        givens = self.givens
        if name == "dividend":
            return givens.named(name) + [combined("-", givens.close, price) for price in givens.usual("adjusted_price")]
        if is_defined and (name, line.target) != ("factor", "strike"):
            return []
        if name == "spot_price" and not givens.named("cash_dividend"):
            return [givens.close]
        if is_factor_name(name) and name not in FACTORS:
            worked = [value for other in self._done if other.is_factor for value in other.values]
            names = {other for formula in self._formulas for other in formula.names if is_factor_name(other)}
            return worked + self._defined(names, line) or givens.usual(FACTORS[0])
        return givens.named(name) or givens.usual(name)

    def _defined(self, names: Iterable[str], asking: Line | None = None) -> list[Value]:
        """Return the values of the formulas that define one of these names."""
        formulas = (line for line in self._formulas if not line.names.isdisjoint(names) and line is not asking)
        return [value for formula in formulas for value in self._formula(formula)]

    def _formula(self, line: Line) -> list[Value]:
        if line not in self._known:
            self._known[line] = []  # A formula that leads back to itself finds this.
            self._known[line] = [value._replace(lines=value.lines | {line.number}) for value in self._worked(line)]
        return self._known[line]


def _names(step: Step) -> frozenset[str]:
    return frozenset(filter(None, [step.quantity, *map(as_name, (step.label or "").split("("))]))


def _combinations(sign: str, lefts: list[Value], rights: list[Value]) -> list[Value]:
    values = []
    for left, right in product(lefts, rights):
        with suppress(ArithmeticError):
            values.append(combined(sign, left, right))
    return _best(values)


def _best(values: Iterable[Value]) -> list[Value]:
    """Keep the soundest readings of each formula, with those that rest on declared terms first."""
    ordered = sorted(values, key=lambda value: (len(value.undeclared), -len(value.lines)))
    if len(ordered) < 2:
        return ordered
    kept: dict[object, Value] = {}
    fewest: dict[object, int] = {}
    for value in ordered:
        key = value.key
        if fewest.setdefault(key, len(value.undeclared)) == len(value.undeclared):
            kept.setdefault((key, value.unit), value)
    return list(kept.values())[:_MOST_READINGS]


def only_reading(values: Sequence[Value], givens: Givens) -> Value | None:
    """Return the factor that these readings come to, or None if it has an undeclared figure or is open to doubt.

    It is spelt as the usual method spells it, where it is that method's factor or its inverse.
    """
    usual = [*givens.usual(*FACTORS), ONE]
    sound = []
    for value in values:
        is_own = not (value.undeclared or value.is_constant) and value.unit in (COUNT, *APPLIED_UNITS.values())
        same = next((u for u in usual if u.equals(value) and (u is not ONE or not value.undeclared)), None)
        if factor := same or (is_own and givens.value_of(value.formula)):
            sound.append(factor._replace(lines=value.lines, unit=COUNT))
    # A reading that leaves one of the example's results unused is not the one that was meant.
    sound = [value for value in sound if not any(value.lines < other.lines for other in sound)]
    if len({value.key for value in sound}) != 1:
        return None
    # Another formula that gives the usual method's figure at this price may be either of the two.
    is_chance = any(rounded(sound[0].exact - factor.exact, 9) == 0 for factor in usual)
    return sound[0] if any(map(sound[0].equals, usual)) or not is_chance else None
