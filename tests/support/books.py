"""Invented events and books for the tests of the adjuster."""

from datetime import date

from jse_notices import Position, read_positions
from jse_notices.adjust.models import ClosingPrice, PriceNeeded
from support.samples import changed, dividend, fixture, notice

FUTURE = "19DEC24 KRC PHY"
NEEDED = [PriceNeeded(underlying="KRC", ldt=date(2024, 10, 15), fx_currency=None)]
DAY, NEXT_DAY = date(2024, 10, 16), date(2024, 10, 17)
WHO = {"by": "Desk", "reason": "Test"}
HALF_AGAIN = dividend(cents=200)
# Less R3.80 and R2.00, this makes the factor exactly 6 / 4.
CLOSE = "9.80"


def on_day(text, code, day=DAY):
    """A fixture about March 2024, moved to a Wednesday or Thursday of October."""
    text = changed(text, "13 March", f"{day.day} October").replace("12 March", f"{day.day - 1} October")
    return changed(text, "Date: 4 March", "Date: 4 October").replace("KLK", code).replace("RBK", code)


def renaming(code="KLK", day=DAY):
    """A consolidation of ten into one, and a move to the code GRK."""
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
