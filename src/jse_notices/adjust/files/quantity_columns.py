"""Reads the signed quantity of each row of a book, and the columns that say whether it is long or short."""

import re

from jse_notices.adjust.files.numbers import CommaSplitCheck, proven_marks, read_number, readings
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.adjust.files.workbooks import MergedCell
from jse_notices.errors import InputError

_HEADING = (
    r"(?:position|pos)?(?:side|direction|sign)|(?:b(?:uy|ought)?(?:or)?s(?:ell|old)?|l(?:ong)?(?:or)?s(?:hort)?|"
    r"sellbuy|shortlong|drcr|crdr)(?:ind(?:icator)?|flag|code)?|(?:is)?(?:short|long|buy|sell)(?:flag|ind(?:icator)?)?"
)
_POSSIBLE_HEADING = r"pos(?:ition)?(?:type)?|action"
_OTHER_SUBJECT = re.compile(r"trader|dealer|account|client|name|desk|book|status|class|size|rating|sector|segment")
_DETAIL = r"(?:[ _-]?(?:sell|sale|short|long|position|to open|to close|calls?|puts?|futures?|options?))?"
_LONG = re.compile(rf"(?:b|l|k|buy|buyer|bought|bot|purchased?|long|lng|holder|taker|koop|lank){_DETAIL}|\+|\+?1", re.I)
_SHORT = re.compile(
    rf"s|ss|sh|v|(?:sell|seller|sold|sld|sale|short|shrt|sht|writ(?:e|er|ten)|grantor|verkoop|kort){_DETAIL}|-|-1", re.I
)

_COUNT = r"(?:quantity|qty|position|pos|lots|contracts)"
NET_HEADINGS = (
    r"(?:signed|net)(?:quantity|qty|position|pos|lots|contracts)|qty",
    r"(?:open|closing|position|pos)(?:quantity|qty|lots)|(?:open|closing)?position|(?:noof|numberof)?(?:lots|contracts)",
    r"pos|net|holding",
)
LONG_HEADING, SHORT_HEADING = (rf"{side}{_COUNT}?|{_COUNT}{side}" for side in ("longs?", "shorts?"))


class SideColumns:
    """Gives each quantity the sign that the book's column of sides states, and finds sides under other headings."""

    def __init__(self, table: Table, columns: list[int], is_signed: bool) -> None:
        self._table = table
        self._headed = [c for c in table.columns(_HEADING) if c in columns and _gives_sides(table, c)]
        self._headed += [c for c in table.columns(_POSSIBLE_HEADING) if c in columns and _holds_only_sides(table, c)]
        self._suspected = [c for c in columns if c not in self._headed and _may_hold_sides(table, c)]
        self._with_plus_signs = {c for c in (*self._headed, *self._suspected) if "+" in table.values(c)}
        self._is_signed = is_signed
        self.is_unsigned = bool(self._headed) and not self._is_signed

    def signed(self, quantity: int, row: Row) -> int:
        """Return the quantity with a minus sign if the row is short. Raise InputError if the row leaves doubt."""
        signs = {self._sign(column, quantity, row) for column in self._headed if quantity}
        if len(signs) > 1:
            raise InputError(f"{' and '.join(map(self._table.label, self._headed))} disagree. Correct one of them.")
        quantity = abs(quantity) * signs.pop() if signs else quantity
        for column in self._suspected:
            if quantity > 0 and self._side(row, column) == -1:
                raise InputError(
                    f"{self._table.label(column)} says “{row.cell(column)}”, but the quantity has no minus sign. "
                    "If the column says which positions are short, give it the heading Side. If not, remove it."
                )
        return quantity

    def _side(self, row: Row, column: int) -> int | None:
        cell = row.cell(column)
        # A dash is a minus sign only beside plus signs. Elsewhere it marks an empty cell.
        if cell == "-":
            return -1 if column in self._with_plus_signs else None
        return 1 if _LONG.fullmatch(cell) else -1 if _SHORT.fullmatch(cell) else None

    def _sign(self, column: int, quantity: int, row: Row) -> int:
        cell, label = row.value(column, "side", needed=False), self._table.label(column)
        sign, written = self._side(row, column), 1 if quantity > 0 else -1
        if sign is None and is_blank(cell):
            if self._is_signed:
                return written
            raise InputError(f"{label} does not say whether the position is long or short. Fill it in.")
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


