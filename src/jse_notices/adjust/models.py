"""Defines what goes into the adjuster and what comes out. Docstrings become the schema's descriptions."""

import datetime
from decimal import Decimal
from typing import Literal, NamedTuple

from pydantic import Field
from pydantic.json_schema import SkipJsonSchema

from jse_notices.model.base import Figure, Model
from jse_notices.model.kinds import Method

PREVIEW_NOTE = "This is a preview. Nothing was adjusted."


class Position(Model):
    """The number of contracts that one account holds in one contract."""

    account: str
    """The account that holds the position."""
    contract: str
    """The contract's code before this run, such as 20MAR25 KRC PHY 110P."""
    quantity: int
    """The number of contracts before this run. It is negative for a short position."""


class RowDate(NamedTuple):
    """A date on a row of a book that shows whether the position was held on an event's LDT."""

    source: str
    """The words by which a message names the column or the line that has the date."""
    meaning: Literal["held_on", "opened_on", "either"]
    days: frozenset[datetime.date]
    """It has two days where the column does not settle whether the day or the month comes first."""


class BookRow(Position):
    """A position with everything else that its row in the book says."""

    applied_events: list[str] = Field(default_factory=list)
    """Each event that was applied to the row, in this run or an earlier one: its id, a colon and its factors."""
    adjusted_days: tuple[datetime.date, datetime.date] | None = None
    """The first and the last day for which the row's whole book was adjusted."""
    contract_size: Figure | None = None
    """The number of shares in one contract before this run. Null where the book has no such column."""
    size_factor: Figure = Decimal(1)
    """The product of the size factors of all the events in `applied_events`. It is 1 where the size never changed."""
    other_columns: dict[str, str] = Field(default_factory=dict)
    """The book's other cells, unchanged, by their headings."""
    place: SkipJsonSchema[str | None] = Field(default=None, exclude=True)
    dates: SkipJsonSchema[tuple[RowDate, ...]] = Field(default=(), exclude=True)

    def describe(self) -> str:
        return self.place or f"{self.account}, {self.contract}"


class AdjustedPosition(BookRow):
    """A row of the book, before and after this run."""

    adjusted: bool
    """False where this run applied no event to the row."""
    new_contract: str
    """The contract's code after this run, with any new strike or new share code."""
    new_quantity: int
    """The number of contracts after this run."""
    new_strike: Figure | None = None
    """An option's strike after this run, in rand. Null for other contracts, and where no event was applied."""
    new_contract_size: Figure | None = None
    """The number of shares in one contract after this run. Null where `contract_size` is null."""


class ClosingPrice(Model):
    """The real closing price of one share, and the exchange rate that its event needs."""

    underlying: str
    """The share's code."""
    close: Figure | None = None
    """The official closing price on the LDT, in rand."""
    fx: Figure | None = None
    """The rate for a foreign dividend or subscription price, in rand per unit of its currency."""


class Tie(Model):
    """Accounts that had equal claims to too few extra contracts. The earlier rows got them."""

    contract: str
    """The contract's code before this run."""
    accounts: list[str]
    """The accounts whose fractions of a contract were equal."""
    awarded: list[str]
    """The accounts that got an extra contract."""


class EventFactors(Model):
    """The real factors of one event, and the prices that they rest on."""

    event_id: str
    """The event's id, as its record has it."""
    method: Method | None
    """The rule that was applied."""
    ex_date: datetime.date | None
    """The day on which the adjustment takes effect."""
    closing_price: Figure | None = None
    """The closing price that was given, less any payment that came off it earlier on the same day."""
    exchange_rate: Figure | None = None
    """The rate that was given, in rand per unit of the foreign currency."""
    spot_price: Figure | None = None
    """For price_ratio, the closing price less any cash dividend."""
    adjusted_price: Figure | None = None
    """For price_ratio, the spot price less the special payment. For rights_ratio, the theoretical ex-rights price."""
    position_factor: Figure
    """What the first rule for futures multiplies a position by. It is 0 where positions are closed out."""
    options_factor: Figure | None
    """Each strike is multiplied by this. Null where neither the notice nor its method says what becomes of strikes."""
    size_factor: Figure = Decimal(1)
    """What the first rule for futures multiplies the shares in a contract by. It is 1 where the size stays."""


class AdjustedRows(Model):
    """The part of a result that one event and a whole day have in common."""

    positions: list[AdjustedPosition] = Field(default_factory=list)
    """Every position that was given, in its order, and then each that was gained. A gained one has a quantity of 0."""
    ties: list[Tie] = Field(default_factory=list)
    """The ties that arose when extra contracts were allocated."""
    warnings: list[str] = Field(default_factory=list)
    """What a person should check before booking the result."""


class AdjustmentResult(AdjustedRows, EventFactors):
    """The factors of one event, and a book after that event."""


# This base exists only to put its fields ahead of the long list of positions.
class _DayEvents(Model):
    date: datetime.date
    """The ex-date whose events were applied."""
    events: list[EventFactors] = Field(default_factory=list)
    """The events that touch the book, in the order in which they were applied."""


class AdjustedBook(AdjustedRows, _DayEvents):
    """A book after all the events of one day."""


class PriceNeeded(Model):
    """A closing price that a day's events need."""

    underlying: str
    """The share's code."""
    ldt: datetime.date | None
    """The day whose closing price is needed."""
    fx_currency: str | None
    """The currency whose exchange rate is needed too, if any."""

    def describe(self) -> str:
        rate = f", and fx in rand per {self.fx_currency}" if self.fx_currency else ""
        return f"{self.underlying}: the close on {self.ldt}{rate}"


class TouchedPosition(Position):
    """A position that a day's events would change."""

    events_due: list[str]
    """The ids of those events, in the order in which they would be applied."""


class Preview(Model):
    """What a day would do to a book, before its prices are known. It is no adjusted book."""

    note: str = PREVIEW_NOTE
    """A reminder that nothing was adjusted."""
    date: datetime.date
    """The ex-date that was asked for."""
    prices_needed: list[PriceNeeded]
    """The prices to give so that the day can be adjusted."""
    touched: list[TouchedPosition]
    """The positions that would be adjusted. The others are left out."""
    warnings: list[str]
    """What a person should check before adjusting."""
