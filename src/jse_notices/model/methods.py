"""The named methods of adjustment, as one table, and the rules that each gives for an event's terms."""

from collections.abc import Callable, Iterator
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from jse_notices.model.arithmetic import bracketed
from jse_notices.model.base import plain
from jse_notices.model.event import RAND, Adjustment, Dividend, Event, Price
from jse_notices.model.kinds import KINDS, SHARE_COUNT_EVENTS, EventType, Method
from jse_notices.model.rules import CONTRACT_KINDS, Rule, give_same_positions


class Working(NamedTuple):
    """A method's formulas for one event. Strikes take the `inverse` of the `factor`."""

    factor: str = "1"
    inverse: str = "1"
    code: str | None = None
    spot_price: str | None = None
    adjusted_price: str | None = None


class NamedMethod(NamedTuple):
    """A row of the table. `working` gives None where a term is missing."""

    words: str
    working: Callable[[Event], Working | None]


def _in_rand(amount: Dividend | Price) -> str:
    return plain(amount.amount) + ("" if amount.currency == RAND else " * fx")


def _quotient(top: str, bottom: str, **others: str | None) -> Working:
    top, bottom = bracketed(top), bracketed(bottom)
    return Working(f"{top} / {bottom}", f"{bottom} / {top}", **others)


def _price_ratio(event: Event) -> Working | None:
    currencies = {dividend.currency for dividend in event.dividends}
    if not currencies or None in currencies or len(currencies - {RAND}) > 1:
        return None
    spot = " - ".join(["close", *(_in_rand(d) for d in event.dividends if d.type == "cash")])
    adjusted = " - ".join([spot, *(_in_rand(d) for d in event.dividends if d.type != "cash")])
    return _quotient(spot, adjusted, spot_price=spot, adjusted_price=adjusted)


def _share_ratio(event: Event) -> Working | None:
    after, before = event.adjustment.shares_after, event.adjustment.shares_before
    if after is None or before is None:
        after, before = share_counts(event) or (None, None)
    code = _new_code(event) if event.type == "takeover" else None
    return _quotient(plain(after), plain(before), code=code) if after and before else None


def _rights_ratio(event: Event) -> Working | None:
    ratio, price = event.ratio, event.price
    if not (ratio and price and price.currency and min(ratio.per, ratio.receive) > 0 and price.amount >= 0):
        return None
    held, new = plain(ratio.per), plain(ratio.receive)
    theoretical = f"({held} * close + {new} * {_in_rand(price)}) / ({held} + {new})"
    # At a close that is not above the subscription price, the rights are worth nothing.
    factor = f"max(1, close / ({theoretical}))"
    return Working(factor, f"1 / {factor}", adjusted_price=f"close / {factor}")


def _code_change(event: Event) -> Working | None:
    return Working(code=code) if (code := _new_code(event)) else None


def _new_code(event: Event) -> str | None:
    return event.new_underlying.code if event.new_underlying else None


METHODS: dict[Method, NamedMethod] = {
    "price_ratio": NamedMethod("by the ratio of the spot price to the adjusted price", _price_ratio),
    "share_ratio": NamedMethod("by the ratio of shares", _share_ratio),
    "rights_ratio": NamedMethod("by the ratio of the close to the theoretical ex-rights price", _rights_ratio),
    "code_change": NamedMethod("only the code changes", _code_change),
    "close_out": NamedMethod("contracts are closed out", lambda _: Working("0")),
    "no_adjustment": NamedMethod("no adjustment", lambda _: Working()),
    "stated_factors": NamedMethod("by factors that a person stated", lambda _: None),
    "formula": NamedMethod("by a rule of its own", lambda _: None),
}
# These scale contracts, so they say nothing of options unless the notice says what becomes of strikes.
SCALING_METHODS: tuple[Method, ...] = ("price_ratio", "share_ratio", "rights_ratio")


def method_fits(method: Method, event_type: EventType) -> bool:
    """Return whether an event of this type can be adjusted by this method. One that no kind names fits them all."""
    return method in KINDS[event_type].methods or not any(method in kind.methods for kind in KINDS.values())


def usual_method(event_type: EventType) -> Method | None:
    """Return the method by which contracts are usually scaled for this type of event, if there is one."""
    return next((method for method in SCALING_METHODS if method in KINDS[event_type].methods), None)


def rules_of(event: Event) -> list[Rule]:
    """Return the rules that the event's method gives. They are empty where it has no method, or lacks a term."""
    adjustment, method = event.adjustment, event.adjustment.method
    if method == "formula":
        return adjustment.rules
    if method == "stated_factors" and (stated := adjustment.factors):
        figures = (stated.positions, stated.strikes, stated.contract_size)
        quantity, strike, size = ("1" if figure is None else plain(figure) for figure in figures)
        return [Rule(code=stated.new_code, quantity=quantity, strike=strike, size=size)]
    working = METHODS[method].working(event) if method else None
    if working is None or (method == "rights_ratio" and adjustment.applies_to is None):
        return []
    scales_size = method == "rights_ratio" and adjustment.applies_to == "contract_size"
    is_silent = method in SCALING_METHODS and adjustment.adjusts_strikes is None and working.factor != working.inverse
    return [
        Rule(
            contracts=[kind for kind in CONTRACT_KINDS if not (kind == "option" and is_silent)],
            code=None if working.code == event.underlying.code else working.code,
            quantity="1" if scales_size else working.factor,
            strike=working.inverse if adjustment.adjusts_strikes else "1",
            size=working.factor if scales_size else "1",
        )
    ]


def set_rules(event: Event, rules: list[Rule]) -> None:
    """Give the event these rules, under the name of a method that gives the same positions, or else as `formula`."""
    unnamed = event.adjustment.model_copy(
        update=dict.fromkeys(("shares_after", "shares_before", "adjusts_strikes", "applies_to", "factors"))
    )
    for adjustment in _named_adjustments(event, unnamed):
        event.adjustment = adjustment
        if give_same_positions(named := rules_of(event), rules):
            event.adjustment.rules = named
            return
    event.adjustment = unnamed.model_copy(update={"method": "formula", "rules": rules})


def _named_adjustments(event: Event, unnamed: Adjustment) -> Iterator[Adjustment]:
    for method in (method for method in METHODS if method != "formula" and method_fits(method, event.type)):
        targets = ("positions", "contract_size") if method == "rights_ratio" else (None,)
        after, before = (method == "share_ratio" and share_counts(event)) or (None, None)
        for target, strikes in product(targets, (None, True, False) if method in SCALING_METHODS else (None,)):
            terms = {"applies_to": target, "adjusts_strikes": strikes, "shares_after": after, "shares_before": before}
            yield unnamed.model_copy(update={"method": method, **terms})


def follow_terms(event: Event) -> None:
    """Bring a named method's share counts and rules into line with the event's terms, which may have been corrected."""
    adjustment = event.adjustment
    if adjustment.method != "share_ratio":
        adjustment.shares_after = adjustment.shares_before = None
    elif counts := share_counts(event):
        adjustment.shares_after, adjustment.shares_before = counts
    adjustment.rules = rules_of(event)


def share_counts(event: Event) -> tuple[Decimal, Decimal] | None:
    """Return the shares held after and before the event, where its ratio determines them."""
    ratio = event.ratio
    is_share_swap = event.type == "takeover" and event.price is None and _new_code(event)
    if ratio is None or not (event.type in SHARE_COUNT_EVENTS or is_share_swap) or ratio.per <= 0 or ratio.receive <= 0:
        return None
    kept = ratio.per if event.type == "capitalisation_issue" else 0
    return ratio.receive + kept, ratio.per
