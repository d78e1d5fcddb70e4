"""Matches the given prices to the events that need them, and compares them with the notices' worked examples."""

from collections.abc import Collection, Iterable, Iterator
from contextlib import suppress
from decimal import Decimal

from jse_notices.adjust.factors import needs_price, rate_currency
from jse_notices.adjust.models import ClosingPrice, PriceNeeded
from jse_notices.errors import InputError
from jse_notices.model.base import plain
from jse_notices.model.event import RAND, Event

# An example rests on a price from a few days before the LDT, and few shares move by half in that time.
_WARN_FROM = Decimal("1.5")
_REFUSE_OVER = 3
# A price in cents is 100 times the example's, give or take the share's own move.
_CENTS_FROM = 30
# New shares may cost as little as a tenth of the close, and the close may halve once they are announced.
_DEEPEST_DISCOUNT, _STEEPEST_FALL = 10, 2


def prices_needed(events: Iterable[Event]) -> list[PriceNeeded]:
    needed: dict[str, PriceNeeded] = {}
    for event in filter(needs_price, events):
        share = event.underlying.code or ""
        need = needed.setdefault(share, PriceNeeded(underlying=share, ldt=event.ldt, fx_currency=None))
        need.fx_currency = rate_currency(event) or need.fx_currency
    return list(needed.values())


def match_prices(
    events: list[Event], given: list[ClosingPrice], source: str, confirmed: Collection[str]
) -> dict[str, ClosingPrice]:
    """Return the price of each share that needs one. Raise InputError, naming every missing or doubtful price."""
    matched, problems = {}, []
    for need in prices_needed(events):
        share = need.underlying
        rows = [price for price in given if price.underlying.strip().upper() == share]
        closes, rates = {row.close for row in rows} - {None}, {row.fx for row in rows} - {None}
        price = ClosingPrice(underlying=share, close=next(iter(closes), None), fx=next(iter(rates), None) or None)
        matched[share] = price
        if len(closes) > 1 or len(rates) > 1:
            problems.append(f"{share}: its rows disagree. Keep one.")
        elif problem := _missing_figure(need, price):
            problems.append(problem)
        elif share not in confirmed:
            own = (event for event in events if event.underlying.code == share)
            doubts = [
                text for e in own for times, text in _differences(e, price.close, price.fx) if times > _REFUSE_OVER
            ]
            problems += [f"{share}: {text} If it is right, add --confirm-price {share}." for text in doubts[:1]]
    if problems:
        raise InputError("\n  ".join([f"{source}: these prices are missing or doubtful.", *problems]))
    return matched


def require_plausible(event: Event, close: Decimal | None, fx: Decimal | None) -> None:
    """Refuse a close or a rate that is so far from the example's that its unit is probably wrong."""
    for times, text in _differences(event, close, fx):
        if times >= _CENTS_FROM:
            share = event.underlying.code
            raise InputError(f"{share}: {text} If it is right, add --confirm-price {share}.")


def price_warnings(event: Event, close: Decimal | None, fx: Decimal | None) -> list[str]:
    """Return a warning for a close or a rate that is far from the example's, or that cannot be compared."""
    if not needs_price(event):
        return []
    share = event.underlying.code
    warnings = [f"{share}: {text}" for times, text in _differences(event, close, fx) if times >= _WARN_FROM]
    if _example_close(event) is None:
        warnings.append(f"{share}: there is no worked example to compare the close with. Check that it is in rand.")
    if fx and not rate_currency(event):
        warnings.append(f"{share}: the event's rule needs no exchange rate, so the one given was not used.")
    return warnings


def _missing_figure(need: PriceNeeded, price: ClosingPrice) -> str | None:
    if price.close is None:
        return f"{need.describe()}. Add {'them' if need.fx_currency else 'it'}."
    if need.fx_currency and price.fx is None:
        return f"{need.underlying}: an amount is in {need.fx_currency}. Add fx, in rand per {need.fx_currency}."
    if price.close <= 0 or (price.fx or 0) < 0:
        return f"{need.underlying}: the close and any fx must be above zero. Correct them."
    return None


def _example_close(event: Event) -> Decimal | None:
    example = event.worked_example
    return (example.closing_price or example.spot_price) if example else None


def _differences(event: Event, close: Decimal | None, fx: Decimal | None) -> Iterator[tuple[Decimal, str]]:
    """Yield how many times the close and the rate are off the example's, each with a message that says so."""
    example, supposed = event.worked_example, _example_close(event)
    if close and supposed is None and event.adjustment.method == "rights_ratio":
        yield from _difference_from_subscription(event, close)
    if example is None or not needs_price(event):
        return
    if close and supposed:
        hint = "It is probably in cents: give rand, or add --cents." if close >= supposed * _CENTS_FROM else "Check it."
        message = f"the close, {plain(close)}, is far from the R{plain(supposed)} in the notice's example. {hint}"
        yield max(close / supposed, supposed / close), message
    rate, currency = example.implied_exchange_rate or example.exchange_rate, rate_currency(event)
    if fx and rate and currency:
        message = f"fx is {plain(fx)}, but the notice supposes {plain(rate)}. Give rand per {currency}."
        yield max(fx / rate, rate / fx), message


def _difference_from_subscription(event: Event, close: Decimal) -> Iterator[tuple[Decimal, str]]:
    """Compare the close with the subscription price, which is the only guide where a rights offer has no example."""
    if event.price and event.price.currency == RAND and (price := event.price.amount) > 0:
        message = f"the close, {plain(close)}, is far from the subscription price of R{plain(price)}. Give it in rand."
        yield max(close / (price * _DEEPEST_DISCOUNT), price / (close * _STEEPEST_FALL)), message


def positive_figure(name: str, given: Decimal | str | None) -> Decimal | None:
    """Return a price or a rate as a Decimal, after checking that it is of a possible size."""
    if given is None:
        return None
    with suppress(ArithmeticError):
        number = Decimal(str(given))
        if Decimal("1e-9") < number < Decimal("1e12"):
            return number
    raise InputError(f"The {name} is “{given}”. Give a number above zero, with a decimal point, such as 130.27.")
