"""Matches the prices that were given to those that a day's events need."""

from collections.abc import Iterable

from jse_notices.adjust.factors import example_price, example_rate, foreign_currencies
from jse_notices.adjust.models import ClosingPrice, PriceNeeded
from jse_notices.errors import InputError
from jse_notices.model.base import plain
from jse_notices.model.event import Event

# A price in cents is 100 times the example's, give or take what a share moves in the days after its notice.
_SURELY_CENTS = 30
_SURELY_WRONG_RATE = 5


def prices_needed(events: Iterable[Event]) -> list[PriceNeeded]:
    needed: dict[str, PriceNeeded] = {}
    for event in events:
        if event.adjustment.method == "price_ratio":
            share = event.underlying.code or ""
            need = needed.setdefault(share, PriceNeeded(underlying=share, ldt=event.ldt, fx_currency=None))
            need.fx_currency = next(iter(foreign_currencies(event)), need.fx_currency)
    return list(needed.values())


def match_prices(events: list[Event], given: list[ClosingPrice], source: str) -> dict[str, ClosingPrice]:
    """Raises InputError, naming at once every price that is missing or cannot be right."""
    matched, problems = {}, []
    for need in prices_needed(events):
        rows = [price for price in given if price.underlying.upper() == need.underlying]
        closes, rates = {row.close for row in rows} - {None}, {row.fx for row in rows} - {None}
        price = ClosingPrice(
            underlying=need.underlying, close=next(iter(closes), None), fx=next(iter(rates), None) or None
        )
        if len(closes) > 1 or len(rates) > 1:
            problems.append(f"{need.underlying}: its rows disagree. Keep one.")
        elif problem := _problem(need, price, [event for event in events if event.underlying.code == need.underlying]):
            problems.append(problem)
        matched[need.underlying] = price
    if problems:
        raise InputError("\n  ".join([f"{source}: these prices are needed.", *problems]))
    return matched


def _problem(need: PriceNeeded, price: ClosingPrice, events: list[Event]) -> str | None:
    if price.close is None:
        return f"{need.describe()}. Add {'them' if need.fx_currency else 'it'}."
    if need.fx_currency and price.fx is None:
        return f"{need.underlying}: the dividend is in {need.fx_currency}. Add fx, in rand per {need.fx_currency}."
    if price.close <= 0 or (price.fx or 0) < 0:
        return f"{need.underlying}: the close and any fx must be above zero. Correct them."
    supposed = next(filter(None, map(example_price, events)), None)
    if supposed and price.close > supposed * _SURELY_CENTS:
        return (
            f"{need.underlying}: the close, {plain(price.close)}, seems to be in cents, since the notice supposes "
            f"R{plain(supposed)}. Give rand. If it is right, use `adjust NOTICE --close` on a book of this share."
        )
    implied = next(filter(None, map(example_rate, events)), None)
    if price.fx and implied and not implied / _SURELY_WRONG_RATE < price.fx < implied * _SURELY_WRONG_RATE:
        return (
            f"{need.underlying}: fx is {plain(price.fx)}, but the notice supposes {plain(implied)}. "
            f"Give rand per {need.fx_currency}."
        )
    return None
