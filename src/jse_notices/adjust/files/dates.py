"""Reads dates from a table's cells, as days in Johannesburg, and the columns that date a book's positions."""

import re
from datetime import date, timedelta
from typing import Literal

from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.adjust.models import RowDate
from jse_notices.errors import InputError
from jse_notices.model.event import WEEKDAYS
from jse_notices.values.dates import MONTHS, calendar_day

_DAY_FIRST, _MONTH_FIRST, _FIXED = "day first", "month first", "fixed"
_MONTH_NAMES = (
    "january february march april may june july august september october november december "
    "januarie februarie maart april mei junie julie augustus september oktober november desember"
)
# Windows set to Afrikaans writes Afrikaans months.
_MONTHS = {word: index % 12 + 1 for index, name in enumerate(_MONTH_NAMES.split()) for word in (name, name[:3])}
_MONTHS |= {"sept": 9, "mrt": 3}
_FILLERS = {"st", "nd", "rd", "th", "of", "at", *(word.lower() for name in WEEKDAYS for word in (name, name[:3]))}
_TIME = re.compile(
    r"(?:^|[ T_;])(?P<hour>\d\d?)[:h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d+)?)? ?(?P<half>[AP]M)? ?"
    r"(?P<zone>Z|UTC|GMT|SAST|CAT)? ?(?:(?P<sign>[-+])(?P<hours>\d\d?):?(?P<minutes>\d\d)?)?(?= \d{4}$|$)",
    re.I,
)
_COMPACT_TIME = re.compile(r"^(\d{8})[T ;_-]?(\d\d)(\d\d)(\d\d)(?!\d)")
_MONTH = rf"(?:{'|'.join(_MONTHS)})"
_DATE_IN_TEXT = re.compile(
    rf"(?<![\d.,])(?:\d{{1,4}}([-/.])\d\d?\1\d{{2,4}}|\d\d?(?:st|nd|rd|th)?[-/ ]?{_MONTH}[-/, ]*\d\d(?:\d\d)?|"
    rf"{_MONTH} \d\d?(?:st|nd|rd|th)?,? \d{{4}}|20\d\d[01]\d[0-3]\d)(?!\d)",
    re.I,
)
_PART_OF_DATE = re.compile(rf"\d\d/\d\d|\d\d?[-/ ]?{_MONTH}|{_MONTH}[-/ ]?\d{{1,4}}|20\d\d[-/]\d\d", re.I)
_JOHANNESBURG_MINUTES, _DAY_MINUTES = 120, 24 * 60
_CLOSING_HOUR = 17
_EXCEL_EPOCH, _UNIX_EPOCH = date(1899, 12, 30), date(1970, 1, 1)

_HEADINGS: dict[Literal["held_on", "opened_on", "either"], str] = {
    "held_on": r"(?:positions?|holdings?|business|bus|valuation|val|book|statement|report|reporting|cob|eod)"
    r"(?:date|day|dt)|(?:positions?)?as(?:of|at)(?:date)?|cob",
    "opened_on": r"(?:trade|deal|open|opening|execution|entry|purchase)(?:date|day|dt)(?:time)?|"
    r"opened(?:on)?|dateopened",
    "either": r"date",
}
_AS_AT = re.compile(r"\bas (?:at|of)\b:? (.+)", re.I)
# Dates under these headings say nothing about the day of the book.
_OTHER_SUBJECT = re.compile(
    r"settle|exp|matur|close|deliver|pay|div|^ex|ldt|val|reset|roll|next|last|first|start|end|since|effective|birth|"
    r"trad|deal|trans|order|book|open|acqui|bought|purchas|enter|price|creat|updat|modif|load|generat|print|run|time|"
    r"contract|instrument|symbol|month|series|desc|note|comment|ref"
)


