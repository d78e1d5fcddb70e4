"""Reads the signed quantity of each row of a book."""

from jse_notices.adjust.files.numbers import CommaSplitCheck, proven_marks, read_number, readings
from jse_notices.adjust.files.tables import Row, Table, is_blank
from jse_notices.adjust.files.workbooks import MergedCell
from jse_notices.errors import InputError

_COUNT = r"(?:quantity|qty|position|pos|lots|contracts)"
NET_HEADINGS = (
    r"(?:signed|net)(?:quantity|qty|position|pos|lots|contracts)|qty",
    r"(?:open|closing|position|pos)(?:quantity|qty|lots)|(?:open|closing)?position|(?:noof|numberof)?(?:lots|contracts)",
    r"pos|net|holding",
)
LONG_HEADING, SHORT_HEADING = (rf"{side}{_COUNT}?|{_COUNT}{side}" for side in ("longs?", "shorts?"))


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
