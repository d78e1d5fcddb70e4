"""Reads the closing prices and exchange rates that a day's events need from a price list."""

import re
from collections import defaultdict
from datetime import date
from decimal import Decimal

from jse_notices.adjust.files.currencies import Unit, currency_columns, unit_in_text, unit_of
from jse_notices.adjust.files.numbers import CommaSplitCheck, file_marks, read_number
from jse_notices.adjust.files.price_dates import PriceDates, require_notes_of_ldt
from jse_notices.adjust.files.share_codes import share_code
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
        require_notes_of_ldt(self._table.name, self._table.heading(self._close), ldt, is_title=True)
        for row in [] if self.dates.has_dates else [*self._table.title, *self._small_print]:
            require_notes_of_ldt(row.place, row.text(), ldt, is_title=row in self._table.title)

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
