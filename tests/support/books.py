"""Invented events and books for the tests of the adjuster."""

from datetime import date

from jse_notices import Event, Position, read_positions
from jse_notices.adjust.models import ClosingPrice, PriceNeeded
from support.samples import changed, dividend, fixture, notice, parse

FUTURE = "19DEC24 KRC PHY"
NEEDED = [PriceNeeded(underlying="KRC", ldt=date(2024, 10, 15), fx_currency=None)]
DAY, NEXT_DAY = date(2024, 10, 16), date(2024, 10, 17)
WHO = {"by": "Desk", "reason": "Test"}
HALF_AGAIN = dividend(cents=4220)
# Less R3.80 and R42.20, this makes the factor exactly 6 / 4.
CLOSE = "130.40"


def on_day(text, code, day=DAY):
    """Returns a fixture about March 2024, moved to a Wednesday or Thursday of October."""
    text = changed(text, "13 March", f"{day.day} October").replace("12 March", f"{day.day - 1} October")
    return changed(text, "Date: 4 March", "Date: 4 October").replace("KLK", code).replace("RBK", code)


def renaming(code="KLK", day=DAY):
    """Returns a notice of a consolidation of ten into one, and of a move to the code GRK."""
    return on_day(fixture("other-kinds/consolidation-and-name-change"), code, day)


def held(*shares, quantity=1000):
    return [Position(account="A", contract=f"19DEC24 {share} PHY", quantity=quantity) for share in shares]


def closes(*shares, close=CLOSE):
    return [ClosingPrice(underlying=share, close=close) for share in shares]


def after(book):
    return [(position.new_contract.split()[1], position.new_quantity) for position in book.positions]


def follow_up(dated):
    body = "We refer to Market Notice 905/2024. The board has had second thoughts."
    return notice("KAROO COAL LTD (KRC) SPECIAL DIVIDEND", body, number="950/2024", dated=dated)


def sizes(path):
    return [position.quantity for position in read_positions(path)]


def with_terms(text=HALF_AGAIN, **fields):
    """Returns a verified record whose event has these fields changed, as a person's correction would leave it."""
    record = parse(text)
    record.events[0] = Event.model_validate(record.events[0].model_dump() | fields)
    return record


def rights_offer(new, held, price, currency="ZAR", **adjustment):
    """Returns the record of a rights offer on KRC that changes contract sizes and strikes."""
    return with_terms(
        id="KRC-rights_offer-2024-10-16",
        type="rights_offer",
        dividends=[],
        ratio={"receive": new, "per": held},
        price={"amount": price, "currency": currency},
        adjustment={"method": "rights_ratio", "applies_to": "contract_size", "adjusts_strikes": True} | adjustment,
        worked_example=None,
    )
