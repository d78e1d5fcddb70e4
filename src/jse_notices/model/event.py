"""The model of an event, which is one corporate action on one share. Docstrings become the schema's descriptions."""

from datetime import date
from typing import Literal, Self

from pydantic import Field, model_validator

from jse_notices.model.base import Figure, Model
from jse_notices.model.kinds import KINDS, EventType, Kind, Method
from jse_notices.model.rules import ContractKind, Rule
from jse_notices.model.worked_example import Quantity, WorkedExample

DividendType = Literal["special", "cash", "capital_reduction"]
Scope = Literal["all", "listed"]
Place = Literal["subject", "declaration", "scope_sentence", "body", "example"]
Rounding = Literal["nearest", "down", "up"]

RAND = "ZAR"
# Before contract codes, a share ABC had the series ABCQ and ABCF.
LEGACY_ENDINGS = ("Q", "F")
WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")

# Steps and mentions call the dividends by these names.
DIVIDEND_NAMES: dict[DividendType, Quantity] = {
    "special": "special_dividend",
    "cash": "cash_dividend",
    "capital_reduction": "capital_reduction",
}
DATE_TERMS = ("ldt", "ex_date", "close_out_date")
MULTIPLIER_TERMS = {
    "position": "position_multiplier",
    "contract_size": "size_multiplier",
    "strike": "strike_multiplier",
}
FIGURE_TERMS = (*DIVIDEND_NAMES.values(), "total", "price", "ratio", *MULTIPLIER_TERMS.values())


class Share(Model):
    """A listed share, as the notice names it."""

    code: str | None = None
    """The JSE's code for the share, in capitals, such as SNT."""
    name: str | None = None
    """The company's name, as the body of the notice spells it."""


class Dividend(Model):
    """One payment to shareholders, as it was declared."""

    type: DividendType
    """The kind of payment. An ordinary, interim or final dividend is `cash`."""
    amount: Figure
    """The amount per share before tax, in major units: 60 cents is 0.60."""
    currency: str | None
    """The ISO 4217 code of the currency in which it was declared, or null where the notice does not say."""


class Ratio(Model):
    """The number of shares that a holder receives for a number of shares held."""

    receive: Figure
    """The shares received. For a capitalisation issue or a rights offer, only the new shares are counted."""
    per: Figure
    """The shares that must be held to receive them."""


class Price(Model):
    """The subscription price of a rights offer, or the price that an offer pays."""

    amount: Figure
    """The price per share, in major units."""
    currency: str | None
    """The ISO 4217 code of the currency, or null where the notice does not say."""


class Contract(Model):
    """One row of the notice's list of contracts."""

    code: str
    """The whole contract code in capitals, such as 21DEC23 SNT PHY DN."""
    expiry: date | None = None
    """The expiry date in the code, or null where that is no real date."""
    underlying: str | None = None
    """The share code within the contract code."""
    kind: ContractKind = "future"
    """Whether the code is that of a future, an option or a contract for difference."""
    settlement: Literal["physical", "cash"] | None = None
    """How the contract is settled: `physical` for PHY and `cash` for CSH. Null where the code has neither."""
    dividend_neutral: bool = False
    """True where the code has the qualifier DN."""
    strike: Figure | None = None
    """An option's strike before the adjustment. Null for other contracts."""
    right: Literal["call", "put"] | None = None
    """Whether an option is a call or a put. Null for other contracts."""
    funding_rate: str | None = None
    """The name of a CFD's funding rate, such as SABOR. Null for other contracts."""
    listed_as: str | None = None
    """The instrument type that the list prints beside the code."""
    unknown_qualifiers: list[str] = Field(default_factory=list)
    """The parts of the code whose meaning is not known."""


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
    """The name of the rules, or `formula` if they have none. Null where a person has yet to give a rule."""
    shares_after: Figure | None = None
    """For share_ratio, positions are multiplied by this and divided by `shares_before`."""
    shares_before: Figure | None = None
    """For share_ratio, the number of shares that become `shares_after` shares."""
    adjusts_strikes: bool | None = None
    """True where strikes move by the inverse of the factor for positions or size. Null where the notice is silent."""
    exchange_rate_basis: str | None = None
    """The notice's words on how a foreign dividend becomes rand."""
    rounding: Rounding | None = None
    """How an adjusted position is rounded to whole contracts. Null where the notice is silent."""
    allocation: Literal["largest_fraction", "guidance_note"] | None = None
    """Who gets the contracts that rounding leaves over: the holders with the largest fractions, or those that the
    JSE's guidance note names. Null where the notice is silent."""
    applies_to: Literal["positions", "contract_size"] | None = None
    """For rights_ratio, what is multiplied by the close divided by the theoretical ex-rights price."""
    factors: StatedFactors | None = None
    """For stated_factors, the factors that a person gave. The parser never sets them."""
    rules: list[Rule] = Field(default_factory=list)
    """What becomes of a position, whatever the method. The notice is silent on a kind of contract that none names."""
    opening_value: Figure | None = None
    """0 where the notice says that new contracts open at a value of zero. Otherwise null."""


