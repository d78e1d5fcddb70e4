"""Tells on which days the JSE trades."""

from datetime import date, timedelta
from functools import cache

import holidays

FIRST_YEAR, LAST_YEAR = 2000, 2099
# The `holidays` package lacks the public holiday for the local elections of 2000.
_MISSING_CLOSURES = frozenset({date(2000, 12, 5)})


@cache
def _holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.financial_holidays("XJSE", years=year)) | _MISSING_CLOSURES


def is_trading_day(day: date, closures: frozenset[date]) -> bool:
    """Tells whether the JSE is open on a day. `closures` are the extra days that the user has given."""
    return day.weekday() < 5 and day not in closures and day not in _holidays(day.year)


def next_trading_day(day: date, closures: frozenset[date]) -> date:
    day += timedelta(days=1)
    while not is_trading_day(day, closures):
        day += timedelta(days=1)
    return day
