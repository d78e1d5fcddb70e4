"""Works out an event's rules at the real closing price."""

from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from jse_notices.adjust.problems import CorrectionNeeded
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION, evaluate, trimmed
from jse_notices.model.base import plain
from jse_notices.model.derived import foreign_amounts
from jse_notices.model.event import Contract, Event
from jse_notices.model.methods import METHODS, SCALING_METHODS, rules_of
from jse_notices.model.rules import CONTRACT_KINDS, ContractKind, Outcome, can_be_worked_out

UNCHANGED = Outcome(None, Fraction(1), Fraction(1), Fraction(1))
_STATED_FACTORS = (
    *(f"adjustment.factors.{name}=FACTOR" for name in ("positions", "strikes", "contract_size")),
    "adjustment.factors.new_code=CODE",
)


@dataclass(frozen=True)
class Factors:
    """An event's rules at one price. A kind of contract on which the notice is silent has no outcome."""

    outcomes: dict[ContractKind, list[Outcome]]
    spot_price: Decimal | None = None
    adjusted_price: Decimal | None = None

    @property
    def futures(self) -> Outcome:
        return next(iter(self.outcomes["future"]), UNCHANGED)

    @property
    def strike(self) -> Fraction | None:
        return next((outcome.strike for outcome in self.outcomes["option"]), None)


def factors_for(event: Event, close: Decimal | None, fx: Decimal | None) -> Factors:
    """Return what the event's rules give. Only some rules need the close and the rate."""
    rules, method = rules_of(event), event.adjustment.method
    if method is None or not rules or not all(map(can_be_worked_out, rules)):
        raise method_needed(event)
    if close is None and needs_price(event):
        raise InputError(f"Give the closing price on the LDT, {event.ldt}, in rand with --close.")
    if fx is None and (currency := rate_currency(event)):
        name = "dividend" if event.dividends else "subscription price"
        raise InputError(f"The {name} is in {currency}. Give the real rate, in rand per {currency}, with --fx.")
    outcomes: dict[ContractKind, list[Outcome]] = {kind: [] for kind in CONTRACT_KINDS}
    for rule in rules:
        outcome = rule.at(close, fx)
        if outcome is None:
            why = "is not above the dividends" if event.dividends else "gives no factor"
            raise InputError(
                f"The closing price, {plain(close or Decimal(0))}, {why}. Check that it and any rate are in rand."
            )
        for kind in rule.contracts:
            outcomes[kind].append(outcome)
    if method in SCALING_METHODS and outcomes["future"] == [UNCHANGED]:
        outcomes["option"] = [UNCHANGED]
    working = METHODS[method].working(event)
    prices = {name: value for name, value in (("close", close), ("fx", fx)) if value is not None}
    formulas = (working.spot_price, working.adjusted_price) if working else ()
    return Factors(outcomes, *(_price(formula, prices) if formula else None for formula in formulas))


def _price(formula: str, prices: dict[str, Decimal]) -> Decimal | None:
    """A difference keeps the decimals of its terms, and a quotient is cut short."""
    price = evaluate(formula, prices)
    return trimmed(price, 20) if price and "/" in formula else price


def outcomes_for(contract: Contract, event: Event, factors: Factors) -> list[Outcome]:
    """Return one outcome for each position that a position in this contract becomes."""
    if outcomes := factors.outcomes[contract.kind]:
        return outcomes
    if event.adjustment.method in SCALING_METHODS:
        raise CorrectionNeeded(
            f"{contract.code} is an option, and the notice does not say what becomes of strikes. Ask the JSE. "
            "If strikes move inversely to the factor, as is usual, record that with this command. If they stay as "
            "they are, write false in place of true. Until then, a book without the options can be adjusted.",
            "adjustment.adjusts_strikes=true",
        )
    rule = f"adjustment.rules[{len(event.adjustment.rules)}]"
    raise CorrectionNeeded(
        f"The notice does not say what becomes of a contract such as {contract.code}. Ask the JSE, and add a rule with "
        "this command. Leave out each multiplier that does not change. Until then, the rest of a book can be adjusted.",
        f"{rule}.contracts={contract.kind}",
        *(f"{rule}.{name}=FORMULA" for name in ("quantity", "strike", "size")),
    )


def method_needed(event: Event, preamble: str = "") -> CorrectionNeeded:
    """Return the refusal for an event that has no usable rule, with the ways in which a person can give one."""
    method = event.adjustment.method
    if method == "rights_ratio" and event.adjustment.applies_to is None:
        return CorrectionNeeded(
            f"{event.id} does not say whether positions or contract sizes change. Ask the JSE, and record the answer "
            "with this command. Write positions in place of contract_size if the number of contracts changes.",
            "adjustment.applies_to=contract_size",
        )
    if method:
        return factors_needed(f"The rule of {event.id} lacks a term, or gives a factor that is not above zero.")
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
        "this command. Leave out each factor that does not change, and the new code if there is none. The desk also "
        "takes a rule with formulas, or one for each kind of contract.",
        *_STATED_FACTORS,
    )


def needs_price(event: Event) -> bool:
    return any(rule.uses("close") or rule.uses("fx") for rule in rules_of(event))


def rate_currency(event: Event) -> str | None:
    """Return the currency whose real exchange rate the event's rules need, if any."""
    if not any(rule.uses("fx") for rule in rules_of(event)):
        return None
    return next((amount.currency for amount in foreign_amounts(event)), None)


def as_decimal(number: Fraction, places: int = 20) -> Decimal:
    return trimmed(PRECISION.divide(Decimal(number.numerator), Decimal(number.denominator)), places)
