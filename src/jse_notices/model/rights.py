"""The arithmetic of the rights_ratio method. Results are exact fractions, so that nothing is rounded twice."""

from decimal import Decimal
from fractions import Fraction

from jse_notices.model.event import Ratio


def theoretical_price(ratio: Ratio, subscription_price: Decimal, close: Decimal) -> Fraction:
    """Return the theoretical ex-rights price: the average price of the shares held and the new shares."""
    held, new = Fraction(ratio.per), Fraction(ratio.receive)
    return (held * Fraction(close) + new * Fraction(subscription_price)) / (held + new)


def rights_factor(ratio: Ratio, subscription_price: Decimal, close: Decimal) -> Fraction:
    """Return the factor for positions or contract sizes. Strikes take its inverse.

    Both prices are in one currency. At a close that is not above the subscription price, the rights are worth nothing
    and the factor is 1.
    """
    if close <= subscription_price:
        return Fraction(1)
    return Fraction(close) / theoretical_price(ratio, subscription_price, close)
