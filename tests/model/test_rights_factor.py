"""The rights_ratio rule agrees with values that were worked out independently."""

from decimal import Decimal
from fractions import Fraction

import pytest

from jse_notices.model.event import Event


def outcome(new, held, price, close):
    event = Event(
        type="rights_offer",
        ratio={"receive": new, "per": held},
        price={"amount": price, "currency": "ZAR"},
        adjustment={"method": "rights_ratio", "applies_to": "contract_size", "adjusts_strikes": True},
    )
    return event.adjustment.rules[0].at(Decimal(close), None)


@pytest.mark.parametrize(
    ("new", "held", "price", "close", "strike_factor"),
    [
        (4, 11, "13.70", "17.89", "0.93754425"),
        (1, 16, "74", "85.05", "0.99235744"),
        (1, 1, "2.85", "5.777", "0.74666782"),
    ],
)
def test_it_gives_the_strike_factor_that_eurex_published(new, held, price, close, strike_factor):
    assert round(outcome(new, held, price, close).strike, 8) == Fraction(strike_factor)


@pytest.mark.parametrize("close", ["9.50", "9.49", "0.01"])
def test_rights_that_are_worth_nothing_change_nothing(close):
    assert outcome(35, 100, "9.50", close) == (None, 1, 1, 1)