class Mention(Model):
    """One place where the notice states a term. Checks compare these with the event's fields."""

    term: str
    """What is stated, such as `ldt`, `special_dividend` or `underlying.code`."""
    value: str
    """The value stated there: an ISO date, a figure in major units, a ratio such as 22 / 100, or a word."""
    place: Place
    """The part of the notice in which it stands."""
    currency: str | None = None
    """The ISO 4217 code of the currency that is stated with an amount."""
    weekday: str | None = None
    """The day of the week that is printed with a date."""

    @property
    def day(self) -> date | None:
        """The date that it states. A notice can print one that does not exist, such as 31 September."""
        try:
            return date.fromisoformat(self.value)
        except ValueError:
            return None


class Event(Model):
    """One corporate action on one share."""

    id: str = ""
    """The share's code, the type and the date, joined by hyphens. It is the same whichever file the event came from."""
    type: EventType
    """The kind of corporate action. Dividends that go ex together are one event."""
    iso_event_code: str | None = None
    """The ISO 15022 code for the kind of action (CAEV), such as DVCA."""
    iso_dividend_type: str | None = None
    """The ISO 15022 dividend type (DIVI): SPEC for a special dividend, and otherwise null."""
    underlying: Share = Field(default_factory=Share)
    """The share whose contracts are adjusted."""
    ldt: date | None = None
    """The last day to trade. Positions held at that day's close are adjusted."""
    ex_date: date | None = None
    """The first trading day after the last day to trade. The adjustment takes effect on it."""
    close_out_date: date | None = None
    """The day on which positions are closed out, in a takeover or a delisting."""
    conditional: bool = False
    """True where the event still awaits a vote or an approval."""
    condition: str | None = None
    """The notice's words on what is awaited."""
    adjusts_regardless: bool | None = None
    """True where the JSE adjusts without waiting for the condition, and will not reverse. Otherwise null."""
    dividends: list[Dividend] = Field(default_factory=list)
    """The payments that go ex on the ex-date, in the notice's order."""
    ratio: Ratio | None = None
    """The shares received for shares held, where the action has such a ratio."""
    price: Price | None = None
    """The subscription price or the offer price, where the action has one."""
    new_underlying: Share | None = None
    """The share under its new name, the unbundled share or the acquirer."""
    contracts: list[Contract] = Field(default_factory=list)
    """The contracts that the notice lists. `scope` says whether others are adjusted too."""
    legacy_codes: list[str] = Field(default_factory=list)
    """Series codes such as JSEQ, which older notices give in place of a list of contracts."""
    scope: Scope = "all"
    """Which contracts are adjusted: `all` those on the share, listed or not, or only those `listed` in `contracts`."""
    adjustment: Adjustment = Field(default_factory=Adjustment)
    """The rule to apply."""
    worked_example: WorkedExample | None = None
    """The notice's illustration on a supposed price. Never apply its factors."""
    mentions: list[Mention] = Field(default_factory=list)
    """Each place where the notice states one of the event's terms."""

    @property
    def kind(self) -> Kind:
        """The row of the table of kinds for its type."""
        return KINDS[self.type]

    @model_validator(mode="after")
    def _take_rules_from_method(self) -> Self:
        """A named method defines its rules, so a record that was stored without them gets them here."""
        from jse_notices.model.methods import rules_of  # That module is built on this one.

        self.adjustment.rules = rules_of(self)
        return self
