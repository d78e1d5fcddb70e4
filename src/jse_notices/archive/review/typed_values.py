"""Reads dates, figures and other values as people type them."""

import json
from datetime import date

import regex

from jse_notices.errors import InputError
from jse_notices.model.event import WEEKDAYS
from jse_notices.values.dates import DATE, read_date

_SHORT_YEAR = regex.compile(r"^(\d\d?/\d\d?/)(\d\d)$")
# A comma before three digits may part thousands, so "1,250" is left to be refused.
_DECIMAL_COMMA = regex.compile(r"0,\d+|\d+,(?:\d\d?|\d{4,})")


def typed_value(text: str) -> object:
    """Returns the text's value if it is JSON, or else the text. Figures stay strings, since a float loses digits."""
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        return text


def typed_date(text: str, near: date | None = None) -> date:
    """Reads a date such as 2026-03-17, 17/03/2026 or 17 Mar 2026. The year may be left out where `near` is given."""
    tidy = " ".join(text.split())
    try:
        return date.fromisoformat(tidy.removesuffix("T00:00:00"))
    except ValueError:
        match = DATE.fullmatch(_SHORT_YEAR.sub(r"\g<1>20\2", tidy))
    day, weekday = read_date(match, near) if match else (None, None)
    if day is None:
        raise InputError(f"“{text}” is no date. Write it as 17 March 2026, 17/03/2026 or 2026-03-17.")
    if weekday not in (None, WEEKDAYS[day.weekday()]):
        raise InputError(f"“{text}” cannot be right, since {day} is a {WEEKDAYS[day.weekday()]}. Check the date.")
    return day


def typed_figure(text: str) -> str:
    """Returns a figure with a decimal point in place of a decimal comma."""
    tidy = text.strip()
    return tidy.replace(",", ".") if _DECIMAL_COMMA.fullmatch(tidy) else tidy
