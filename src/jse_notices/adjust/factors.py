"""Works out the real factors of an event from its record and the real closing price."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from jse_notices.adjust.problems import CorrectionNeeded
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.base import plain
from jse_notices.model.event import RAND, Event, Price
from jse_notices.model.rights import rights_factor, theoretical_price

_ONE = Fraction(1)
_STATED_FACTORS = (
    *(f"adjustment.factors.{name}=FACTOR" for name in ("positions", "strikes", "contract_size")),
    "adjustment.factors.new_code=CODE",
)


@dataclass(frozen=True)
class Factors:
    """The factors of one event. They are exact fractions, so that no rounding here can tip a position over a half."""

    position: Fraction
    strike: Fraction | None
    """It is None where the notice does not say what becomes of strikes."""
    size: Fraction = _ONE
    spot_price: Decimal | None = None
    adjusted_price: Decimal | None = None


def factors_for(event: Event, close: Decimal | None, fx: Decimal | None) -> Factors:
    """Return the factors that the event's method gives. Only some methods need the close and the rate."""
    adjustment = event.adjustment
    match adjustment.method:
        case "price_ratio":
            return _price_ratio(event, close, fx)
        case "rights_ratio":
            return _rights_ratio(event, close, fx)
        case "share_ratio" if adjustment.shares_after and adjustment.shares_before:
            factor = Fraction(adjustment.shares_after) / Fraction(adjustment.shares_before)
            return Factors(factor, _strike_factor(event, factor))
        case "stated_factors" if stated := adjustment.factors:
            given = [
                _ONE if f is None else Fraction(f) for f in (stated.positions, stated.strikes, stated.contract_size)
            ]
            if min(given) <= 0:
                raise factors_needed(f"{event.id} has a stated factor that is not above zero.")
            return Factors(given[0], given[1], given[2])
        case "code_change" | "no_adjustment":
            return Factors(_ONE, _ONE)
        case "close_out":
            return Factors(Fraction(0), _ONE)
    raise method_needed(event)


def method_needed(event: Event, preamble: str = "") -> CorrectionNeeded:
    """Return the refusal for an event that has no method, with the ways in which a person can give one."""
    cause = f"{preamble}{event.id} has no adjustment method."
    if event.type != "rights_offer":
        return factors_needed(cause)
    return CorrectionNeeded(
        f"{cause} If the JSE's factor is the close divided by the theoretical ex-rights price, say so on the desk "
        "(`jse-notices review serve`) or with this command. Write positions in place of contract_size if the number "
        "of contracts changes. For any other rule, give the JSE's own factors instead, each with a flag such as "
        "--set factors.positions=1.05. The others are factors.strikes, factors.contract_size and factors.new_code.",
        "adjustment.method=rights_ratio",
        "adjustment.applies_to=contract_size",
        "adjustment.adjusts_strikes=true",
    )


def factors_needed(cause: str) -> CorrectionNeeded:
    """Return the refusal for an event that can be applied only once a person has stated its factors."""
    return CorrectionNeeded(
        f"{cause} Take the factors from the JSE, and give them on the desk (`jse-notices review serve`) or with "
        "this command. Leave out each factor that does not change, and the new code if there is none.",
        *_STATED_FACTORS,
    )


def needs_price(event: Event) -> bool:
    return event.adjustment.method in ("price_ratio", "rights_ratio")


def foreign_currencies(event: Event) -> list[str]:
    """Return the currencies other than rand that the event's factor depends on."""
    amounts = [event.price] if event.adjustment.method == "rights_ratio" else event.dividends
    return sorted({amount.currency for amount in amounts if amount and amount.currency} - {RAND})


def as_decimal(number: Fraction, places: int = 20) -> Decimal:
    return trimmed(PRECISION.divide(Decimal(number.numerator), Decimal(number.denominator)), places)


def _strike_factor(event: Event, factor: Fraction) -> Fraction | None:
    adjusts_strikes = event.adjustment.adjusts_strikes
    if adjusts_strikes is None and factor != 1:
        return None
    return 1 / factor if adjusts_strikes else _ONE


def _price_ratio(event: Event, close: Decimal | None, fx: Decimal | None) -> Factors:
    close = _required_close(event, close)
    if len(foreign_currencies(event)) > 1 or not event.dividends or not all(d.currency for d in event.dividends):
        raise factors_needed(f"The dividends of {event.id} are missing, lack a currency or need two rates.")
    in_rand = [(d.type, _in_rand(Price(amount=d.amount, currency=d.currency), "dividend", fx)) for d in event.dividends]
    spot = close - sum(amount for kind, amount in in_rand if kind == "cash")
    adjusted = spot - sum(amount for kind, amount in in_rand if kind != "cash")
    if adjusted <= 0:
        raise InputError(
            f"The closing price, {plain(close)}, is not above the dividends, R{plain(close - adjusted)}. "
            "Check that the price and any rate are in rand."
        )
    factor = Fraction(spot) / Fraction(adjusted)
    return Factors(factor, _strike_factor(event, factor), spot_price=spot, adjusted_price=adjusted)


def _rights_ratio(event: Event, close: Decimal | None, fx: Decimal | None) -> Factors:
    ratio, price, applies_to = event.ratio, event.price, event.adjustment.applies_to
    if not (ratio and ratio.per > 0 and ratio.receive > 0 and price and price.currency and price.amount >= 0):
        raise factors_needed(f"{event.id} lacks the ratio of its rights, their price or that price's currency.")
    if applies_to is None:
        raise CorrectionNeeded(
            f"{event.id} does not say whether positions or contract sizes change. Ask the JSE, and record the answer "
            "with this command. Write positions in place of contract_size if the number of contracts changes.",
            "adjustment.applies_to=contract_size",
        )
    close, subscription = _required_close(event, close), _in_rand(price, "subscription price", fx)
    factor = rights_factor(ratio, subscription, close)
    ex_rights = close if factor == 1 else as_decimal(theoretical_price(ratio, subscription, close))
    position, size = (factor, _ONE) if applies_to == "positions" else (_ONE, factor)
    return Factors(position, _strike_factor(event, factor), size, adjusted_price=ex_rights)


def _required_close(event: Event, close: Decimal | None) -> Decimal:
    if close is None:
        raise InputError(f"Give the closing price on the LDT, {event.ldt}, in rand with --close.")
    return close


def _in_rand(price: Price, name: str, fx: Decimal | None) -> Decimal:
    if price.currency == RAND:
        return price.amount
    if fx is None:
        raise InputError(
            f"The {name} is in {price.currency}. Give the real rate, in rand per {price.currency}, with --fx."
        )
    return price.amount * fx
