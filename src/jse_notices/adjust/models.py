"""What goes into the adjuster and what comes out."""

import datetime

from pydantic import Field

from jse_notices.model.base import Figure, Model
from jse_notices.model.event import Method


class Position(Model):
    account: str
    contract: str
    quantity: int
    """Negative for a short position."""


class Holding(Position):
    """A position with what its file says besides."""

    applied_events: list[str] = Field(default_factory=list)
    """Each event that the row has had, in this run or an earlier one: its id, a colon and the position factor."""
    adjusted_days: tuple[datetime.date, datetime.date] | None = None
    """The first and the last day for which the row's whole book was adjusted."""
    other_columns: dict[str, str] = Field(default_factory=dict)
    place: str | None = Field(default=None, exclude=True)

    def describe(self) -> str:
        return self.place or f"{self.account}, {self.contract}"


class AdjustedPosition(Holding):
    adjusted: bool
    """False where this run applied no event to the row."""
    new_contract: str
    new_quantity: int
    new_strike: Figure | None = None


class ClosingPrice(Model):
    underlying: str
    close: Figure | None = None
    """On the LDT, in rand."""
    fx: Figure | None = None
    """Rand per unit of a foreign dividend's currency."""


class Tie(Model):
    """Accounts with equal fractions and too few contracts to go round. The earlier rows got them."""

    contract: str
    accounts: list[str]
    awarded: list[str]


class EventFactors(Model):
    event_id: str
    method: Method | None
    ex_date: datetime.date | None
    closing_price: Figure | None = None
    exchange_rate: Figure | None = None
    spot_price: Figure | None = None
    adjusted_price: Figure | None = None
    position_factor: Figure
    options_factor: Figure | None
    """Null where the notice does not say what becomes of strikes."""


class Outcome(Model):
    positions: list[AdjustedPosition] = Field(default_factory=list)
    ties: list[Tie] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)


class AdjustmentResult(Outcome, EventFactors):
    """One event, and a book after it."""


class _Day(Model):
    date: datetime.date
    events: list[EventFactors] = Field(default_factory=list)
    """Those that touch the book, in the order in which they were applied."""


class AdjustedBook(Outcome, _Day):
    """A book after all the events of one day."""


class PriceNeeded(Model):
    underlying: str
    ldt: datetime.date | None
    fx_currency: str | None
    """Set where a rate is needed too."""

    def describe(self) -> str:
        rate = f", and fx in rand per {self.fx_currency}" if self.fx_currency else ""
        return f"{self.underlying}: the close on {self.ldt}{rate}"


class TouchedPosition(Position):
    events_due: list[str]


class Preview(Model):
    """What a day would do to a book, before its prices are known."""

    date: datetime.date
    prices_needed: list[PriceNeeded]
    touched: list[TouchedPosition]
    warnings: list[str]
