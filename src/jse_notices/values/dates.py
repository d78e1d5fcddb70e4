"""Reads dates as people write them."""

from datetime import date
from typing import NamedTuple

import regex

from jse_notices.model.event import WEEKDAYS
from jse_notices.values.patterns import pattern

MONTH_NAMES = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
MONTHS = tuple(name[:3] for name in MONTH_NAMES)
_WEEKDAYS = {name[:3].casefold(): name for name in WEEKDAYS}

_MONTH = (
    r"(?:jan(?:uary)?|feb(?:ruary)?|mar(?:ch)?|apr(?:il)?|may|june?|july?|aug(?:ust)?|sep(?:t(?:ember)?)?|"
    r"oct(?:ober)?|nov(?:ember)?|dec(?:ember)?)"
)
_WEEKDAY = r"(?:(?:mon|tues|wednes|thurs|fri|satur|sun)day|mon|tues?|wed|thu(?:rs?)?|fri|sat|sun)\b"
# Converters split the ordinal off its day: "08 TH".
_ORDINAL = r"(?: ?(?:st|nd|rd|th))?"
# OCR reads the small raised letters of an ordinal as signs: 08" or 08™. A digit is never taken for one of them.
_GARBLED_ORDINAL = r"""(?: ?(?:[stnrdh]?["'™®°º*!\ufffd]{1,3}[tdh]?|\?\?|t|h|tn|lh|(?<=1)%)(?= ))"""
_YEAR = r"\d{4}(?!\d|[.,]\d)"
_FORMS = (
    rf"(?P<d>\d\d?)(?:{_ORDINAL}|{_GARBLED_ORDINAL})(?: day)?(?: of)? ?(?P<m>{_MONTH})\.?,? ?(?P<y>{_YEAR})",
    rf"(?P<d>\d\d?)[-/](?P<m>{_MONTH})[-/](?P<y>{_YEAR}|\d\d\b)",
    rf"(?P<m>{_MONTH})\.? (?P<d>\d\d?){_ORDINAL},? (?P<y>{_YEAR})",
    r"(?P<y>(?:19|2\d)\d\d)[-/.](?P<m>\d\d?)[-/.](?P<d>\d\d?)\b",
    # South Africa puts the day first.
    rf"(?P<d>\d\d?)[-/.](?P<m>\d\d?)[-/.](?P<y>{_YEAR})",
    rf"(?P<d>\d\d?){_ORDINAL}(?: of)? (?P<m>{_MONTH})\b(?: '?(?P<y>\d\d)\b(?![.,:]?\d| ?(?:cents|c\b)))?",
)
DATE = pattern(
    rf"\b(?:(?P<w>{_WEEKDAY})\.?,? ?(?:the )?)?(?:{'|'.join(_FORMS)})(?: \((?P<w>{_WEEKDAY})\))?",
)


class PrintedDate(NamedTuple):
    """A date and the weekday printed with it. `day` is None for a date that does not exist."""

    day: date | None
    weekday: str | None


def read_date(match: regex.Match[str], near: date | None = None) -> PrintedDate:
    """Reads a match of DATE. A date with no year takes the one that puts it closest to `near`."""
    month = int(match["m"]) if match["m"].isdigit() else MONTHS.index(match["m"][:3].casefold()) + 1
    weekday = _WEEKDAYS.get((match["w"] or "")[:3].casefold())
    if match["y"]:
        year = int(match["y"])
        return PrintedDate(calendar_day(year if len(match["y"]) == 4 else 2000 + year, month, int(match["d"])), weekday)
    if near is None:
        return PrintedDate(None, weekday)
    days = filter(None, (calendar_day(near.year + shift, month, int(match["d"])) for shift in (0, 1, -1)))
    return PrintedDate(min(days, key=lambda day: abs(day - near), default=None), weekday)


def calendar_day(year: int, month: int, day: int) -> date | None:
    """Gives the date, or None if the calendar has no such day."""
    try:
        return date(year, month, day)
    except ValueError:
        return None
