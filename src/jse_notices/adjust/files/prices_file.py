"""Reads the closing prices and exchange rates that a day's events need, from a price list's rows for the LDT."""

import re
from collections import defaultdict
from collections.abc import Set
from datetime import date
from decimal import Decimal

from jse_notices.adjust.files.contract_columns import share_code
from jse_notices.adjust.files.dates import (
    DateColumn,
    days_in_text,
    is_after_the_close,
    is_time_of_day,
    looks_like_date,
    possible_days,
)
from jse_notices.adjust.files.numbers import (
    FIGURE_HEADING,
    CommaSplitCheck,
    Unit,
    currency_columns,
    file_marks,
    read_number,
    unit_in_text,
    unit_of,
)
from jse_notices.adjust.files.small_print import take_small_print
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank, read_table
from jse_notices.adjust.models import ClosingPrice, PriceNeeded
from jse_notices.adjust.problems import problem_list
from jse_notices.errors import InputError
from jse_notices.read.inputs import PathLike, file_bytes

_SHARE_HEADINGS = (
    r"(?:underlying|share|alpha|jse|stock|instrument|security)code|code",
    r"ticker|symbol|ric",
    r"share|stock|instrument|security",
)
_CLOSE = r"(?:official|eod)?clos(?:e|ing)(?:price|last)?|eodprice|pxlast"
_LAST = r"price|last(?:price)?"
_IN_CENTS, _IN_RAND = r"c|cents|incents|zac|zax", r"r|rand|inrand|zar"
_CLOSE_HEADINGS = tuple(rf"(?:{heading})(?:{_IN_CENTS}|{_IN_RAND})?" for heading in (_CLOSE, _LAST))
_WANTED = {"underlying": _SHARE_HEADINGS, "close": _CLOSE_HEADINGS}
_FX_HEADING = r"fxrate|exchangerate"
_RATE_CURRENCY_HEADING = re.compile(r"fx|rate|pair")
_OTHER_CURRENCY_HEADING = re.compile(r"div|acc|report|portfolio|earnings|financial")
_CUT_PRICE = re.compile(r"R?[0-9]+,(?:(?P<cents>[0-9]{2})|[0-9]{3}(?:\.[0-9]+)?)")
_UNIT_SUFFIX = re.compile(r" ?(c|cents|zac|zax|zar)$", re.I)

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


def read_prices(path: PathLike, needed: list[PriceNeeded], cents: bool = False) -> list[ClosingPrice]:
    """Return the LDT's rows for the shares that are needed. A bad row of another share stops nothing."""
    table = read_table(file_bytes(path), str(path), _WANTED)
    reader = _PriceReader(table, next((need.ldt for need in needed if need.ldt), date.min), cents)
    prices: list[ClosingPrice] = []
    problems: list[str] = []
    for need in needed:
        rows, found = reader.rows_by_share[need.underlying], len(prices) + len(problems)
        if rows and need.ldt:
            reader.require_notes_of(need.ldt)
        for row in rows:
            try:
                if need.ldt is None or reader.dates.is_for(row, need.ldt):
                    prices.append(reader.price(row, need))
            except InputError as problem:
                problems.append(f"{row.place}: {problem}")
        if rows and need.ldt and found == len(prices) + len(problems):
            problems.append(reader.dates.no_row_problem(rows, need.ldt))
    if problems:
        raise InputError(problem_list(problems))
    return prices


