"""The model of a notice's worked example. Docstrings become the schema's descriptions."""

from typing import Literal

from pydantic import Field

from jse_notices.model.base import Figure, Model

Quantity = Literal[
    "closing_price",
    "spot_price",
    "adjusted_price",
    "position_factor",
    "options_factor",
    "old_strike",
    "new_strike",
    "exchange_rate",
    "new_position",
    "special_dividend",
    "cash_dividend",
    "capital_reduction",
    "subscription_price",
    "shares_held",
    "new_shares",
    "total_shares",
    "ratio",
    "old_position",
    "old_contract_size",
    "new_contract_size",
    "net_dividend",
    "tax_rate",
]


class Step(Model):
    """A printed line of arithmetic. A formula has no result, and a supposed value has no expression."""

    label: str | None = None
    """The notice's own name for what the line works out."""
    quantity: Quantity | None = None
    """What the line works out, or null where its label is not one of the usual ones."""
    expression: str | None = None
    """The calculation, as numbers, names, brackets and the signs + - * /, with a space between each two."""
    result: Figure | None = None
    """The printed result."""


class WorkedExample(Model):
    """The notice's illustration, which rests on a supposed price. Never apply its factors."""

    closing_price: Figure | None = None
    """The closing price that the example supposes."""
    spot_price: Figure | None = None
    """The supposed closing price less any cash dividend."""
    adjusted_price: Figure | None = None
    """The spot price less the special dividend or the capital reduction, or the theoretical ex-rights price."""
    position_factor: Figure | None = None
    """The example's factor for positions or contract size. It is an illustration, and must not be applied."""
    options_factor: Figure | None = None
    """The example's factor for strikes. It is an illustration, and must not be applied."""
    old_strike: Figure | None = None
    """The strike that the example supposes."""
    new_strike: Figure | None = None
    """What that strike becomes in the example."""
    exchange_rate: Figure | None = None
    """The rate that the example supposes for a foreign dividend, in rand per unit."""
    indicative_rand_amount: Figure | None = None
    """The rand figure that the example uses for a foreign special dividend or capital reduction."""
    implied_exchange_rate: Figure | None = None
    """The indicative rand amount divided by the declared amount. The notice does not print it."""
    steps: list[Step] = Field(default_factory=list)
    """Every line that supposes or works out a figure, in the notice's order."""
    formulas: list[Step] = Field(default_factory=list)
    """Every line that states a calculation without a result, in the notice's order."""
