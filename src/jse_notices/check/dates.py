"""Checks an event's dates against each other, the notice's date and the trading calendar."""

from datetime import date

from jse_notices.check.check_log import CheckLog
from jse_notices.check.mentions import PLACES, later_mentions, mentions_of
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, is_trading_day, next_trading_day
from jse_notices.model.event import WEEKDAYS, Event
from jse_notices.model.terms import spoken

LONGEST_NOTICE_DAYS = 300


def check_dates(event: Event, notice_date: date | None, closures: frozenset[date], check_log: CheckLog) -> None:
    days = {"ldt": event.ldt, "ex_date": event.ex_date, "close_out_date": event.close_out_date}
    for name, day in days.items():
        if day:
            _check_mentions(event, name, day, check_log)
            _check_calendar(name, day, notice_date, closures, check_log)
    known = [str(day) for day in days.values() if day]
    for path, mention in mentions_of(event, "date"):
        check_log.compare(
            "mentions_agree",
            path,
            "The subject's date is one of the event's",
            code="date_mismatch",
            stated=mention.value,
            recomputed=" or ".join(known),
            passed=mention.value in known,
        )
    for path, mention in mentions_of(event, "record_date") if event.ldt else ():
        check_log.compare(
            "record_date_follows_ldt",
            path,
            "The record date",
            code="date_order",
            stated=mention.value,
            recomputed=f"after {event.ldt}",
            passed=mention.value > str(event.ldt),
        )
    if event.ldt and event.ex_date and _in_calendar(event.ldt):
        check_log.compare(
            "ex_date_follows_ldt",
            "ex_date",
            f"The ex-date is the next trading day after {event.ldt}",
            stated=event.ex_date,
            recomputed=next_trading_day(event.ldt, closures),
            code="ex_date_not_next",
        )
    # With no offer price, a close-out needs a market price, and there is none once the share has stopped trading.
    if event.ldt and event.close_out_date and event.price is None and _in_calendar(event.ldt):
        latest = next_trading_day(event.ldt, closures)
        check_log.compare(
            "close_out_has_a_price",
            "close_out_date",
            "The close-out date, with no price stated",
            code="date_order",
            stated=event.close_out_date,
            recomputed=f"by {latest}",
            passed=event.close_out_date <= latest,
        )


def _in_calendar(day: date) -> bool:
    return FIRST_YEAR <= day.year <= LAST_YEAR


def _check_mentions(event: Event, name: str, day: date, check_log: CheckLog) -> None:
    for path, mention in later_mentions(event, name, str(day)):
        compared = f"The {spoken(name)} {PLACES[mention.place]}"
        check_log.compare(
            "mentions_agree", path, compared, stated=mention.value, recomputed=str(day), code="date_mismatch"
        )
    for path, mention in mentions_of(event, name):
        if mention.weekday and mention.day:
            actual = WEEKDAYS[mention.day.weekday()]
            compared = f"The weekday of {mention.value}"
            check_log.compare(
                "weekday", path, compared, stated=mention.weekday, recomputed=actual, code="weekday_mismatch"
            )


def _check_calendar(
    name: str, day: date, notice_date: date | None, closures: frozenset[date], check_log: CheckLog
) -> None:
    if not _in_calendar(day):
        check_log.cannot_check("trading_day", name, f"The calendar covers {FIRST_YEAR} to {LAST_YEAR}", day)
        check_log.flag("not_a_trading_day", name, f"The {spoken(name)}, {day}, is outside the trading calendar.")
        return
    trading_day = day if is_trading_day(day, closures) else next_trading_day(day, closures)
    compared = f"The {spoken(name)} is a trading day"
    check_log.compare("trading_day", name, compared, stated=day, recomputed=trading_day, code="not_a_trading_day")
    if notice_date:
        check_log.compare(
            "notice_comes_first",
            name,
            f"The {spoken(name)} against the notice's date",
            code="date_order",
            stated=day,
            recomputed=f"within {LONGEST_NOTICE_DAYS} days from {notice_date}",
            passed=0 <= (day - notice_date).days <= LONGEST_NOTICE_DAYS,
        )