class DateColumn:
    """A column of dates. Whether the day or the month comes first is settled once, for all its cells."""

    def __init__(self, table: Table, column: int) -> None:
        self.index, self.label, heading = column, table.label(column), table.heading(column).lower()
        # The zone may stand in the heading of a column of times, or in a column of its own.
        zones = " ".join([*table.headings, *(cell for row in table.rows[:1] for cell in row.cells if len(cell) == 3)])
        self._is_utc = bool(re.search(r"(?<![a-z])(?:utc|gmt)(?![a-z]| ?\+)", zones, re.I)) or "utc" in heading
        cells = (_calendar_days(_split_time(cell)[0]) for cell in table.values(column))
        # Excel turns 10/03 into a date by its own locale and leaves 13/03 as text, so such a mixture settles nothing.
        orders = [set(found) for found in cells if found and not (_FIXED in found and found[_FIXED].day > len(MONTHS))]
        if stated := re.search(r"(?<![a-z])(?<!yy\W)(?:(dd?\W?mm)|mm?\W?dd)(?!m)", heading):
            orders += [{_DAY_FIRST if stated[1] else _MONTH_FIRST, _FIXED}]
        self._orders = {_DAY_FIRST, _MONTH_FIRST, _FIXED}.intersection(*orders)

    def days(self, cell: str) -> frozenset[date]:
        """Return every day that the cell can mean in this column."""
        return self._days(cell, self._orders)

    def likely_days(self, cell: str) -> frozenset[date]:
        """Return the same, but with the day first, as South Africa writes it, where the column leaves that open."""
        return self._days(cell, self._orders - {_MONTH_FIRST} or self._orders)

    def _days(self, cell: str, orders: set[str]) -> frozenset[date]:
        text, time = _split_time(cell)
        found = _calendar_days(text)
        if not found:
            raise InputError(f"{self.label} has “{cell}”, which is no whole date. Write it as 2026-03-17.")
        if not orders:
            raise InputError(f"{self.label} mixes ways of writing dates. Write them all as 2026-03-17.")
        shifts = _day_shifts(time, self._is_utc) if time else {0}
        return frozenset(
            found[order] + timedelta(shift) for order in found if order in (*orders, _FIXED) for shift in shifts
        )


def possible_days(text: str) -> set[date]:
    """Return every day that a date can mean when it stands alone. The set is empty if the text is no date."""
    return set(_calendar_days(_split_time(text)[0]).values())


def days_in_text(text: str) -> set[date]:
    """Return every day that the dates within a line of text can mean."""
    return {day for match in _DATE_IN_TEXT.finditer(text) for day in possible_days(match[0])}


def looks_like_date(cell: str) -> bool:
    """Tell whether a cell is written like a date, even one that is incomplete. A bare number does not count."""
    text = _split_time(cell)[0]
    if re.fullmatch(r"[\d.]*", text) and text.count(".") < 2:
        return bool(text) and text != cell
    return bool(_calendar_days(text) or _PART_OF_DATE.fullmatch(text) or _DATE_IN_TEXT.search(text))


def is_time_of_day(cell: str) -> bool:
    return not _split_time(cell)[0]


def is_after_the_close(text: str) -> bool:
    """Tell whether a text ends with a time at which the JSE, which closes at 17:00, has that day's closing prices."""
    time = _TIME.search(text)
    return time is not None and _hour(time) >= _CLOSING_HOUR


def format_expiry(day: date) -> str:
    """Write a day as a contract code does: 21DEC23."""
    return f"{day.day:02}{MONTHS[day.month - 1].upper()}{day.year % 100:02}"


def _split_time(cell: str) -> tuple[str, re.Match[str] | None]:
    if re.fullmatch(r"1\d{9}(?:\d{3})?", cell):
        days, seconds = divmod(int(cell[:10]), _DAY_MINUTES * 60)
        cell = f"{_UNIX_EPOCH + timedelta(days)} {seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}Z"
    cell = _COMPACT_TIME.sub(r"\1 \2:\3:\4", cell)
    time = _TIME.search(cell)
    return (f"{cell[: time.start()]}{cell[time.end() :]}" if time else cell), time


def _calendar_days(text: str) -> dict[str, date]:
    """Return the day that the text gives in each order of day and month, or the one day if its order is fixed."""
    if serial := re.fullmatch(r"([3-6]\d{4})(?:[.,]\d+)?", text):
        return {_FIXED: _EXCEL_EPOCH + timedelta(int(serial[1]))}
    if compact := re.fullmatch(r"(20\d\d)([01]\d)(\d\d)", text) or re.fullmatch(r"(\d\d)(\d\d)(20\d\d)", text):
        text = " ".join(compact.groups())
    words = [word for word in re.findall(r"[0-9]+|[^\W0-9_]+", text.lower()) if word not in _FILLERS]
    if len(words) != 3 or not all(word in _MONTHS or re.fullmatch(r"[0-9]{1,4}", word) for word in words):
        return {}
    first, second, third = words
    if len(first) == 4 and first.isdigit():
        orders = {_FIXED: (first, second, third)}
    elif first in _MONTHS or second in _MONTHS:
        orders = {_FIXED: (third, first, second) if first in _MONTHS else (third, second, first)}
    else:
        orders = {_DAY_FIRST: (third, second, first), _MONTH_FIRST: (third, first, second)}
    return {order: day for order, parts in orders.items() if (day := _day(*parts))}


