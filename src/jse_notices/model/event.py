"""One corporate action on one underlying."""

from datetime import date
from typing import Literal

from pydantic import Field

from jse_notices.model.base import Figure, Model

EventType = Literal[
    "special_dividend",
    "capital_reduction",
    "rights_offer",
    "unbundling",
    "capitalisation_issue",
    "share_split",
    "share_consolidation",
    "name_change",
    "takeover",
    "odd_lot_offer",
    "delisting",
    "other",
]
DividendType = Literal["special", "cash", "capital_reduction"]
Method = Literal[
    "price_ratio", "share_ratio", "rights_ratio", "stated_factors", "code_change", "close_out", "no_adjustment"
]
Scope = Literal["all", "listed"]
Place = Literal["subject", "declaration", "scope_sentence", "body", "example"]
Rounding = Literal["nearest", "down", "up"]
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
]

RAND = "ZAR"
# Before contract codes, a share ABC had the series ABCQ and ABCF.
LEGACY_ENDINGS = ("Q", "F")
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
DIVIDEND_EVENTS: tuple[EventType, ...] = ("special_dividend", "capital_reduction")
SHARE_COUNT_EVENTS: tuple[EventType, ...] = ("share_split", "share_consolidation", "capitalisation_issue")

# What the dividends are called in steps and mentions.
DIVIDEND_NAMES: dict[DividendType, Quantity] = {
    "special": "special_dividend",
    "cash": "cash_dividend",
    "capital_reduction": "capital_reduction",
}
DATE_TERMS = ("ldt", "ex_date", "close_out_date")
FIGURE_TERMS = (*DIVIDEND_NAMES.values(), "total", "price", "ratio", "position_multiplier", "strike_multiplier")


class Share(Model):
    code: str | None = None
    name: str | None = None


class Dividend(Model):
    type: DividendType
    amount: Figure
    """Per share, in major units."""
    currency: str | None


class Ratio(Model):
    """Shares received per shares held."""

    receive: Figure
    per: Figure


class Price(Model):
    amount: Figure
    currency: str | None


class Contract(Model):
    code: str
    expiry: date | None = None
    underlying: str | None = None
    kind: Literal["future", "option", "cfd"] = "future"
    settlement: Literal["physical", "cash"] | None = None
    dividend_neutral: bool = False
    strike: Figure | None = None
    right: Literal["call", "put"] | None = None
    funding_rate: str | None = None
    listed_as: str | None = None
    unknown_qualifiers: list[str] = Field(default_factory=list)


class StatedFactors(Model):
    """The factors that a person gave for an event. Each is null where nothing changes."""

    positions: Figure | None = None
    """Each position is multiplied by this."""
    strikes: Figure | None = None
    """Each option's strike is multiplied by this."""
    contract_size: Figure | None = None
    """The number of shares in a contract is multiplied by this."""
    new_code: str | None = None
    """The code that replaces the share's in each contract, such as a basket's."""


class Adjustment(Model):
    """The rule that an adjuster applies. It holds no figure from the worked example."""

    method: Method | None = None
    shares_after: Figure | None = None
    """For share_ratio: positions are multiplied by shares_after / shares_before."""
    shares_before: Figure | None = None
    adjusts_strikes: bool | None = None
    """True where strikes move by the inverse of the position factor. Null where the notice is silent."""
    exchange_rate_basis: str | None = None
    """The notice's words on how a foreign dividend becomes rand."""
    rounding: Rounding | None = None
    allocation: Literal["largest_fraction", "guidance_note"] | None = None
    applies_to: Literal["positions", "contract_size"] | None = None
    """For rights_ratio: what is multiplied by the close divided by the theoretical ex-rights price."""
    factors: StatedFactors | None = None
    """For stated_factors, which only a person sets."""


class Step(Model):
    """A printed line of arithmetic. A formula has no result, and a supposed value has no expression."""

    label: str | None = None
    quantity: Quantity | None = None
    expression: str | None = None
    result: Figure | None = None


class WorkedExample(Model):
    """An illustration on a supposed price. Never apply its factors."""

    closing_price: Figure | None = None
    spot_price: Figure | None = None
    adjusted_price: Figure | None = None
    position_factor: Figure | None = None
    options_factor: Figure | None = None
    old_strike: Figure | None = None
    new_strike: Figure | None = None
    exchange_rate: Figure | None = None
    indicative_rand_amount: Figure | None = None
    """The rand figure that the example uses for a foreign special dividend or capital reduction."""
    implied_exchange_rate: Figure | None = None
    """That figure divided by the declared amount. Not printed in the notice."""
    steps: list[Step] = Field(default_factory=list)
    formulas: list[Step] = Field(default_factory=list)


class Mention(Model):
    """One place where the notice states a term. Checks compare these with the event's fields."""

    term: str
    value: str
    place: Place
    currency: str | None = None
    weekday: str | None = None


class Event(Model):
    id: str = ""
    """Underlying, type and date: the same whichever file the event came from."""
    type: EventType
    iso_event_code: str | None = None
    """ISO 15022 CAEV."""
    iso_dividend_type: str | None = None
    """ISO 15022 DIVI."""
    underlying: Share = Field(default_factory=Share)
    ldt: date | None = None
    ex_date: date | None = None
    close_out_date: date | None = None
    conditional: bool = False
    condition: str | None = None
    adjusts_regardless: bool | None = None
    """True where the JSE adjusts without waiting for the condition, and will not reverse. Otherwise null."""
    dividends: list[Dividend] = Field(default_factory=list)
    ratio: Ratio | None = None
    price: Price | None = None
    new_underlying: Share | None = None
    contracts: list[Contract] = Field(default_factory=list)
    legacy_codes: list[str] = Field(default_factory=list)
    scope: Scope = "all"
    """`all`: every contract on the underlying, listed or not. `listed`: only those in `contracts`."""
    adjustment: Adjustment = Field(default_factory=Adjustment)
    worked_example: WorkedExample | None = None
    mentions: list[Mention] = Field(default_factory=list)
