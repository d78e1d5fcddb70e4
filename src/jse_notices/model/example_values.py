"""The values of a worked example, each as a formula in the close, and the terms that an example may start from.

Two formulas can give the same figure at one closing price. They are the same formula only if they also agree at other
prices, so every value is worked out at the example's close and at two more.
"""

from collections.abc import Iterator
from decimal import Context, Decimal
from itertools import product
from typing import NamedTuple

from jse_notices.model.arithmetic import ON_DECIMALS, agrees, compute, decimals, is_number, trimmed
from jse_notices.model.base import plain
from jse_notices.model.derived import implied_rate, rand_amount, stated_figures
from jse_notices.model.event import DIVIDEND_NAMES, RAND, Dividend, Event, Price
from jse_notices.model.limits import FORMULA_CHARACTERS
from jse_notices.model.methods import METHODS, Working, share_counts, usual_method

# Units tell a close of 100 from 100 shares. Each has its own digits, so the unit of a product is the sum of its parts'.
COUNT, IN_RAND, FOREIGN, HUNDREDTHS = 0, 1, 10**2, 10**4
APPLIED_UNITS = {"position": 10**6, "contract_size": 10**8, "strike": 10**10}

_OTHER_CLOSES, _OTHER_RATES = (Decimal("987654.31"), Decimal("3141592.7")), (Decimal("17.3"), Decimal("2.9"))
# Two ways to work out one value differ only in the last of their 60 digits.
_COMPARED_DIGITS = Context(prec=40)


class Value(NamedTuple):
    """One way to read a figure, a name or a calculation."""

    formula: str
    printed: Decimal
    """What the notice's own rounded figures give."""
    exact: Decimal
    elsewhere: tuple[Decimal, ...]
    """What it comes to at the other prices."""
    key: tuple[Decimal, ...]
    """Those figures, to the digits that are compared."""
    unit: int | None
    """None where any unit may be meant."""
    undeclared: frozenset[Decimal] = frozenset()
    """The figures in it that are neither a declared term nor a supposed price."""
    lines: frozenset[int] = frozenset()
    """The lines of the example that it rests on."""

    @property
    def is_constant(self) -> bool:
        return self.key[0] == self.key[1]

    def equals(self, other: "Value") -> bool:
        return self.key == other.key

    def prints_as(self, figure: Decimal) -> bool:
        """Tell whether a figure restates this value. It may be shortened, unless the value is short already."""
        if figure in (self.printed, self.exact):
            return True
        places, digits = decimals(figure), len(figure.as_tuple().digits)
        if places < 2 or (places == 2 and digits < 4 and self.unit != IN_RAND):
            return False
        is_short = self.is_constant and decimals(trimmed(self.exact)) <= 4
        return (agrees(figure, self.exact) or agrees(figure, self.printed)) and not is_short


def constant(number: Decimal, unit: int | None = COUNT) -> Value:
    return Value(plain(number), number, number, (number, number), (number, number), unit)


ONE, CENTS = constant(Decimal(1)), constant(Decimal(100), HUNDREDTHS)


def undeclared(number: Decimal) -> Value:
    return constant(number, None)._replace(undeclared=frozenset({number}))


def old_value(number: Decimal, target: str) -> Value:
    """Return an example's old strike, position or size. Its formula is 1, so that of the new one is the multiplier."""
    return constant(Decimal(1), APPLIED_UNITS[target])._replace(printed=number, exact=number)


def inverse(value: Value) -> Value:
    return combined("/", ONE, value)


def combined(sign: str, left: Value, right: Value) -> Value:
    """Apply one operator. Raise ArithmeticError for a division by zero, or a formula that no notice would need."""
    if len(left.formula) + len(right.formula) > FORMULA_CHARACTERS:
        raise OverflowError
    operate, unknown = ON_DECIMALS[sign], left.undeclared | right.undeclared
    if left.unit is None or right.unit is None:
        unit = None if sign in "*/" else right.unit if left.unit is None else left.unit
    elif sign in "*/":
        unit = left.unit + right.unit if sign == "*" else left.unit - right.unit
    elif (unit := left.unit) != right.unit:
        # One side only looks like a term, as a number of shares does when it is taken from a price.
        unit, unknown = None, unknown | {right.printed if right.is_constant else left.printed}
    elsewhere = tuple(map(operate, left.elsewhere, right.elsewhere))
    printed, exact = operate(left.printed, right.printed), operate(left.exact, right.exact)
    key = tuple(map(_COMPARED_DIGITS.plus, elsewhere))
    return Value(_joined(sign, left, right), printed, exact, elsewhere, key, unit, unknown, left.lines | right.lines)


