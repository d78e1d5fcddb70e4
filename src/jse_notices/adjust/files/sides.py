"""Reads the columns of a book that say whether a position is long or short."""

import re

from jse_notices.adjust.files.numbers import readings
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.errors import InputError

_HEADING = (
    r"(?:position|pos)?(?:side|direction|sign)|(?:b(?:uy|ought)?(?:or)?s(?:ell|old)?|l(?:ong)?(?:or)?s(?:hort)?|"
    r"sellbuy|shortlong|drcr|crdr)(?:ind(?:icator)?|flag|code)?|(?:is)?(?:short|long|buy|sell)(?:flag|ind(?:icator)?)?"
)
_DETAIL = r"(?:[ _-]?(?:sell|sale|short|long|position|to open|to close|calls?|puts?|futures?|options?))?"
_LONG = re.compile(rf"(?:b|l|buy|buyer|bought|bot|long|lng|koop|lank){_DETAIL}|\+|\+?1", re.I)
_SHORT = re.compile(rf"s|ss|sh|(?:sell|seller|sold|sld|sale|short|shrt|sht|written|verkoop|kort){_DETAIL}|-|-1", re.I)


class SideColumns:
    """Gives each quantity the sign that the book's column of sides states, and finds sides under other headings."""

    def __init__(self, table: Table, columns: list[int], is_signed: bool) -> None:
        self._table = table
        self._headed = [c for c in table.columns(_HEADING) if c in columns and _gives_sides(table, c)]
        self._suspected = [c for c in columns if c not in self._headed and _holds_sides(table.values(c))]
        self._is_signed = is_signed
        self.is_unsigned = bool(self._headed) and not self._is_signed

    def signed(self, quantity: int, row: Row) -> int:
        """Return the quantity with a minus sign if the row is short. Raise InputError if the row leaves doubt."""
        signs = {self._sign(column, quantity, row) for column in self._headed if quantity}
        if len(signs) > 1:
            raise InputError(f"{' and '.join(map(self._table.label, self._headed))} disagree. Correct one of them.")
        quantity = abs(quantity) * signs.pop() if signs else quantity
        for column in self._suspected:
            if quantity > 0 and row.cell(column) != "-" and _SHORT.fullmatch(row.cell(column)):
                raise InputError(
                    f"{self._table.label(column)} says “{row.cell(column)}”, but the quantity has no minus sign. "
                    "If the column says which positions are short, give it the heading Side. If not, remove it."
                )
        return quantity

    def _sign(self, column: int, quantity: int, row: Row) -> int:
        cell, label = row.value(column, "side", needed=False), self._table.label(column)
        written = 1 if quantity > 0 else -1
        # A dash is a minus sign only beside plus signs. Elsewhere it marks an empty cell.
        if is_blank(cell) and not (cell == "-" and any(other.cell(column) == "+" for other in self._table.rows)):
            if self._is_signed:
                return written
            raise InputError(f"{label} does not say whether the position is long or short. Fill it in.")
        sign = 1 if _LONG.fullmatch(cell) else -1 if _SHORT.fullmatch(cell) else None
        if sign is None:
            raise InputError(
                f"{label} has “{cell}”, which is neither long nor short. "
                "Write Long or Short, or remove the column and give shorts a minus sign."
            )
        if self._is_signed and sign != written:
            raise InputError(
                f"{label} says “{cell}”, but the quantity is {quantity}, in a book whose shorts have a minus sign. "
                "Correct one of them."
            )
        return sign


def _gives_sides(table: Table, column: int) -> bool:
    """Tell a column of sides from one that is empty, or that holds quantities under a heading such as Short."""
    values = table.values(column)
    is_count = heading_key(table.heading(column)) in ("long", "short", "buy", "sell") and all(map(readings, values))
    return bool(values) and not is_count


def _holds_sides(values: set[str]) -> bool:
    """Tell whether a column under some other heading may hold sides. A lone S counts only among other sides."""
    sides = {value for value in values if _LONG.fullmatch(value) or _SHORT.fullmatch(value)}
    if not any(value[0].isalpha() for value in sides):
        return values == {"1", "-1"}
    return 2 * len(sides) > len(values) or any(len(value) > 3 for value in sides)