def _holds_only_sides(table: Table, column: int) -> bool:
    values = table.values(column)
    return bool(values) and all(value[0].isalpha() and _is_side(value) for value in values)


def _may_hold_sides(table: Table, column: int) -> bool:
    """Tell whether a column under some other heading may hold sides. A lone S counts only among other sides."""
    values = table.values(column)
    sides = {value for value in values if _is_side(value) and value[0].isalpha()}
    if values in ({"1", "-1"}, {"+"}) or any(len(value) > 3 for value in sides):
        return True
    return 2 * len(sides) > len(values) and not _OTHER_SUBJECT.search(heading_key(table.heading(column)))


def _is_side(cell: str) -> bool:
    return bool(_LONG.fullmatch(cell) or _SHORT.fullmatch(cell))


class QuantityColumns:
    """The column of net quantities, or the pair of columns in which some books give longs and shorts apart."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self.net = table.column("quantity", *NET_HEADINGS)
        self._long, self._short = (self._numeric(table.columns(heading)) for heading in (LONG_HEADING, SHORT_HEADING))
        if self.net is None and (self._long is None or self._short is None):
            raise InputError(f"{table.name}: give a column headed “quantity”, or one for longs and one for shorts.")
        self.columns = [c for c in ([self._long, self._short] if self.net is None else [self.net]) if c is not None]
        self._marks: set[str] = set()
        self._split_checks: list[CommaSplitCheck] = []

    def _numeric(self, columns: list[int]) -> int | None:
        values = self._table.values
        return next((c for c in columns if not values(c) or any(map(readings, values(c)))), None)

    def settle_format(self, file_marks: set[str], totals: list[Row]) -> None:
        """Work out what commas and points mean. Call this once the table has nothing but positions left in it."""
        cells = {row.cell(column) for row in [*self._table.rows, *totals] for column in self.columns}
        self._marks = proven_marks(cells) or file_marks or _marks_that_make_whole(cells, self._table.delimiter)
        self._split_checks = [CommaSplitCheck(self._table, column) for column in self.columns]

    def has_minus_signs(self) -> bool:
        return any(number < 0 for row in self._table.rows for number in readings(row.cell(self.net)).values())

    def require_whole_cells(self, row: Row) -> None:
        for check in self._split_checks:
            check.require_whole(row)

    def read(self, row: Row) -> int:
        if self.net is not None:
            return self.whole_number(row, self.net)
        if not any(map(row.cell, self.columns)):
            raise InputError("the quantity is missing. Fill it in, or remove the row.")
        return self._longs_less_shorts(row)

    def require_shorts_counted(self, quantity: int, row: Row) -> None:
        """Refuse a quantity that does not take off the shorts that another column shows."""
        if self._short is None or not any(readings(row.cell(self._short)).values()):
            return
        if quantity > 0 and quantity != self._longs_less_shorts(row):
            raise InputError(
                f"{self._table.label(self._short)} shows a short position, but the quantity is {quantity}. "
                "Give the net quantity, with a minus sign for a short position."
            )

    def whole_number(self, row: Row, column: int | None) -> int:
        cell = row.value(column, "quantity")
        if isinstance(cell, MergedCell):
            raise InputError("the quantity is merged with the row above. Give each row its own.")
        number = read_number(cell, "quantity", self._marks)
        if number % 1 or "R" in cell:
            raise InputError(f"the quantity “{cell}” is no whole number of contracts. Correct it.")
        return int(number)

    def _longs_less_shorts(self, row: Row) -> int:
        longs, shorts = (0 if is_blank(row.cell(c)) else self.whole_number(row, c) for c in (self._long, self._short))
        return longs - abs(shorts)


def _marks_that_make_whole(quantities: set[str], delimiter: str | None) -> set[str]:
    """Return the decimal mark by which quantities are whole: nobody holds 12.5 contracts, so 12,500 is thousands."""
    whole = ([mark for mark, number in readings(cell).items() if number % 1 == 0] for cell in quantities)
    # Between commas, 12.500 is too doubtful to take for thousands.
    return {marks[0] for marks in whole if len(marks) == 1} - {delimiter}
