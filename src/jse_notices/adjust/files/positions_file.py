"""Reads a book of positions."""

from dataclasses import dataclass, field

from jse_notices.adjust.files import own_output
from jse_notices.adjust.files.cells import CommaSplits, file_marks, read_number, readings, shown_marks
from jse_notices.adjust.files.strike_columns import StrikeColumns
from jse_notices.adjust.files.tables import Row, Table, heading_key, read_table, some_of
from jse_notices.adjust.files.totals import check_total, is_total
from jse_notices.adjust.files.workbooks import NO_STORED_VALUE
from jse_notices.adjust.holdings import spelt_strike
from jse_notices.adjust.models import Holding, Position
from jse_notices.errors import InputError
from jse_notices.read.inputs import PathLike, file_bytes
from jse_notices.values.contract_codes import read_contract_code

_HEADINGS = {
    "account": ("accountcode", "accountnumber", "accountno", "accountid", "acct", "client", "clientcode"),
    "contract": ("contractcode", "instrument", "instrumentcode", "code"),
    "quantity": ("signedquantity", "qty", "position", "netposition", "netquantity"),
}
_SIDE_HEADINGS = ("side", "direction", "longshort", "buysell")


@dataclass
class Book:
    holdings: list[Holding] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_positions(path: PathLike) -> list[Position]:
    """From CSV, .xlsx, or what `adjust` printed. Raises InputError, naming each bad or ambiguous row."""
    return [
        held
        if held.applied_events or held.adjusted_days
        else Position(account=held.account, contract=held.contract, quantity=held.quantity)
        for held in read_book(path).holdings
    ]


def read_book(path: PathLike) -> Book:
    data = file_bytes(path)
    table = own_output.printed_json(data, str(path)) or read_table(data, str(path), _HEADINGS)
    reader, book, problems = _RowReader(table), Book(), []
    totals, section_start = [], 0
    for row in table.rows:
        try:
            if reader.is_total(row):
                totals.append((row, book.holdings[section_start:]))
                section_start = len(book.holdings)
            else:
                book.holdings.append(reader.holding(row))
        except InputError as problem:
            problems.append(f"{row.place}: {problem}")
    # A total cannot be judged while rows are unread.
    for row, section in [] if problems else totals:
        try:
            book.warnings += reader.check_total(row, section, book.holdings)
        except InputError as problem:
            problems.append(f"{row.place}: {problem}")
    if problems:
        raise InputError(some_of(problems))
    if reader.own:
        book.warnings.append(f"{path} was printed by `adjust`, so new_contract and new_quantity are what is held.")
    if any(NO_STORED_VALUE in held.other_columns.values() for held in book.holdings):
        book.warnings.append(f"{path} has formulas with no stored value. They pass through as {NO_STORED_VALUE}.")
    return book


class _RowReader:
    def __init__(self, table: Table) -> None:
        if side := [heading for heading in table.headings if heading_key(heading) in _SIDE_HEADINGS]:
            raise InputError(
                f"{table.name}: the column “{side[0]}” is not read. Remove it, and give shorts a minus sign."
            )
        self._table = table
        self._account, self._contract, self._quantity = table.wanted_columns(_HEADINGS)
        self.own = own_output.own_columns(table)
        taken = {self._account, self._contract, self._quantity, *self.own.values()}
        self._others = _other_columns(table, taken)
        rows = [row for row in table.rows if not self.is_total(row)]
        self._splits = CommaSplits(table, rows, self._quantity)
        marks = file_marks(table, besides=[self._account])
        quantities = {row.cell(self._quantity) for row in table.rows}
        self._marks = shown_marks(quantities) or marks or _marks_that_make_whole(quantities, table.delimiter)
        self._options = StrikeColumns(table, marks, taken)

    def is_total(self, row: Row) -> bool:
        account, contract = row.cell(self._account), row.cell(self._contract)
        is_bare_last_row = not account and not contract and row is self._table.rows[-1]
        return is_total(account, contract, row.cells) or (is_bare_last_row and bool(row.cell(self._quantity)))

    def check_total(self, row: Row, section: list[Holding], book: list[Holding]) -> list[str]:
        column = self.own.get("new_quantity", self._quantity)
        if row.cell(column) in ("", NO_STORED_VALUE):
            return [f"{row.place}: the total row has no stored quantity, so it was set aside unchecked."]
        self._table.require_fit(row)
        label = f"{row.cell(self._account)} {row.cell(self._contract)}"
        check_total(self._whole_number(row, column), label, section, book)
        return []

    def holding(self, row: Row) -> Holding:
        self._table.require_fit(row)
        self._splits.refuse(row)
        held = Holding(
            account=row.value(self._account, "account"),
            contract=self._options.whole_code(row.value(self._contract, "contract"), row),
            quantity=self._whole_number(row, self._quantity),
            other_columns={heading: row.cell(column) for column, heading in self._others.items()},
            place=row.place,
        )
        # A row that was added to the output by hand has no new columns.
        if self.own and any(map(row.cell, self.own.values())):
            self._carry_forward(held, row)
        return held

    def _carry_forward(self, held: Holding, row: Row) -> None:
        now = row.value(self.own["new_contract"], "new_contract"), self._whole_number(row, self.own["new_quantity"])
        changed = now != (held.contract, held.quantity)
        own_output.read_history(held, row, self.own, changed)
        before, after = read_contract_code(held.contract), read_contract_code(now[0])
        if self._options.strike in self._others and before and after and after.strike not in (None, before.strike):
            # The user's strike column goes with the contract column, and so must move on with it.
            held.other_columns[self._others[self._options.strike]] = spelt_strike(after.strike)
        held.contract, held.quantity = now

    def _whole_number(self, row: Row, column: int | None) -> int:
        cell = row.value(column, "quantity")
        number = read_number(cell, "quantity", self._marks)
        if number % 1 or "R" in cell:
            raise InputError(f"the quantity “{cell}” is no whole number of contracts. Correct it.")
        return int(number)


def _marks_that_make_whole(quantities: set[str], delimiter: str | None) -> set[str]:
    """Nobody holds 12.5 contracts, so 12,500 has a thousands separator. Between commas, 12.500 is too doubtful."""
    whole = ([mark for mark, number in readings(cell).items() if number % 1 == 0] for cell in quantities)
    return {marks[0] for marks in whole if len(marks) == 1} - {delimiter}


def _other_columns(table: Table, taken: set[int | None]) -> dict[int, str]:
    """The user's own columns, each under a heading that no other column of the output has."""
    others: dict[int, str] = {}
    used = {*map(heading_key, own_output.COLUMNS)}
    for column in range(max(len(row.cells) for row in [Row("", table.headings), *table.rows])):
        heading = Row("", table.headings).cell(column)
        if column not in taken and (heading or any(row.cell(column) for row in table.rows)):
            clashes = heading_key(heading) in used or heading in others.values()
            others[column] = f"{heading} (column {column + 1})".strip() if clashes or not heading else heading
    return others
