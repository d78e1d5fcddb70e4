"""The rights factor agrees with values that were worked out independently."""

from decimal import Decimal
from fractions import Fraction

import pytest

from jse_notices.model.event import Ratio
from jse_notices.model.rights import rights_factor


@pytest.mark.parametrize(
    ("new", "held", "price", "close", "strike_factor"),
    [
        (4, 11, "13.70", "17.89", "0.93754425"),
        (1, 16, "74", "85.05", "0.99235744"),
        (1, 1, "2.85", "5.777", "0.74666782"),
    ],
)
def test_its_inverse_is_the_strike_factor_that_eurex_published(new, held, price, close, strike_factor):
    factor = rights_factor(Ratio(receive=new, per=held), Decimal(price), Decimal(close))
    assert round(1 / factor, 8) == Fraction(strike_factor)


@pytest.mark.parametrize("close", ["9.50", "9.49", "0.01"])
def test_rights_that_are_worth_nothing_change_nothing(close):
    assert rights_factor(Ratio(receive=35, per=100), Decimal("9.50"), Decimal(close)) == 1
