"""The days on which the JSE trades."""

from datetime import date, timedelta
from functools import cache

import holidays

FIRST_YEAR, LAST_YEAR = 2000, 2099


@cache
def _holidays(year: int) -> frozenset[date]:
    return frozenset(holidays.financial_holidays("XJSE", years=year))


def is_trading_day(day: date, closures: frozenset[date]) -> bool:
    return day.weekday() < 5 and day not in closures and day not in _holidays(day.year)


def next_trading_day(day: date, closures: frozenset[date]) -> date:
    day += timedelta(days=1)
    while not is_trading_day(day, closures):
        day += timedelta(days=1)
    return day
