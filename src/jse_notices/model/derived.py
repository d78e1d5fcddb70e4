"""Works out the values that follow from an event's other fields."""

from datetime import date
from decimal import Decimal

from jse_notices.model.arithmetic import PRECISION, trimmed
from jse_notices.model.event import DIVIDEND_NAMES, RAND, Dividend, Event, Mention, Price
from jse_notices.model.methods import rules_of


def fill_derived_fields(event: Event, notice_number: str | None) -> None:
    """Set the event's id, its ISO codes, a named method's rules and the rand figures of a foreign dividend."""
    stand_in = (notice_number or "unknown").replace("/", ".")
    event.id = f"{event.underlying.code or stand_in}-{event.type}-{key_date(event) or stand_in}"
    if event.iso_event_code not in event.kind.iso_codes:
        event.iso_event_code = event.kind.iso_codes[0]
    event.iso_dividend_type = "SPEC" if event.type == "special_dividend" else None
    event.adjustment.rules = rules_of(event)
    if example := event.worked_example:
        foreign = next((d for d in event.dividends if d.type != "cash" and is_foreign(d)), None)
        # A rand figure that is net of tax implies no rate.
        foreign = None if event.adjustment.method == "formula" and example.exchange_rate else foreign
        example.indicative_rand_amount = rand_amount(event, foreign) if foreign else None
        example.implied_exchange_rate = implied_rate(event, foreign) if foreign else None


def key_date(event: Event) -> date | None:
    """Return the day by which an event is identified and ordered."""
    return event.ex_date or event.close_out_date or event.ldt


def stated_figures(event: Event, term: str) -> list[Decimal]:
    """Return the different figures that the notice gives for a term that has no field, such as the rate of tax."""
    return list(dict.fromkeys(Decimal(mention.value) for mention in event.mentions if mention.term == term))


def is_foreign(dividend: Dividend) -> bool:
    """Return whether the dividend was declared in a currency other than rand."""
    return dividend.currency not in (RAND, None)


def foreign_amounts(event: Event) -> list[Dividend | Price]:
    """Return the dividends and the price that were declared in a currency other than rand."""
    return [amount for amount in (*event.dividends, event.price) if amount and amount.currency not in (RAND, None)]


def is_rand_figure(mention: Mention, dividend: Dividend) -> bool:
    """Return whether a mention of a foreign dividend gives its worth in rand, and not the amount declared."""
    if not is_foreign(dividend):
        return False
    return mention.currency == RAND or (mention.currency is None and Decimal(mention.value) != dividend.amount)


def rand_amount(event: Event, dividend: Dividend) -> Decimal | None:
    """Return the amount in rand that the notice takes off the share price for this dividend."""
    if not is_foreign(dividend):
        return dividend.amount
    for mention in event.mentions:
        if mention.term == DIVIDEND_NAMES[dividend.type] and is_rand_figure(mention, dividend):
            return Decimal(mention.value)
    example = event.worked_example
    if example is None:
        return None
    if dividend.type == "cash":
        before, after = example.closing_price, example.spot_price
    else:
        before, after = example.spot_price or example.closing_price, example.adjusted_price
    return None if before is None or after is None else before - after


def implied_rate(event: Event, dividend: Dividend, places: int = 4) -> Decimal | None:
    """Return the exchange rate that the example's rand figure implies, in rand per unit."""
    rand = rand_amount(event, dividend)
    return None if rand is None or not dividend.amount else trimmed(PRECISION.divide(rand, dividend.amount), places)
