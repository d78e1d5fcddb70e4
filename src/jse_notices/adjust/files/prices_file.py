"""Reads the closing prices and exchange rates that a day's events need."""

from collections import defaultdict
from datetime import date

import regex

from jse_notices.adjust.files.cells import CommaSplits, file_marks, is_blank, read_days, read_number
from jse_notices.adjust.files.tables import Row, Table, heading_key, read_table, some_of
from jse_notices.adjust.models import ClosingPrice, PriceNeeded
from jse_notices.errors import InputError
from jse_notices.read.inputs import PathLike, file_bytes

_CLOSE_HEADINGS = ("close", "closingprice", "closeprice", "closing", "price")
_IN_CENTS = tuple(heading + unit for heading in _CLOSE_HEADINGS for unit in ("c", "cents", "incents", "zac"))
_HEADINGS = {
    "underlying": ("underlyingcode", "share", "sharecode", "code", "alphacode", "ticker", "symbol"),
    "close": (*(heading + unit for heading in _CLOSE_HEADINGS for unit in ("", "r", "rand", "zar")), *_IN_CENTS),
}
_FX_HEADINGS = ("fxrate", "exchangerate")
_DATE_HEADINGS = ("ldt", "pricedate", "tradedate", "closedate")
_UNIT_HEADINGS = ("currency", "ccy")
_CUT_PRICE = regex.compile(r"R?[0-9]+,(?:(?P<cents>[0-9]{2})|[0-9]{3}(?:\.[0-9]+)?)")
_CENTS = regex.compile(r"(?: ?(?:c|cents|zac|zax))$", regex.I)


def read_prices(path: PathLike, needed: list[PriceNeeded]) -> list[ClosingPrice]:
    """Other shares' rows come back with no figures, so that a bad row in a whole market's file stops nothing."""
    table = read_table(file_bytes(path), str(path), _HEADINGS)
    reader, rows = _RowReader(table), defaultdict(list)
    for row in table.rows:
        rows[reader.share(row)].append(row)
    needs = {need.underlying: need for need in needed}
    prices = [ClosingPrice(underlying=share) for share in rows if share and share not in needs]
    problems = []
    for share, need in needs.items():
        for row in rows[share]:
            try:
                prices += [reader.price(row, need)] if reader.is_for(row, need.ldt) else []
            except InputError as problem:
                problems.append(f"{row.place}: {problem}")
    if problems:
        raise InputError(some_of(problems))
    return prices


class _RowReader:
    def __init__(self, table: Table) -> None:
        self._table = table
        self._share, self._close = table.wanted_columns(_HEADINGS)
        self._fx, self._date = table.column("fx", _FX_HEADINGS), table.column("date", _DATE_HEADINGS)
        self._unit = table.column("unit", _UNIT_HEADINGS)
        self._splits = CommaSplits(table, table.rows, self._close)
        self._marks = file_marks(table, besides=[self._date])

    def share(self, row: Row) -> str:
        return row.cell(self._share).upper()

    def is_for(self, row: Row, ldt: date | None) -> bool:
        return self._date is None or ldt in read_days(row.value(self._date, "date"))

    def price(self, row: Row, need: PriceNeeded) -> ClosingPrice:
        self._table.require_fit(row)
        self._splits.refuse(row)
        close, fx = row.value(self._close, "close", needed=False), row.value(self._fx, "fx", needed=False)
        cut = _CUT_PRICE.fullmatch(f"{close},{fx}") if self._table.delimiter == "," else None
        if cut and self._fx == self._close + 1 and not (cut["cents"] and need.fx_currency):
            raise InputError(f"“{close},{fx}” could be one price, or a close and fx. Write each with a decimal point.")
        price = ClosingPrice(underlying=self.share(row))
        if not is_blank(close):
            marked = _CENTS.search(close)
            figure = close[: marked.start()] if marked else close
            price.close = read_number(figure, "close", self._marks or self._table.implied_marks(figure))
            heading = heading_key(self._table.headings[self._close])
            if marked or heading in _IN_CENTS or _CENTS.fullmatch(row.cell(self._unit)):
                price.close = price.close.scaleb(-2)
        if not is_blank(fx):
            # No currency is worth a thousand rand, so the one mark in 18.924 or 18,924 is a decimal mark.
            price.fx = read_number(fx, "fx", "," if "," in fx else ".")
        return price
