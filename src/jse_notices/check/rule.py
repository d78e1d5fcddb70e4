"""Checks that an event's adjustment is a rule that can be applied. A person's correction may have set any of it."""

from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

import regex

from jse_notices.check.check_log import CheckLog, spoken
from jse_notices.model.event import DIVIDEND_EVENTS, SHARE_COUNT_EVENTS, Event, EventType, Method, StatedFactors
from jse_notices.model.findings import FindingCode

# The methods that are left out fit every type of event.
_TYPES_BY_METHOD: dict[Method, tuple[EventType, ...]] = {
    "price_ratio": DIVIDEND_EVENTS,
    "share_ratio": (*SHARE_COUNT_EVENTS, "takeover"),
    "rights_ratio": ("rights_offer",),
    "code_change": ("name_change",),
    "close_out": ("takeover", "delisting"),
}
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
        message = f"The method {method} does not fit a {spoken(event.type)}."
        check_log.flag("unknown_method", "adjustment.method", message)
    for fault in rule_faults(event):
        check_log.flag(*fault)


def method_fits(method: Method, event_type: EventType) -> bool:
    """Return whether an event of this type can be adjusted by this method."""
    return event_type in _TYPES_BY_METHOD.get(method, (event_type,))


def rule_faults(event: Event) -> Iterator[RuleFault]:
    """Yield what makes nonsense of stated factors or a rights ratio. A term that is merely absent is not included."""
    method, factors = event.adjustment.method, event.adjustment.factors
    if factors is not None and method != "stated_factors":
        message = "Factors are given, but only the method stated_factors uses them. Set that method, or remove them."
        yield RuleFault("unknown_method", "adjustment.factors", message)
    elif factors is not None:
        yield from _factor_faults(factors, event.underlying.code)
        unbundled = event.new_underlying.code if event.type == "unbundling" and event.new_underlying else None
        if unbundled and factors.new_code == unbundled:
            message = f"{unbundled} is the unbundled share alone. Give the code of the basket that holds both shares."
            yield RuleFault("invalid_contract", "adjustment.factors.new_code", message)
    if method != "rights_ratio":
        return
    if not method_fits(method, event.type):
        message = "Only a rights offer has a theoretical ex-rights price. Give the factors instead."
        yield RuleFault("unknown_method", "type", message)
    if event.ratio and min(event.ratio.receive, event.ratio.per) <= 0:
        yield RuleFault("implausible_figure", "ratio", "The new shares and the shares held must be above zero.")
    if event.price and event.price.amount <= 0:
        yield RuleFault("implausible_figure", "price", "The subscription price must be above zero.")


def _factor_faults(factors: StatedFactors, own_code: str | None) -> Iterator[RuleFault]:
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
    if factors.new_code is not None and not _SHARE_CODE.fullmatch(factors.new_code):
        message = f"“{factors.new_code}” is no share or basket code. Give 2 to 10 capitals or digits, such as BSK091."
        yield RuleFault("invalid_contract", "adjustment.factors.new_code", message)
    elif factors.new_code is not None and factors.new_code == own_code:
        message = f"The new code, {own_code}, is the share's own. Leave it out where the code does not change."
        yield RuleFault("invalid_contract", "adjustment.factors.new_code", message)