class _PriceReader:
    """Works out what each column of a price list means, and then reads its rows."""

    def __init__(self, table: Table, near: date, cents: bool) -> None:
        self._cents = cents
        share, close = (table.column(name, *patterns) for name, patterns in _WANTED.items())
        assert share is not None and close is not None  # The header was found by these two.
        self._table, self._close, self._fx = table, close, table.column("fx", _FX_HEADING)
        self._small_print = take_small_print(table, [share], [close])
        others = table.other_columns(share, close, self._fx)
        self.dates = PriceDates(table, others, near)
        self._currencies = currency_columns(table, others)
        self._split_check, self._marks = CommaSplitCheck(table, close), file_marks(table, self._fx)
        self.rows_by_share: dict[str, list[Row]] = defaultdict(list)
        for row in table.rows:
            self.rows_by_share[share_code(row.cell(share))].append(row)

    def require_notes_of(self, ldt: date) -> None:
        """Check the dates in the close's heading. Without a date column, check the title and the small print too."""
        _require_notes_of_ldt(self._table.name, self._table.heading(self._close), ldt, is_title=True)
        for row in [] if self.dates.has_dates else [*self._table.title, *self._small_print]:
            _require_notes_of_ldt(row.place, row.text(), ldt, is_title=row in self._table.title)

    def price(self, row: Row, need: PriceNeeded) -> ClosingPrice:
        self._table.require_fit(row)
        self._split_check.require_whole(row)
        close, fx = row.value(self._close, "close", needed=False), row.value(self._fx, "fx", needed=False)
        cut = _CUT_PRICE.fullmatch(f"{close},{fx}") if self._table.delimiter == "," else None
        if cut and self._fx == self._close + 1 and not (cut["cents"] and need.fx_currency):
            raise InputError(f"“{close},{fx}” could be one price, or a close and fx. Write each with a decimal point.")
        price = ClosingPrice(underlying=need.underlying)
        if not is_blank(close):
            price.close = self._close_in_rand(close, row)
        if not is_blank(fx):
            self._require_rate_currency(row, need)
            # No currency is worth a thousand rand, so the one mark in 18.924 or 18,924 is a decimal mark.
            price.fx = read_number(fx, "fx", "," if "," in fx else ".")
        return price

    def _close_in_rand(self, cell: str, row: Row) -> Decimal:
        suffix = _UNIT_SUFFIX.search(cell)
        figure = cell[: suffix.start()] if suffix else cell
        close = read_number(figure, "close", self._marks or self._table.implied_marks(figure))
        units = self._stated_units(row)
        if self._cents:
            units["--cents"] = "cents"
        if suffix or cell.startswith(("R", "ZAR")):
            units[f"the close “{cell}”"] = unit_of(suffix[1]) if suffix else "rand"
        if foreign := [source for source, unit in units.items() if unit not in ("rand", "cents")]:
            raise InputError(
                f"{foreign[0]} says that the price is not in rand. Give the JSE's close in rand. "
                "If a column gives the currency of the exchange rate, give it the heading “fx currency”."
            )
        if len(set(units.values())) > 1:
            raise InputError(f"{' and '.join(units)} disagree on whether the price is in rand or cents. Correct one.")
        return close.scaleb(-2) if "cents" in units.values() else close

    def _stated_units(self, row: Row) -> dict[str, Unit | None]:
        """Return the unit that each part of the file states for the row's close, by that part's name."""
        table, units = self._table, dict[str, Unit | None]()
        heading = table.heading(self._close)
        if marked := re.fullmatch(rf"(?:{_CLOSE}|{_LAST})(?:({_IN_CENTS})|{_IN_RAND})", heading_key(heading)):
            units[table.label(self._close)] = "cents" if marked[1] else "rand"
        elif unit := unit_in_text(heading):
            units[table.label(self._close)] = unit
        has_currency = False
        for column in self._currencies:
            key, cell = heading_key(table.heading(column)), row.cell(column)
            if not (is_blank(cell) or _RATE_CURRENCY_HEADING.search(key) or _OTHER_CURRENCY_HEADING.search(key)):
                has_currency = True
                # A price in cents is in the currency ZAR too, so ZAR alone contradicts nothing.
                if cell != "ZAR":
                    units[f"{table.label(column)}, with “{cell}”,"] = unit_of(cell)
        for note in [*table.title, *self._small_print]:
            unit = unit_in_text(note.text())
            if unit and not units and not (has_currency and unit == "foreign"):
                units[f"the line “{note.text()}”"] = unit
        return units

    def _require_rate_currency(self, row: Row, need: PriceNeeded) -> None:
        for column in self._currencies if need.fx_currency else ():
            cell = row.cell(column).upper()
            is_about_rate = _RATE_CURRENCY_HEADING.search(heading_key(self._table.heading(column)))
            if is_about_rate and not is_blank(cell) and not cell.startswith(need.fx_currency or ""):
                raise InputError(
                    f"{self._table.label(column)} says {cell}, but the rate must be in rand per {need.fx_currency}."
                )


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


def _require_notes_of_ldt(place: str, text: str, ldt: date, is_title: bool) -> None:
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
