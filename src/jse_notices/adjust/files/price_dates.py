"""Decides which rows of a price list are those of the LDT, by every date that the file shows."""

import re
from collections.abc import Set
from datetime import date

from jse_notices.adjust.files.dates import (
    DateColumn,
    days_in_text,
    is_after_the_close,
    is_time_of_day,
    looks_like_date,
    possible_days,
)
from jse_notices.adjust.files.numbers import FIGURE_HEADING
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.errors import InputError

# These headings name the day of the price, the surest first.
_PRICE_DAY_HEADINGS = (
    r"(?:price|pricing|px|close|closing|trade|trading|business|bus|valuation|market|quote|eod)(?:date|day|dt)|"
    r"as(?:of|at)(?:date)?",
    r"date|datum|day|dt",
    r"ldt|timestamp|datetime|time",
)
_DATE_HEADING = re.compile(r"date|time|stamp|^(?:day|dt|datum|ldt|asof|asat|when|period|session)$")
_OTHER_SUBJECT = re.compile(
    r"^exdate|div(?:idend|date|pay|ex|ldt)|expir|maturity|list(?:ing|ed)|ipo|inception|prev|prior|"
    r"(?:high|low)(?:date|on|day|$)|pay(?:ment|date)|yearend|results|earnings"
)
_ABOUT_PRICES = re.compile(r"\bas (?:of|at)\b|\b(?:prices?|clos(?:e|ing)|date)\b", re.I)
_ABOUT_THE_FILE = re.compile(r"\b(?:download|generat|print|creat|extract|export|produc|retriev|run\b)", re.I)
_RECENT_DAYS = 3 * 366
# The ex-date can follow the LDT by this much, over Easter.
_LONGEST_BREAK_DAYS = 5


class PriceDates:
    """The date columns of a price list. A column counts for what it holds, whatever its heading."""

    def __init__(self, table: Table, columns: list[int], near: date) -> None:
        dated = [column for column in columns if _holds_dates(table, column, near)]
        tiers = (table.columns(rf"(?:{heading})(?:utc|gmt|sast|[dmy]{{6,9}})?") for heading in _PRICE_DAY_HEADINGS)
        deciding = next(filter(None, ([column for column in tier if column in dated] for tier in tiers)), [])
        stamps = [column for column in dated if _ABOUT_THE_FILE.search(table.heading(column))]
        deciding = deciding or [column for column in dated if column not in stamps]
        times = (column for column in columns if (cells := table.values(column)) and all(map(is_time_of_day, cells)))
        self._time = next(times, None)
        self._deciding = [DateColumn(table, column) for column in deciding]
        self._others = [DateColumn(table, column) for column in dated if column not in deciding]
        self.has_dates = bool(dated)

    def is_for(self, row: Row, ldt: date) -> bool:
        """Tell whether the row is that of the LDT. Raise InputError if its dates leave that open."""
        if not all(self._is_day(column, self._with_time(row, column), ldt) for column in self._deciding):
            return False
        for column in self._others:
            if is_blank(cell := row.cell(column.index)):
                continue
            # Beside the day of the price, a later date is harmless. An earlier one may be the price's true day.
            days = column.days(cell)
            if max(days) < ldt or not (self._deciding or _was_made_on_time(days, cell, ldt)):
                raise InputError(
                    f"{column.label} says {cell}, so the price may not be that of the LDT, {ldt}. Give that day's "
                    "close. If that date is not the day of the price, remove the column."
                )
        return True

    def _with_time(self, row: Row, column: DateColumn) -> str:
        cell, time = row.value(column.index, "date"), row.cell(self._time)
        return cell if ":" in cell or is_blank(time) else f"{cell} {time}"

    def no_row_problem(self, rows: list[Row], ldt: date) -> str:
        """Return the message for a share that has rows, but none of the LDT."""
        last = rows[-1]
        said = " and ".join(f"{column.label} says {last.cell(column.index)}" for column in self._deciding)
        return (
            f"{last.place}: {said}, and no row of this share is that of the LDT, {ldt}. Give that day's close, dated "
            f"{ldt}. If a date is not the day of the price, remove its column."
        )

    @staticmethod
    def _is_day(column: DateColumn, cell: str, ldt: date) -> bool:
        days = column.likely_days(cell)
        if ldt in column.days(cell) and days != {ldt}:
            either = " or ".join(map(str, sorted(column.days(cell))))
            raise InputError(f"{column.label} has “{cell}”, which could be {either}. Write each day as 2026-03-17.")
        return days == {ldt}


def require_notes_of_ldt(place: str, text: str, ldt: date, is_title: bool) -> None:
    """Refuse a heading, a title or a line of small print that dates the prices to a day other than the LDT."""
    days = days_in_text(text)
    is_stamp = bool(_ABOUT_THE_FILE.search(text))
    if not days or ldt in days or not (is_title or is_stamp or _ABOUT_PRICES.search(text)):
        return
    if not (is_stamp and _was_made_on_time(days, text, ldt)):
        raise InputError(
            f"{place}: “{text}” dates the prices to another day than the LDT, {ldt}. Give the closes of the LDT. "
            "If that date is not the day of the prices, remove it."
        )


def _was_made_on_time(days: Set[date], text: str, ldt: date) -> bool:
    """Tell whether a file was made at a time when the latest closes were those of the LDT."""
    is_next_day = any(0 < (day - ldt).days <= _LONGEST_BREAK_DAYS for day in days)
    return ldt in days or (is_next_day and not is_after_the_close(text))


def _holds_dates(table: Table, column: int, near: date) -> bool:
    key, values = heading_key(table.heading(column)), table.values(column)
    if _OTHER_SUBJECT.search(key) or (values and all(map(is_time_of_day, values))):
        return False
    if any(re.fullmatch(heading, key) for heading in _PRICE_DAY_HEADINGS[:2]):
        return bool(values) or key == "date"
    if 2 * sum(map(looks_like_date, values)) >= len(values) > 0:
        return True
    # A bare number such as 20231003 or 45202 may be a date, but a volume can look the same.
    numbers = [possible_days(value) for value in values]
    if _DATE_HEADING.search(key):
        return any(numbers)
    if FIGURE_HEADING.search(key) or (len(key) > 2 and any(len(value) < len("20231003") for value in values)):
        return False
    recent = (any(abs((day - near).days) < _RECENT_DAYS for day in days) for days in numbers)
    return bool(numbers) and all(recent)