def _joined(sign: str, left: Value, right: Value) -> str:
    """Write two formulas as one, with no more brackets than it needs."""
    if sign == "max":
        return f"max({left.formula}, {right.formula})"
    if right.formula == ("1" if sign in "*/" else "0"):
        return left.formula
    if (left.formula, sign) == ("1", "*"):
        return right.formula
    binds = {"+": ("", ""), "-": ("", "+-"), "*": ("+-", "+-"), "/": ("+-", "+-*/")}[sign]
    return f" {sign} ".join(map(_enclosed, (left.formula, right.formula), binds))


def _enclosed(formula: str, weaker_signs: str) -> str:
    depth = 0
    for character in formula if weaker_signs and " " in formula else "":
        depth += (character == "(") - (character == ")")
        if depth == 0 and character in weaker_signs:
            return f"({formula})"
    return formula


class Givens:
    """What an example may start from at one supposed close and rate, and what the usual method makes of that."""

    def __init__(self, event: Event, close: Decimal | None, rate: Decimal | None) -> None:
        self._event, self._printed_rate = event, rate
        supposed = close or _OTHER_CLOSES[0]
        self.close = Value("close", supposed, supposed, _OTHER_CLOSES, _OTHER_CLOSES, IN_RAND)
        self.fx = self._rate(rate)
        self.terms = list(self._terms())
        """Each value with the name by which a formula may call it."""
        self.methods = [list(self.results_of(working)) for working in self._workings()]
        """What an example by the usual method arrives at, by name. A second list has that net of tax."""
        self.results = [result for method in self.methods for result in method]

    def value_of(self, formula: str) -> Value | None:
        """Return a rule's formula as a value."""
        names = {"close": self.close, "fx": self.fx}
        value = compute(formula, lambda o: constant(Decimal(o), None) if is_number(o) else names[o], combined)
        return value and (value if "fx" in formula and self.fx.is_constant else value._replace(formula=formula))

    def named(self, name: str) -> list[Value]:
        return [value for own, value in self.terms if own == name]

    def usual(self, *names: str) -> list[Value]:
        return [value for own, value in self.results if own in names]

    def _rate(self, printed: Decimal | None) -> Value:
        event = self._event
        foreign = sorted((d for d in event.dividends if d.currency != RAND), key=lambda d: -d.amount)
        # Where the example may deduct either a gross or a net amount, its rand figure implies no rate.
        is_taxed = stated_figures(event, "tax_rate") or stated_figures(event, "net_dividend")
        implied = next(filter(None, (implied_rate(event, dividend, 40) for dividend in foreign)), None)
        fixed = [*stated_figures(event, "fixed_rate"), *(implied for _ in stated_figures(event, "fixed_amount"))]
        if fixed and fixed[0]:
            return constant(trimmed(fixed[0]), IN_RAND - FOREIGN)
        rate = printed or (None if is_taxed else implied) or _OTHER_RATES[0]
        return Value("fx", rate, rate, _OTHER_RATES, _OTHER_RATES, IN_RAND - FOREIGN)

    def _terms(self) -> Iterator[tuple[str, Value]]:
        event = self._event
        yield from (("closing_price", self.close), ("exchange_rate", self.fx))
        yield from (("", value) for value in (ONE, CENTS, constant(Decimal(0), None)))
        for dividend in event.dividends:
            for name in (DIVIDEND_NAMES[dividend.type], "dividend"):
                yield from self._amount(name, dividend)
        # A formula may say "dividend" where the figures show that the net amount is meant.
        for dividend in self._net_dividends():
            for name in ("net_dividend", DIVIDEND_NAMES[dividend.type], "dividend"):
                yield from self._amount(name, dividend)
        for rate in stated_figures(event, "tax_rate"):
            yield from (("tax_rate", constant(rate)), ("", constant(1 - rate)))
            yield "", constant(trimmed(rate * 100), HUNDREDTHS)
        for amount in stated_figures(event, "same_day_dividend"):
            yield from ((name, constant(amount, IN_RAND)) for name in ("cash_dividend", "dividend"))
        if event.price:
            yield from self._amount("subscription_price", event.price)
        if (ratio := event.ratio) and min(ratio.per, ratio.receive) > 0:
            total = (share_counts(event) or (ratio.per + ratio.receive,))[0]
            counts = {"shares_held": ratio.per, "new_shares": ratio.receive, "total_shares": total}
            yield from ((name, constant(count)) for name, count in counts.items())
            yield "ratio", combined("/", constant(ratio.receive), constant(ratio.per))
            if event.type == "capitalisation_issue":
                yield "new_shares", constant(total)  # A notice may call all the shares after the issue new.

    def _amount(self, name: str, amount: Dividend | Price) -> Iterator[tuple[str, Value]]:
        """Yield an amount as it is declared, in cents, and in rand."""
        is_foreign = amount.currency not in (RAND, None)
        declared = constant(amount.amount, FOREIGN if is_foreign else IN_RAND)
        yield name, declared
        yield "", constant(trimmed(amount.amount * 100), (FOREIGN if is_foreign else IN_RAND) + HUNDREDTHS)
        if is_foreign:
            in_rand = combined("*", declared, self.fx)
            printed = rand_amount(self._event, amount) if isinstance(amount, Dividend) else None
            # With no rate to compare it with, the example's rand figure has to be taken on trust.
            if printed and not (self._printed_rate or self.fx.is_constant):
                in_rand = in_rand._replace(printed=printed, exact=printed)
            fixed = self._fixed_in_rand(amount.amount)
            yield name, constant(fixed, IN_RAND) if fixed else in_rand

    def _fixed_in_rand(self, foreign: Decimal) -> Decimal | None:
        """Return the rand amount that the notice declares beside a foreign one. It may have been rounded."""
        amounts = stated_figures(self._event, "fixed_amount")
        return next((amount for amount in amounts if agrees(amount, foreign * self.fx.exact)), None)

    def _net_dividends(self) -> list[Dividend]:
        dividends, nets = self._event.dividends, stated_figures(self._event, "net_dividend")
        for rate in stated_figures(self._event, "tax_rate")[:1]:
            exact = [dividend.amount * (1 - rate) for dividend in dividends]
            nets = [next((net for net in nets if agrees(net, amount)), trimmed(amount)) for amount in exact]
        pairs = zip(dividends, nets, strict=True) if len(nets) == len(dividends) else ()
        return [dividend.model_copy(update={"amount": net}) for dividend, net in pairs]

    def _workings(self) -> Iterator[Working]:
        event, method = self._event, usual_method(self._event.type)
        for dividends in [event.dividends, *filter(None, [self._net_dividends()])]:
            in_rand = [
                Dividend(type=d.type, amount=fixed, currency=RAND) if (fixed := self._fixed_in_rand(d.amount)) else d
                for d in dividends
            ]
            if working := method and METHODS[method].working(event.model_copy(update={"dividends": in_rand})):
                yield working
            elif event.ratio and event.type in ("unbundling", "takeover"):
                receive, per = plain(event.ratio.receive), plain(event.ratio.per)
                yield Working(f"{receive} / {per}", f"{per} / {receive}")

    def results_of(self, working: Working) -> Iterator[tuple[str, Value]]:
        """Yield a method's quantities, each under the name that an example gives it."""
        factors = {"position_factor": working.factor, "options_factor": working.inverse}
        prices = {"spot_price": working.spot_price, "adjusted_price": working.adjusted_price}
        for formulas, unit in ((factors, COUNT), (prices, IN_RAND)):
            values = {name: self.value_of(formula) for name, formula in formulas.items() if formula}
            yield from ((name, value._replace(unit=unit)) for name, value in values.items() if value)
        if (after := working.adjusted_price and self.value_of(working.adjusted_price)) and self._event.price:
            # A right is valued either for each share held or for each new share.
            pairs = [(self.close, after), *product([after], self.named("subscription_price")[-1:])]
            yield from (("rights_value", combined("-", *pair)) for pair in pairs)
