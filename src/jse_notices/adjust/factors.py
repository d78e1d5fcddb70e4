"""The real factors of an event, from its record and the real closing price."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.base import plain
from jse_notices.model.derived import is_foreign
from jse_notices.model.event import Event

# No share moves this far between a notice and its LDT. A price in cents is 100 times off.
_SUSPECT_MOVE = 10
_SUSPECT_RATE_MOVE = 2


@dataclass(frozen=True)
class Factors:
    """Exact, so that no rounding here can tip a position over a half. `strike` is None where the notice is silent."""

    position: Fraction
    strike: Fraction | None
    spot: Decimal | None = None
    adjusted: Decimal | None = None


def factors_for(event: Event, close: Decimal | None, fx: Decimal | None) -> Factors:
    adjustment = event.adjustment
    match adjustment.method:
        case "price_ratio":
            return _price_ratio(event, close, fx)
        case "share_ratio" if adjustment.shares_after and adjustment.shares_before:
            factor = Fraction(adjustment.shares_after) / Fraction(adjustment.shares_before)
            return Factors(factor, 1 / factor if adjustment.adjusts_strikes else None)
        case "code_change" | "no_adjustment":
            return Factors(Fraction(1), Fraction(1))
        case "close_out":
            return Factors(Fraction(0), Fraction(1))
    raise AdjustmentRefused(f"{event.id} has no adjustment method that this adjuster knows. Adjust it by hand.")


def _price_ratio(event: Event, close: Decimal | None, fx: Decimal | None) -> Factors:
    if close is None:
        raise InputError(f"Give the closing price on the LDT, {event.ldt}, in rand with --close.")
    foreign = foreign_currencies(event)
    if len(foreign) > 1 or not event.dividends or any(dividend.currency is None for dividend in event.dividends):
        raise AdjustmentRefused("The dividends are missing, lack a currency or need two rates. Adjust by hand.")
    if foreign and fx is None:
        raise InputError(f"The dividend is in {foreign[0]}. Give the real rate, in rand per {foreign[0]}, with --fx.")
    in_rand = [(d.type, d.amount * fx if fx and is_foreign(d) else d.amount) for d in event.dividends]
    spot = close - sum(amount for kind, amount in in_rand if kind == "cash")
    adjusted = spot - sum(amount for kind, amount in in_rand if kind != "cash")
    if adjusted <= 0:
        raise InputError(
            f"The closing price, {plain(close)}, is not above the dividends, R{plain(close - adjusted)}. "
            "Check that the price and any rate are in rand."
        )
    factor = Fraction(spot) / Fraction(adjusted)
    return Factors(factor, 1 / factor, spot, adjusted)


def foreign_currencies(event: Event) -> list[str]:
    return sorted({dividend.currency or "" for dividend in event.dividends if is_foreign(dividend)})


def example_price(event: Event) -> Decimal | None:
    example = event.worked_example
    return (example.closing_price or example.spot_price) if example else None


def example_rate(event: Event) -> Decimal | None:
    return event.worked_example.implied_exchange_rate if event.worked_example else None


def condition_caution(event: Event) -> str | None:
    if not event.conditional:
        return None
    advice = (
        "The JSE adjusts regardless and will not reverse, so apply it."
        if event.adjusts_regardless
        else "Check that the condition was met before you book it."
    )
    return f"The event is conditional ({event.id}). {advice} {event.condition or ''}".strip()


def cautions(event: Event, close: Decimal | None, fx: Decimal | None) -> list[str]:
    found = [caution] if (caution := condition_caution(event)) else []
    if event.adjustment.method != "price_ratio":
        return found
    supposed, implied, share = example_price(event), example_rate(event), event.underlying.code
    if close and supposed and not supposed / _SUSPECT_MOVE < close < supposed * _SUSPECT_MOVE:
        hint = "It is probably in cents" if close > supposed else "Check it"
        found.append(
            f"The closing price, {plain(close)}, is far from the example's {plain(supposed)} for {share}. "
            f"{hint}: give rand."
        )
    if fx and not foreign_currencies(event):
        found.append(f"The dividends are in rand, so the exchange rate was not used for {share}.")
    elif fx and implied and not implied / _SUSPECT_RATE_MOVE < fx < implied * _SUSPECT_RATE_MOVE:
        found.append(
            f"The exchange rate, {plain(fx)}, is far from the example's {plain(implied)} for {share}. "
            "Give rand per unit."
        )
    return found
