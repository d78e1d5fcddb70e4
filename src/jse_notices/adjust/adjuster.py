"""Applies one event to a book of positions."""

import os
from collections.abc import Collection, Iterable, Sequence
from datetime import date
from decimal import Decimal, localcontext
from fractions import Fraction
from typing import cast

from pydantic import InstanceOf, SkipValidation

from jse_notices.adjust.applied_events import EventId, factors_text, is_applied
from jse_notices.adjust.contracts import (
    adjust_contract,
    by_contract,
    expired_warnings,
    require_listed,
    rows_on_underlying,
)
from jse_notices.adjust.event_choice import choose_event, findings_on
from jse_notices.adjust.factors import UNCHANGED, Factors, as_decimal, factors_for, outcomes_for
from jse_notices.adjust.files.positions_file import read_book
from jse_notices.adjust.models import (
    AdjustedPosition,
    AdjustedRows,
    AdjustmentResult,
    BookRow,
    EventFactors,
    Position,
    RowDate,
    Tie,
)
from jse_notices.adjust.price_checks import positive_figure, price_warnings, require_plausible
from jse_notices.adjust.problems import correction_advice, problem_list
from jse_notices.adjust.rounding import scale_positions
from jse_notices.archive.models import FeedEntry
from jse_notices.arguments import (
    FileOr,
    Flag,
    Several,
    Text,
    checks_arguments,
)
from jse_notices.check.example import example_warnings
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.derived import key_date
from jse_notices.model.event import Contract, Event
from jse_notices.model.record import Record
from jse_notices.model.rules import Outcome
from jse_notices.read.inputs import PathLike

_SIZE_DECIMALS = 10
_ROW_FIELDS = frozenset(BookRow.model_fields)
_ALL_FIELDS = set(AdjustedPosition.model_fields)


@checks_arguments
def adjust_event(
    record: InstanceOf[Record] | InstanceOf[FeedEntry],
    *,
    close: SkipValidation[Decimal | str | None] = None,
    fx: SkipValidation[Decimal | str | None] = None,
    positions: FileOr[Position] = (),
    allocate: Flag = False,
    event: Text | None = None,
    confirmed_prices: Several[Text] = (),
) -> AdjustmentResult:
    """Return the real factors of one event, and each position after it. The positions may be a file.

    `close` is the closing price on the LDT in rand, and `fx` is rand per unit of a foreign amount's currency.
    `allocate` rounds each contract's total in place of each position. `event` picks one of several by id, code or type.
    A close or a rate that is 30 times off the notice's example is refused, unless `confirmed_prices` names the share.
    Raises AdjustmentRefused where the record does not support an adjustment, and InputError for a bad argument.
    """
    price, rate = positive_figure("closing price", close), positive_figure("exchange rate", fx)
    chosen = choose_event(record, event)
    confirmed = {code.strip().upper() for code in confirmed_prices}
    if chosen.underlying.code not in confirmed:
        require_plausible(chosen, price, rate)
    book = starting_book(positions)
    book.warnings += [finding.message for finding in findings_on(record, [chosen]) if finding.code == "follow_up"]
    book.warnings += expired_warnings(book.positions, chosen)
    with correction_advice(record.notice.number, record if isinstance(record, Record) else None, chosen):
        factors = apply_event(chosen, price, rate, book, allocate)
    return AdjustmentResult(**dict(factors), **dict(book))


def starting_book(positions: PathLike | Iterable[Position], only_printed: bool = False) -> AdjustedRows:
    """Return the rows to adjust, from a file or a list, before any event of this run.

    `only_printed` says that the rows will not be handed to a caller of the library.
    """
    if isinstance(positions, str | os.PathLike):
        read = read_book(positions, _unadjusted_to_print if only_printed else _unadjusted)
        return AdjustedRows(positions=cast(list[AdjustedPosition], read.rows), warnings=read.warnings)
    return AdjustedRows(positions=list(map(_unadjusted, positions)))


def _unadjusted_to_print(position: Position) -> AdjustedPosition:
    row = _unadjusted(position)
    # Pydantic's note of which fields were set takes two fifths of a row's memory, and printing never reads it.
    row.__pydantic_fields_set__ = _ALL_FIELDS
    return row


def _unadjusted(position: Position) -> AdjustedPosition:
    fields = {name: value for name, value in position if name in _ROW_FIELDS}
    # A row that an earlier run returned goes on from where that run left it.
    if isinstance(position, AdjustedPosition):
        fields["contract"], fields["quantity"] = position.new_contract, position.new_quantity
        fields["contract_size"] = position.new_contract_size
    # Rows share their dates, and the constructor would copy them.
    dates = fields.pop("dates", None)
    row = AdjustedPosition(
        **fields,
        adjusted=False,
        new_contract=fields["contract"],
        new_quantity=fields["quantity"],
        new_contract_size=fields.get("contract_size"),
    )
    if dates is not None:
        row.dates = dates
    return row


