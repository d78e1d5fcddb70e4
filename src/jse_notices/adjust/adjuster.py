"""Applies an event to a closing price and a book of positions."""

from collections.abc import Iterable
from decimal import Decimal, localcontext
from fractions import Fraction

from jse_notices.adjust.factors import cautions, choose_event, factors_for
from jse_notices.adjust.holdings import adjust_position
from jse_notices.adjust.models import AdjustmentResult, Position
from jse_notices.adjust.quantities import allocate as allocate_book
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.record import Record

_FACTOR_DECIMALS = 20


def adjust_event(
    record: Record,
    *,
    close: Decimal | str | None = None,
    fx: Decimal | str | None = None,
    positions: Iterable[Position] = (),
    allocate: bool = False,
    event: str | None = None,
) -> AdjustmentResult:
    """The real factors, and each position after them.

    `close` is the closing price on the LDT in rand, and `fx` is rand per unit of a foreign dividend's currency.
    `allocate` rounds each book's total in place of each position. `event` picks one of several by id, code or type.
    Raises AdjustmentRefused where the record does not support an adjustment, and InputError for a bad argument.
    """
    with localcontext(PRECISION):
        price, rate = _positive("closing price", close), _positive("exchange rate", fx)
        chosen = choose_event(record, event)
        factors = factors_for(chosen, price, rate)
        book = [adjust_position(position, chosen, factors) for position in positions]
        affected = [position for position in book if position.adjusted]
        ties = allocate_book(affected, factors.position, chosen.adjustment.rounding or "nearest") if allocate else []
        warnings = cautions(chosen, price, rate)
        if book and not affected:
            warnings.append(f"No position is on {chosen.underlying.code}.")
        if ties:
            warnings.append("Some accounts tie for an extra contract, and the earlier rows got it. See ties.")
        return AdjustmentResult(
            event_id=chosen.id,
            method=chosen.adjustment.method,
            ex_date=chosen.ex_date,
            closing_price=price,
            exchange_rate=rate,
            spot_price=factors.spot,
            adjusted_price=factors.adjusted,
            position_factor=_decimal(factors.position),
            options_factor=None if factors.strike is None else _decimal(factors.strike),
            positions=book,
            ties=ties,
            warnings=warnings,
        )


def _positive(name: str, given: Decimal | str | None) -> Decimal | None:
    if given is None:
        return None
    try:
        number = Decimal(str(given))
        if Decimal("1e-9") < number < Decimal("1e12"):
            return number
    except ArithmeticError:
        pass
    raise InputError(f"The {name} is “{given}”. Give a number above zero, with a decimal point, such as 130.27.")


def _decimal(factor: Fraction) -> Decimal:
    return trimmed(Decimal(factor.numerator) / factor.denominator, _FACTOR_DECIMALS)
