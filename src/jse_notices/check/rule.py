"""Checks that an event's adjustment is a rule that can be applied. A person's correction may have set any of it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import regex

from jse_notices.check.check_log import CheckLog
from jse_notices.model.derived import foreign_amounts
from jse_notices.model.event import Event, StatedFactors
from jse_notices.model.findings import FindingCode
from jse_notices.model.limits import FORMULA_CHARACTERS
from jse_notices.model.methods import method_fits
from jse_notices.model.rules import MULTIPLIERS, Rule, can_be_worked_out, rules_for
from jse_notices.model.terms import spoken

_SHARE_CODE = regex.compile(r"[A-Z0-9]{2,10}")
_SMALLEST_FACTOR, _LARGEST_FACTOR = Decimal("0.000001"), Decimal(1_000_000)


class RuleFault(NamedTuple):
    """A reason why an adjustment cannot be applied. `field` is a path within the event."""

    code: FindingCode
    field: str
    message: str


def check_rule(event: Event, check_log: CheckLog) -> None:
    """Report an event that has no method, and every fault of its rule."""
    method = event.adjustment.method
    if method is None:
        message = "The notice states no adjustment rule that is recognised and agrees with its terms. Read the notice."
        check_log.flag("unknown_method", "adjustment.method", message)
    elif not method_fits(method, event.type):
        message = f"The method {method} does not fit a {event.kind.name}."
        check_log.flag("unknown_method", "adjustment.method", message)
    for fault in rule_faults(event):
        check_log.flag(*fault)


def rule_faults(event: Event) -> Iterator[RuleFault]:
    """Yield what makes nonsense of an adjustment. A term that is merely absent is not included."""
    method, factors = event.adjustment.method, event.adjustment.factors
    if factors is not None and method != "stated_factors":
        message = "Factors are given, but only the method stated_factors uses them. Set that method, or remove them."
        yield RuleFault("unknown_method", "adjustment.factors", message)
    elif factors is not None:
        yield from _factor_faults(factors)
        yield from _code_faults(factors.new_code, "adjustment.factors.new_code", event, is_gained=False)
    for index, rule in enumerate(rules := event.adjustment.rules if method == "formula" else []):
        path = f"adjustment.rules[{index}]"
        yield from _formula_faults(rule, path, event)
        is_gained = all(len(rules_for(kind, rules)) > 1 for kind in rule.contracts)
        yield from _code_faults(rule.code, f"{path}.code", event, is_gained)
        if any(other.code == rule.code and {*other.contracts} & {*rule.contracts} for other in rules[:index]):
            message = "Two rules give a position in the same contract. Give one a new code, or take it out."
            yield RuleFault("invalid_contract", path, message)
    if method != "rights_ratio":
        return
    if not method_fits(method, event.type):
        message = "Only a rights offer has a theoretical ex-rights price. Give the factors instead."
        yield RuleFault("unknown_method", "type", message)
    if event.ratio and min(event.ratio.receive, event.ratio.per) <= 0:
        yield RuleFault("implausible_figure", "ratio", "The new shares and the shares held must be above zero.")
    if event.price and event.price.amount <= 0:
        yield RuleFault("implausible_figure", "price", "The subscription price must be above zero.")


def _factor_faults(factors: StatedFactors) -> Iterator[RuleFault]:
    if factors == StatedFactors():
        message = "No factor and no new code is given. If nothing changes, set the method to no_adjustment."
        yield RuleFault("missing_field", "adjustment.factors", message)
    for name, factor in factors:
        if isinstance(factor, Decimal) and not _SMALLEST_FACTOR <= factor <= _LARGEST_FACTOR:
            message = (
                f"The factor for {spoken(name)} is {factor}. It must be between {_SMALLEST_FACTOR} and "
                f"{_LARGEST_FACTOR}, or be left out where nothing changes."
            )
            yield RuleFault("implausible_figure", f"adjustment.factors.{name}", message)


def _formula_faults(rule: Rule, path: str, event: Event) -> Iterator[RuleFault]:
    if not rule.contracts or len(set(rule.contracts)) < len(rule.contracts):
        yield RuleFault(
            "missing_field", f"{path}.contracts", "A rule must name each kind of contract that it covers once."
        )
    for name in MULTIPLIERS:
        formula = getattr(rule, name)
        if len(formula) > FORMULA_CHARACTERS or not can_be_worked_out(Rule(**{name: formula})):
            message = (
                f"“{formula[:80]}” is no formula for the {name}, or is not above zero. Write it with numbers, close, "
                "fx, + - * /, brackets and max(a, b), as in close / (close - 0.60)."
            )
            yield RuleFault("implausible_figure", f"{path}.{name}", message)
    if rule.uses("fx") and not foreign_amounts(event):
        message = "The rule uses an exchange rate, but the event has no amount in a foreign currency."
        yield RuleFault("currency_mismatch", path, message)


def _code_faults(code: str | None, path: str, event: Event, is_gained: bool) -> Iterator[RuleFault]:
    if code is None:
        return
    if not _SHARE_CODE.fullmatch(code):
        message = f"“{code}” is no share or basket code. Give 2 to 10 capitals or digits, such as BSK091."
    elif code == event.underlying.code:
        message = f"The new code, {code}, is the share's own. Leave it out where the code does not change."
    elif event.type == "unbundling" and event.new_underlying and code == event.new_underlying.code and not is_gained:
        message = f"{code} is the unbundled share alone. Give the code of the basket that holds both shares."
    else:
        return
    yield RuleFault("invalid_contract", path, message)
