"""What goes into the adjuster and what comes out."""

from datetime import date

from pydantic import Field

from jse_notices.model.base import Figure, Model
from jse_notices.model.event import Method


class Position(Model):
    account: str
    contract: str
    quantity: int
    """Negative for a short position."""


class AdjustedPosition(Position):
    adjusted: bool
    """False for a contract on another underlying."""
    new_contract: str
    new_quantity: int
    new_strike: Figure | None = None


class Tie(Model):
    """Accounts with equal fractions and too few contracts to go round. The earlier rows got them."""

    contract: str
    accounts: list[str]
    awarded: list[str]


class AdjustmentResult(Model):
    event_id: str
    method: Method | None
    ex_date: date | None
    closing_price: Figure | None = None
    exchange_rate: Figure | None = None
    spot_price: Figure | None = None
    adjusted_price: Figure | None = None
    position_factor: Figure
    options_factor: Figure | None
    """Null where the notice does not say what becomes of strikes."""
    positions: list[AdjustedPosition] = Field(default_factory=list)
    ties: list[Tie] = Field(default_factory=list)
    warnings: list[str] = Field(default_factory=list)
