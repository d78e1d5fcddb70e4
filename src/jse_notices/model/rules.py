"""The model of a rule, which says what becomes of a position. Docstrings become the schema's descriptions."""

from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, get_args

from pydantic import Field

from jse_notices.model.arithmetic import exact, operands
from jse_notices.model.base import Model

ContractKind = Literal["future", "option", "cfd"]
CONTRACT_KINDS: tuple[ContractKind, ...] = get_args(ContractKind)
KIND_NAMES: dict[ContractKind, str] = {"future": "futures", "option": "options", "cfd": "CFDs"}
MULTIPLIERS = ("quantity", "strike", "size")

# Two formulas are the same if they agree at each of these closes and rates. At the last, rights are worth nothing.
_TRIAL_PRICES = [
    (Decimal(close), Decimal(fx))
    for close, fx in (("987654.31", "17.3"), ("3141592.7", "2.9"), ("77777777", "23.1"), ("0.000013", "1.7"))
]


class Outcome(NamedTuple):
    """A rule worked out at one price. The fractions are exact, so that no rounding can tip a position over a half."""

    code: str | None
    quantity: Fraction
    strike: Fraction
    size: Fraction


class Rule(Model):
    """What becomes of a position. Each multiplier is a formula of decimal numbers, `close` (in rand, on the LDT), `fx`
    (rand per unit of a foreign amount), the signs + - * /, brackets and max(a, b)."""

    contracts: list[ContractKind] = Field(default_factory=lambda: [*CONTRACT_KINDS])
    """The kinds of contract that it covers. A kind that two rules name gives two positions."""
    code: str | None = None
    """The share or basket in the resulting contract's code, or null where that stays."""
    quantity: str = "1"
    """The position is multiplied by this. A quantity of "0" closes the position."""
    strike: str = "1"
    """An option's strike is multiplied by this."""
    size: str = "1"
    """The number of shares in a contract is multiplied by this."""

    def uses(self, name: str) -> bool:
        """Tell whether a multiplier depends on `close` or on `fx`."""
        return any(name in operands(formula) for formula in (self.quantity, self.strike, self.size))

    def at(self, close: Decimal | None, fx: Decimal | None) -> Outcome | None:
        """Work the rule out. Return None where a formula is malformed, or makes no sense at this price."""
        prices = {name: value for name, value in (("close", close), ("fx", fx)) if value is not None}
        quantity, strike, size = (exact(formula, prices) for formula in (self.quantity, self.strike, self.size))
        if quantity is None or strike is None or size is None or quantity < 0 or min(strike, size) <= 0:
            return None
        return Outcome(self.code, quantity, strike, size)


def rules_for(kind: ContractKind, rules: Sequence[Rule]) -> list[Rule]:
    return [rule for rule in rules if kind in rule.contracts]


def can_be_worked_out(rule: Rule) -> bool:
    """Tell whether the rule gives a position at some price."""
    return any(rule.at(*prices) for prices in _TRIAL_PRICES)


def give_same_positions(first: Sequence[Rule], second: Sequence[Rule]) -> bool:
    """Tell whether two lists of rules cover the same kinds of contract, and do the same to each at every price."""

    def is_same(ours: Rule, theirs: Rule, kind: ContractKind) -> bool:
        names = MULTIPLIERS if kind == "option" else ("quantity", "size")
        pairs = ((getattr(ours, name), getattr(theirs, name)) for name in names)
        return ours.code == theirs.code and all(one == other or _tried(one) == _tried(other) for one, other in pairs)

    by_kind = [(kind, rules_for(kind, first), rules_for(kind, second)) for kind in CONTRACT_KINDS]
    return all(len(ours) == len(theirs) for _, ours, theirs in by_kind) and all(
        is_same(*pair, kind) for kind, ours, theirs in by_kind for pair in zip(ours, theirs, strict=True)
    )


def _tried(formula: str) -> list[Fraction | None]:
    return [exact(formula, {"close": close, "fx": fx}) for close, fx in _TRIAL_PRICES]
