"""Reads numbers and their currencies from a table's cells, where the file settles what commas and points mean."""

import re
from collections.abc import Collection, Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Literal

from jse_notices.adjust.files.tables import Row, Table, heading_key
from jse_notices.adjust.files.workbooks import MergedCell, StoredNumber
from jse_notices.errors import InputError

_SIGNED = re.compile(r"(?:ZAR|R)? ?(?:\((.+)\)|[-−–] ?(.+)|(.+)-|\+? ?(?P<positive>.+))")
_BY_DECIMAL_MARK = {
    mark: re.compile(
        rf"(?P<whole>[0-9]{{1,12}}|[1-9][0-9]{{0,2}}(?:[ '’{other}][0-9]{{3}}){{1,3}})"
        rf"(?:[{mark}](?P<part>[0-9]{{1,20}}))?"
    )
    for mark, other in (".,", ",.")
}
FIGURE_HEADING = re.compile(
    r"price|strike|size|multiplier|value|margin|cost|nominal|notional|exposure|premium|rate|fx|close|volume|mtm|"
    r"turnover|cap$|deals|^(?:open|high|low|last|mark|bid|offer|ask|short|delta|pl$|pnl)"
)
_CUT_THOUSANDS = re.compile(r"[-−–(+R]? ?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?[)-]?")

Unit = Literal["rand", "cents", "foreign"]

_RAND = r"zar|r|(?:sa |south african )?rands?"
_CENTS = r"zac|zax|c|(?:sa |za |zar |south african )?cents?"
_FOREIGN = (
    r"usd|usc|usx|eur|gbp|gbx|chf|jpy|aud|cad|nzd|hkd|sgd|cny|cnh|inr|brl|sek|nok|dkk|pln|aed|"
    r"nad|bwp|mur|kes|ngn|zmw|szl|lsl|thb|krw|twd|ils|mxn|egp|ghs|"
    r"(?-i:p)|[a-z]{0,2}[$£€¥]|pence|sterling|"
    r"(?:us |british )?(?:dollars?|pounds?(?: sterling)?|euros?)|us cents?"
)
_CURRENCY_HEADING = re.compile(r"currenc|ccy|crncy|^curr?$|^(?:price|quote)?units?$|denomination|quotedin")
_IN_TEXT = re.compile(rf"(?:\bin |\(|(?:currency|ccy|units?)\W+)({_CENTS}|{_FOREIGN})(?!\w)|([$£€¥])", re.I)


@lru_cache(maxsize=16_384, typed=True)
def readings(cell: str) -> Mapping[str, Decimal]:
    """Return what the cell would mean, for each decimal mark that it may be written with."""
    signed = _SIGNED.fullmatch(cell)
    if signed is None:
        return {}
    sign, digits = "" if signed["positive"] else "-", next(filter(None, signed.groups()))
    found = {}
    for mark in "." if isinstance(cell, StoredNumber) else ".,":
        if match := _BY_DECIMAL_MARK[mark].fullmatch(digits):
            found[mark] = Decimal(f"{sign}{''.join(filter(str.isdigit, match['whole']))}.{match['part'] or ''}")
    return found


def proven_marks(cells: Iterable[str]) -> set[str]:
    """Return the decimal marks that these cells prove, as 130,27 and 1,200,000 do and 1,200 does not."""
    typed = (readings(cell) for cell in set(cells) if not isinstance(cell, StoredNumber | MergedCell))
    return {mark for found in typed if len(found) == 1 for mark in found}


def file_marks(table: Table, *besides: int | None) -> set[str]:
    """Return the decimal marks that the table's columns of numbers prove. A note such as “1,2” proves nothing."""
    columns = ({row.cell(column) for row in table.rows} - {""} for column in table.other_columns(*besides))
    return {mark for cells in columns if all(map(readings, cells)) for mark in proven_marks(cells)}


def read_number(cell: str, name: str, marks: Collection[str]) -> Decimal:
    """Return the cell's number, using the file's decimal mark if the cell alone could mean two numbers."""
    found = readings(cell)
    if not found:
        raise InputError(f"the {name} “{cell}” is no number. Write it in plain digits.")
    meanings = set(found.values())
    if len(meanings) > 1 and len(marks) == 1:
        meanings = {found[mark] for mark in marks}
    if len(meanings) > 1:
        small, large = sorted(meanings, key=abs)
        unambiguous = int(small) if small % 1 == 0 else f"{small}0"
        raise InputError(f"the {name} “{cell}” could have decimals or thousands. Write {unambiguous} or {large}.")
    return meanings.pop()


class CommaSplitCheck:
    """Finds an unquoted 1,200 that the comma has cut into 1 and, in the next column, 200."""

    def __init__(self, table: Table, column: int) -> None:
        self._column, self._applies, rows = column, table.delimiter == ",", table.rows
        self._narrowest = min([len(table.headings), *(len(row.cells) for row in rows)])
        heading = table.heading(column + 1)
        self._figures_follow = bool(heading) and (
            bool(FIGURE_HEADING.search(heading_key(heading)))
            or (all(readings(row.cell(column + 1)) for row in rows) and not all(map(self._could_be_cut, rows)))
        )

    def require_whole(self, row: Row) -> None:
        if self._applies and self._could_be_cut(row) and (len(row.cells) > self._narrowest or not self._figures_follow):
            raise InputError(
                f"“{self._joined(row)}” could be one number or two cells. If one, write it with no comma. "
                "If two, move the second column elsewhere, or give the file as .xlsx."
            )

    def _could_be_cut(self, row: Row) -> bool:
        return bool(_CUT_THOUSANDS.fullmatch(self._joined(row)))

    def _joined(self, row: Row) -> str:
        return f"{row.cell(self._column)},{row.cell(self._column + 1)}"


def unit_of(cell: str) -> Unit | None:
    """Return the unit that a cell names, or None if it names none that is known."""
    # Bloomberg marks a minor unit by a small last letter, as in ZAr and GBp.
    if cell == "ZAr":
        return "cents"
    units: dict[Unit, str] = {"rand": _RAND, "cents": _CENTS, "foreign": _FOREIGN}
    return next((unit for unit, pattern in units.items() if re.fullmatch(pattern, cell, re.I)), None)


def unit_in_text(text: str) -> Unit | None:
    """Return the unit other than rand that a heading or a title states, as “Strike (c)” and “Prices in USD” do."""
    # The (c) of a copyright line is followed by its year or its owner.
    found = _IN_TEXT.search(re.sub(r"(?i)\(c\)(?=\s*\w)", "", text))
    return unit_of(found[1] or found[2]) if found else None


def currency_columns(table: Table, columns: list[int]) -> list[int]:
    """Return those of the columns that hold currencies, by their heading or by most of their values."""

    def holds_currencies(column: int) -> bool:
        values = table.values(column)
        if _CURRENCY_HEADING.search(heading_key(table.heading(column))):
            return any(not re.fullmatch(r"[-+\d.,% ]+", value) for value in values)
        # A lone R or C is more often a flag than a unit.
        return 2 * sum(unit_of(value) is not None and value.upper() not in ("R", "C") for value in values) > len(values)

    return list(filter(holds_currencies, columns))
