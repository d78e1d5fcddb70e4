"""Applies an event to a closing price and a book of positions."""

from collections.abc import Collection, Iterable
from decimal import Decimal, localcontext
from fractions import Fraction

from jse_notices.adjust.factors import cautions, factors_for
from jse_notices.adjust.files.tables import some_of
from jse_notices.adjust.history import Occasion, already_had, applied_entry
from jse_notices.adjust.holdings import adjust_contract, contract_on_underlying
from jse_notices.adjust.models import AdjustedPosition, AdjustmentResult, EventFactors, Holding, Outcome, Position
from jse_notices.adjust.quantities import scale
from jse_notices.adjust.trust import choose_event, findings_on
from jse_notices.archive.models import FeedEntry
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.event import Contract, Event
from jse_notices.model.record import Record

_FACTOR_DECIMALS = 20


def adjust_event(
    record: Record | FeedEntry,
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
    price, rate = _positive("closing price", close), _positive("exchange rate", fx)
    chosen = choose_event(record, event)
    outcome = Outcome(positions=[unadjusted(position) for position in positions])
    outcome.warnings += [finding.message for finding in findings_on(record, [chosen]) if finding.code == "follow_up"]
    factors = apply_event(chosen, price, rate, outcome, allocate)
    return AdjustmentResult(**dict(factors), **dict(outcome))


def unadjusted(position: Position) -> AdjustedPosition:
    """A row before any event. One that an earlier run gave out goes on from where that run left it."""
    fields = {name: value for name, value in position if name in Holding.model_fields}
    if isinstance(position, AdjustedPosition):
        fields |= {"contract": position.new_contract, "quantity": position.new_quantity}
    return AdjustedPosition(**fields, adjusted=False, new_contract=fields["contract"], new_quantity=fields["quantity"])


def apply_event(
    event: Event,
    close: Decimal | None,
    fx: Decimal | None,
    outcome: Outcome,
    allocate: bool,
    in_force: Collection[Occasion] = (),
) -> EventFactors:
    """Moves the outcome's positions on by one event."""
    with localcontext(PRECISION):
        factors = factors_for(event, close, fx)
        position_factor = _decimal(factors.position)
        due = [held for held in outcome.positions if not already_had(held, event, position_factor, in_force)]
        affected = on_underlying(due, event)
        for held, contract in affected:
            held.new_contract, held.new_strike = adjust_contract(contract, event, factors.strike)
            held.applied_events = [*held.applied_events, applied_entry(event, position_factor)]
            held.adjusted = True
        ties = scale([held for held, _ in affected], factors.position, event.adjustment.rounding or "nearest", allocate)
        outcome.ties += ties
        outcome.warnings += cautions(event, close, fx)
        if skipped := len(outcome.positions) - len(due):
            outcome.warnings.append(f"{event.id} had been applied to {skipped} of the rows, and was not repeated.")
        elif outcome.positions and not affected:
            outcome.warnings.append(f"No position is on {event.underlying.code}.")
        if ties:
            outcome.warnings.append("Some accounts tie for an extra contract, and the earlier rows got it. See ties.")
        return EventFactors(
            event_id=event.id,
            method=event.adjustment.method,
            ex_date=event.ex_date,
            closing_price=close,
            exchange_rate=fx,
            spot_price=factors.spot,
            adjusted_price=factors.adjusted,
            position_factor=position_factor,
            options_factor=None if factors.strike is None else _decimal(factors.strike),
        )


def on_underlying(book: list[AdjustedPosition], event: Event) -> list[tuple[AdjustedPosition, Contract]]:
    """Raises InputError, naming every row that seems to be on the share and cannot be adjusted."""
    contracts: dict[str, Contract | None] = {}
    problems = []
    for held in book:
        try:
            if held.new_contract not in contracts:
                contracts[held.new_contract] = contract_on_underlying(held.new_contract, event)
        except InputError as problem:
            problems.append(f"{held.describe()}: {problem}")
    if problems:
        raise InputError(some_of(problems))
    return [(held, contract) for held in book if (contract := contracts[held.new_contract])]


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
