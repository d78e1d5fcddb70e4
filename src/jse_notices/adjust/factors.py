"""The real factors of an event, from its record and the real closing price."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.base import plain
from jse_notices.model.derived import is_foreign
from jse_notices.model.event import Event
from jse_notices.model.record import Record, barring_finding, is_trusted, main_finding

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


def is_named(event: Event, name: str) -> bool:
    return name in (event.id, event.type) or name.upper() == event.underlying.code


def choose_event(record: Record, wanted: str | None) -> Event:
    _require_trust(record)
    events = [event for event in record.events if wanted is None or is_named(event, wanted)]
    if len(events) != 1:
        ids = ", ".join(event.id for event in record.events)
        raise InputError(f"Choose one of the notice's events with --event: {ids}.")
    return events[0]


def _require_trust(record: Record) -> None:
    if barred := barring_finding(record):
        raise AdjustmentRefused(f"The record is not in force. {barred.message}")
    if not is_trusted(record):
        finding = main_finding(record)
        state = "dismissed" if record.review and record.review.decision == "dismissed" else record.status
        raise AdjustmentRefused(
            f"The record is {state}, not verified or approved. {finding.message + ' ' if finding else ''}"
            "See `jse-notices explain`, and `jse-notices review` to approve it."
        )
    if not record.events:
        raise AdjustmentRefused("The notice treats no corporate action, so there is nothing to adjust.")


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
    foreign = sorted({dividend.currency or "" for dividend in event.dividends if is_foreign(dividend)})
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


def cautions(event: Event, close: Decimal | None, fx: Decimal | None) -> list[str]:
    found = []
    if event.conditional:
        found.append(f"The event is conditional. {event.condition or ''}".strip())
    if event.adjustment.method != "price_ratio":
        return found
    example = event.worked_example
    supposed = (example.closing_price or example.spot_price) if example else None
    if close and supposed and not supposed / _SUSPECT_MOVE < close < supposed * _SUSPECT_MOVE:
        hint = "It is probably in cents" if close > supposed else "Check it"
        found.append(
            f"The closing price, {plain(close)}, is far from the example's {plain(supposed)}. {hint}: give rand."
        )
    implied = example.implied_exchange_rate if example else None
    if fx and not any(map(is_foreign, event.dividends)):
        found.append("The dividends are in rand, so the exchange rate was not used.")
    elif fx and implied and not implied / _SUSPECT_RATE_MOVE < fx < implied * _SUSPECT_RATE_MOVE:
        found.append(f"The exchange rate, {plain(fx)}, is far from the example's {plain(implied)}. Give rand per unit.")
    return found
