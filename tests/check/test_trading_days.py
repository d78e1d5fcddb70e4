"""The calendar has the closures that follow no yearly rule."""

from datetime import date

import pytest

from jse_notices.check.trading_days import is_trading_day, next_trading_day

ELECTIONS = (
    "2000-12-05 2004-04-14 2006-03-01 2009-04-22 2011-05-18 2014-05-07 2016-08-03 2019-05-08 2021-11-01 2024-05-29"
)
DECLARED = "2000-01-03 2008-05-02 2011-12-27 2016-12-27 2022-12-27 2023-12-15"


@pytest.mark.parametrize("day", [*ELECTIONS.split(), *DECLARED.split()])
def test_the_exchange_was_shut(day):
    assert not is_trading_day(date.fromisoformat(day), frozenset())


def test_the_next_trading_day_skips_a_closure():
    assert next_trading_day(date(2000, 12, 4), frozenset()) == date(2000, 12, 6)