def apply_event(
    event: Event,
    close: Decimal | None,
    fx: Decimal | None,
    book: AdjustedRows,
    allocate: bool,
    in_force: Collection[EventId] = (),
) -> EventFactors:
    """Apply one event to the book's positions in place, add to its warnings and ties, and return the factors."""
    with localcontext(PRECISION):
        factors, event_id = factors_for(event, close, fx), EventId.of(event)
        text = factors_text(event, factors)
        due = [row for row in book.positions if not is_applied(row, event_id, text, in_force)]
        touched = rows_on_underlying(due, event)
        rows = [row for row, _ in touched]
        require_listed(touched, event)
        book.warnings += _require_held_on_ldt(rows, event)
        skipped, ties = len(book.positions) - len(due), list[Tie]()
        for held in by_contract(touched):
            for row, _ in held:
                row.applied_events, row.adjusted = [*row.applied_events, f"{event_id}:{text}"], True
            first, *others = outcomes_for(held[0][1], event, factors)
            for outcome in others:
                gained = [(row.model_copy(update={"quantity": 0}), contract) for row, contract in held]
                ties += _apply_outcome(gained, outcome, event, allocate)
                book.positions += [row for row, _ in gained]
            ties += _apply_outcome(held, first, event, allocate)
        book.ties += ties
        book.warnings += [*condition_warnings(event), *example_warnings(event), *price_warnings(event, close, fx)]
    if event.adjustment.method == "rights_ratio" and factors.futures == UNCHANGED:
        book.warnings.append(f"The rights of {event.id} are worth nothing at this close, so nothing changes.")
    if skipped:
        book.warnings.append(f"{event.id} had been applied to {skipped} of the rows, and was not repeated.")
    elif book.positions and not touched:
        book.warnings.append(f"No position is on {event.underlying.code}.")
    if ties:
        book.warnings.append("Some accounts tie for an extra contract, and the earlier rows got it. See ties.")
    return EventFactors(
        event_id=event.id,
        method=event.adjustment.method,
        ex_date=event.ex_date,
        closing_price=close,
        exchange_rate=fx,
        spot_price=factors.spot_price,
        adjusted_price=factors.adjusted_price,
        position_factor=as_decimal(factors.futures.quantity),
        options_factor=_options_factor(event, factors),
        size_factor=as_decimal(factors.futures.size),
    )


def _apply_outcome(
    held: list[tuple[AdjustedPosition, Contract]], outcome: Outcome, event: Event, allocate: bool
) -> list[Tie]:
    """Change the rows of one contract as one rule says, and return any ties."""
    spellings = {contract.code: contract for _, contract in held}
    adjusted = {code: adjust_contract(contract, event, outcome) for code, contract in spellings.items()}
    for row, contract in held:
        row.new_contract, row.new_strike = adjusted[contract.code]
        if outcome.size != 1:
            _scale_size(row, outcome.size)
    rounding = event.adjustment.rounding or "nearest"
    return scale_positions([row for row, _ in held], outcome.quantity, rounding, allocate)


def _options_factor(event: Event, factors: Factors) -> Decimal | None:
    """Return the options factor to print. price_ratio defines one even for a notice that never mentions strikes."""
    if factors.strike is None:
        return as_decimal(1 / factors.futures.quantity) if event.adjustment.method == "price_ratio" else None
    return as_decimal(factors.strike)


def condition_warnings(event: Event) -> list[str]:
    """Return a warning if the event still awaits a vote or an approval."""
    if not event.conditional:
        return []
    advice = (
        "The JSE adjusts regardless and will not reverse, so apply it."
        if event.adjusts_regardless
        else "Check that the condition was met before you book it."
    )
    return [f"The event is conditional ({event.id}). {advice} {event.condition or ''}".strip()]


def _scale_size(row: AdjustedPosition, factor: Fraction) -> None:
    row.size_factor = as_decimal(Fraction(row.size_factor) * factor, _SIZE_DECIMALS)
    if row.new_contract_size is not None:
        row.new_contract_size = as_decimal(Fraction(row.new_contract_size) * factor, _SIZE_DECIMALS)


def _require_held_on_ldt(rows: Sequence[BookRow], event: Event) -> list[str]:
    """Raise InputError for rows of another day. Return a warning for rows that may already include the event."""
    ldt, ex_date = event.ldt, key_date(event)
    if ldt is None or ex_date is None:
        return []
    dated = [(row, stated) for row in rows for stated in row.dates]
    if problems := [f"{row.describe()}: {text}" for row, stated in dated if (text := _problem(stated, ldt, ex_date))]:
        raise InputError(problem_list(problems))
    late = [stated for _, stated in dated if ldt not in stated.days and min(stated.days) > ldt]
    return [
        f"In the book, {stated.source} is dated after the LDT, {ldt}. Check that it shows the positions "
        f"before {event.id}, and before that day's trades."
        for stated in late[:1]
    ]


def _problem(stated: RowDate, ldt: date, ex_date: date) -> str | None:
    said = f"{stated.source} says {' or '.join(map(str, sorted(stated.days)))}"
    if stated.meaning == "opened_on":
        if min(stated.days) <= ldt:
            return None
        return f"{said}, and a trade after the LDT, {ldt}, is not adjusted. Add the row once the day has been run."
    earliest = ldt if stated.meaning == "held_on" else date.min
    if any(earliest <= day <= ex_date for day in stated.days):
        return None
    return f"{said}, but the positions of the LDT, {ldt}, are needed. Give that day's book, or remove that date."