def _day(year: str, month: str, day: str) -> date | None:
    if not re.fullmatch(r"(?:19|20)?[0-9]{2}", year) or not day.isdigit():
        return None
    return calendar_day(int(year) + 2000 * (len(year) == 2), _MONTHS.get(month) or int(month), int(day))


def _hour(time: re.Match[str]) -> int:
    return int(time["hour"]) % 12 + 12 * (time["half"].upper() == "PM") if time["half"] else int(time["hour"])


def _day_shifts(time: re.Match[str], is_utc: bool) -> set[int]:
    """Return the numbers of days by which the Johannesburg day may differ from the date that is written."""
    written, zone = _hour(time) * 60 + int(time["minute"]), (time["zone"] or "").upper()
    on_the_minute = not int(time["second"] or 0)
    if time["sign"]:
        offset = int(f"{time['sign']}1") * (int(time["hours"]) * 60 + int(time["minutes"] or 0))
    elif zone or is_utc:
        offset = _JOHANNESBURG_MINUTES if zone in ("SAST", "CAT") else 0
    else:
        # Midnight in Johannesburg is 22:00 in UTC, and some exports drop the zone.
        return {0, 1} if written == _DAY_MINUTES - _JOHANNESBURG_MINUTES and on_the_minute else {0}
    shift, local = divmod(written - offset + _JOHANNESBURG_MINUTES, _DAY_MINUTES)
    # Local midnight starts a day's prices. A stamp such as 23:59 UTC may instead end the day that is written.
    return {shift} if local == 0 and on_the_minute else {0, shift}


class BookDates:
    """The columns whose dates show whether a row belongs in the book of an event's LDT."""

    def __init__(self, table: Table) -> None:
        self._columns = [
            (meaning, DateColumn(table, column))
            for meaning, heading in _HEADINGS.items()
            for column in table.columns(rf"(?:{heading})(?:utc|gmt|[dmy]{{6,9}})?")
        ]
        # One date on every row, under a heading that is not known, is most likely the day of the book.
        for column in table.other_columns(*(known.index for _, known in self._columns)):
            values, key = table.values(column), heading_key(table.heading(column))
            if len(values) == 1 and _is_whole_date(*values) and not _OTHER_SUBJECT.search(key):
                self._columns.append(("held_on", DateColumn(table, column)))
        self._in_title = [
            RowDate(f"the title “{line.text()}”", "held_on", frozenset(days))
            for line in table.title
            if (stated := _AS_AT.search(line.text())) and (days := days_in_text(stated[1]))
        ]
        self._known: dict[tuple[object, ...], tuple[RowDate, ...]] = {}

    def read(self, row: Row, is_carried_forward: bool) -> tuple[RowDate, ...]:
        """Return the row's dates. A row that `adjust` has carried forward still shows the day of its first book."""
        key = (is_carried_forward, *(row.cell(column.index) for _, column in self._columns))
        if key not in self._known:
            self._known[key] = self._dates(row, is_carried_forward)
        return self._known[key]

    def _dates(self, row: Row, is_carried_forward: bool) -> tuple[RowDate, ...]:
        dates = [] if is_carried_forward else [*self._in_title]
        for meaning, column in self._columns:
            cell = row.cell(column.index)
            if is_blank(cell) or is_time_of_day(cell) or (is_carried_forward and meaning == "held_on"):
                continue
            try:
                dates.append(RowDate(column.label, meaning, column.days(cell)))
            except InputError:
                # A trade date may well read “various”, but the day of the book itself must be understood.
                if meaning == "held_on":
                    raise
        return tuple(dates)


def _is_whole_date(cell: str) -> bool:
    return looks_like_date(cell) and bool(possible_days(cell))
