"""Reads a book of positions from a file."""

import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal, localcontext

from jse_notices.adjust.contracts import format_strike
from jse_notices.adjust.files import own_output
from jse_notices.adjust.files.contract_columns import CODE_HEADINGS, SHARE_HEADINGS, ContractColumns, OptionColumns
from jse_notices.adjust.files.dates import BookDates
from jse_notices.adjust.files.numbers import file_marks, read_number
from jse_notices.adjust.files.quantity_columns import LONG_HEADING, NET_HEADINGS, QuantityColumns, SideColumns
from jse_notices.adjust.files.small_print import take_small_print
from jse_notices.adjust.files.tables import Row, Table, heading_key, read_table
from jse_notices.adjust.files.workbooks import NO_STORED_VALUE
from jse_notices.adjust.models import BookRow, Position
from jse_notices.adjust.problems import problem_list
from jse_notices.arguments import (
    File,
    checks_arguments,
)
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.base import plain
from jse_notices.read.inputs import PathLike, file_bytes
from jse_notices.values.contract_codes import read_contract_code

_ACCOUNT_HEADINGS = (
    r"(?:client|trading)?(?:account|acct|acc|ac)(?:code|number|num|no|nr|id)?",
    r"client(?:code|id|number|no)?",
    r"(?:account|client)name",
    r"portfolio(?:code|id)?",
    r"fund(?:code|id)?",
    r"(?:portfolio|fund)name",
    r"book",
)
_SIZE_HEADINGS = (r"(?:contract|lot)size|(?:shares|units)percontract", r"(?:contract)?multiplier", r"nominal")
_WANTED = {
    "account": _ACCOUNT_HEADINGS,
    "contract": (*CODE_HEADINGS, *SHARE_HEADINGS),
    "quantity": (*NET_HEADINGS, LONG_HEADING),
}

_LABEL = re.compile(r"\b(?:(?:grand|sub|net)[- ]?)?(?:totals?|totaal|sum)\b:?", re.I)


@dataclass
class Book:
    """The positions in a file, and the warnings that reading it gave."""

    rows: list[BookRow] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


@checks_arguments
def read_positions(path: File) -> list[Position]:
    """Return the positions in a CSV file, a workbook or the output of `adjust`.

    Raises InputError, naming each bad or ambiguous row.
    """
    return [
        row
        if row.applied_events or row.adjusted_days
        else Position(account=row.account, contract=row.contract, quantity=row.quantity)
        for row in read_book(path).rows
    ]


def read_book(path: PathLike, convert: Callable[[BookRow], BookRow] = lambda row: row) -> Book:
    """Return the positions in a file, each with its other columns.

    Each row goes through `convert` as it is read, so that a large book is not held in two forms at once.
    """
    data = file_bytes(path)
    table = own_output.table_from_json(data, str(path)) or read_table(data, str(path), _WANTED)
    # The caller's own decimal context may be too short for a quantity.
    with localcontext(PRECISION):
        book = _read_rows(table, convert)
    if any(NO_STORED_VALUE in row.other_columns.values() for row in book.rows):
        book.warnings.append(f"{path} has formulas with no stored value. They pass through as {NO_STORED_VALUE}.")
    return book


def _read_rows(table: Table, convert: Callable[[BookRow], BookRow]) -> Book:
    reader, book, problems = _BookReader(table), Book(), []
    for row in table.rows:
        try:
            book.rows.append(convert(reader.position(row)))
        except InputError as problem:
            problems.append(f"{row.place}: {problem}")
    # A total cannot be judged while rows are unread.
    for row, section in [] if problems else reader.totals:
        try:
            book.warnings += reader.check_total(row, book.rows[section], book.rows)
        except InputError as problem:
            problems.append(f"{row.place}: {problem}")
    if problems:
        raise InputError(problem_list(problems))
    return book


class _BookReader:
    """Works out what each column of a book means, and then reads its rows. It leaves only positions in the table."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._added = own_output.added_columns(table)
        self._account = table.column("account", *_ACCOUNT_HEADINGS)
        self._quantities, self._contracts = QuantityColumns(table), ContractColumns(table)
        names = [c for c in (self._account, self._contracts.code, self._contracts.share) if c is not None]
        small_print = take_small_print(table, names, self._quantities.columns)
        if small_print and not table.rows and any(small_print[0].cells[1:]):
            raise InputError(f"{small_print[0].place}: this is no position, and the book has none. Correct it.")
        self.totals = self._take_totals()
        # The code column is kept beside the code that is built, if it has a platform's own symbols.
        own_symbols = self._contracts.share is not None and not self._added and not self._has_codes_throughout()
        code = None if own_symbols else self._contracts.code
        others = table.other_columns(self._account, code, self._quantities.net, *self._added.values())
        marks = file_marks(table, self._account, *self._added.values())
        self._quantities.settle_format(marks, [row for row, _ in self.totals])
        free = [column for column in others if column not in (*names, *self._quantities.columns)]
        self._sides = SideColumns(table, free, self._quantities.has_minus_signs())
        self._options, self._dates = OptionColumns(table, marks, free), BookDates(table)
        self._size, self._marks = next(iter(table.columns(*_SIZE_HEADINGS)), None), marks
        self._passed_through = _output_headings(table, others)

    def _has_codes_throughout(self) -> bool:
        return self._contracts.code is None or all(map(read_contract_code, self._table.values(self._contracts.code)))

    def _take_totals(self) -> list[tuple[Row, slice]]:
        """Remove the total rows from the table. Return each with the positions since the total before it."""
        totals: list[tuple[Row, slice]] = []
        positions: list[Row] = []
        for row in self._table.rows:
            account, contract = row.cell(self._account), self._contracts.name(row)
            is_bare = not account and not contract and any(map(row.cell, self._quantities.columns))
            if _is_total(account, contract, row.cells) or (is_bare and row is self._table.rows[-1]):
                totals.append((row, slice(totals[-1][1].stop if totals else 0, len(positions))))
            else:
                positions.append(row)
        self._table.rows = positions
        return totals

    def check_total(self, row: Row, section: list[BookRow], book: list[BookRow]) -> list[str]:
        """Raise InputError for a total that does not add up. Return a warning for one that cannot be checked."""
        columns = [self._added["new_quantity"]] if self._added else self._quantities.columns
        if all(row.cell(column) in ("", NO_STORED_VALUE) for column in columns):
            return [f"{row.place}: the total row has no stored quantity, so it was set aside unchecked."]
        self._table.require_fit(row)
        stated = self._quantities.whole_number(row, columns[0]) if self._added else self._quantities.read(row)
        label = f"{row.cell(self._account)} {self._contracts.name(row)}"
        check_total(stated, label, section, book, self._sides.is_unsigned)
        return []

    def position(self, row: Row) -> BookRow:
        self._table.require_fit(row)
        self._quantities.require_whole_cells(row)
        # A row that was added to the output by hand has nothing in the added columns.
        is_carried_forward = any(map(row.cell, self._added.values()))
        position = BookRow(
            account=row.value(self._account, "account"),
            contract=self._contracts.read(row, self._options),
            quantity=self._sides.signed(self._quantities.read(row), row),
            contract_size=self._contract_size(row),
            other_columns={heading: row.cell(column) for column, heading in self._passed_through.items()},
            place=row.place,
        )
        # Rows share their dates, and the constructor would copy them.
        position.dates = self._dates.read(row, is_carried_forward)
        if is_carried_forward:
            self._carry_forward(position, row)
        else:
            self._quantities.require_shorts_counted(position.quantity, row)
        return position

    def _contract_size(self, row: Row) -> Decimal | None:
        """Return the size if the cell gives one clearly. Few events need it, so an unclear one stops nothing."""
        if cell := row.cell(self._size):
            with suppress(InputError):
                size = read_number(cell, "contract size", self._marks or self._table.implied_marks(cell))
                return size if size > 0 else None
        return None

    def _carry_forward(self, position: BookRow, row: Row) -> None:
        """Make the row's new columns its present ones, and bring the user's columns about the contract up to date."""
        old_contract, old_size = row.cell(self._contracts.code), position.contract_size
        contract = row.value(self._added["new_contract"], "new_contract")
        quantity = self._quantities.whole_number(row, self._added["new_quantity"])
        quantity = self._sides.signed(quantity, row)
        changed = (contract, quantity) != (old_contract, position.quantity)
        own_output.read_history(position, row, self._added, changed)
        position.contract, position.quantity = contract, quantity
        updates: dict[int | None, str] = {}
        if (before := read_contract_code(old_contract)) and (after := read_contract_code(contract)):
            if after.strike is not None and after.strike != before.strike:
                updates[self._options.strike] = format_strike(after.strike)
            if after.underlying != before.underlying and row.cell(self._contracts.share) == before.underlying:
                updates[self._contracts.share] = after.underlying or ""
        if position.contract_size is not None and position.contract_size != old_size:
            updates[self._size] = plain(position.contract_size)
        position.other_columns |= {self._passed_through[c]: text for c, text in updates.items() if c is not None}


def _output_headings(table: Table, columns: list[int]) -> dict[int, str]:
    """Return a heading for each of the user's own columns that no other column of the output has."""
    headings: dict[int, str] = {}
    reserved = set(map(heading_key, (*own_output.COLUMNS, *own_output.SIZE_COLUMNS)))
    for column in columns:
        heading = table.heading(column)
        if heading or any(row.cell(column) for row in table.rows):
            clashes = heading_key(heading) in reserved or heading in headings.values()
            headings[column] = f"{heading} (column {column + 1})".strip() if clashes or not heading else heading
    return headings


def _is_total(account: str, contract: str, cells: list[str]) -> bool:
    """Tell whether a row is a total. An account may be called Total Return, so a longer label needs an empty cell."""
    if account and contract:
        return bool(_LABEL.fullmatch(account) or _LABEL.fullmatch(contract))
    return any(map(_LABEL.search, cells))


def check_total(stated: int, label: str, section: Sequence[Position], book: Sequence[Position], unsigned: bool) -> None:
    """Require a total to be that of the book, of the rows since the last total, or of what its label names.

    In a book whose quantities are `unsigned`, the total may count shorts either way.
    """
    subject = _LABEL.sub("", label).strip(" :-").upper()
    named = [position for position in book if subject in (position.account.upper(), position.contract.upper())]
    groups = [named] if named else [book, section or book]
    sums = [sum(position.quantity for position in rows) for rows in groups]
    sums += [sum(abs(position.quantity) for position in rows) for rows in groups if unsigned]
    if stated not in sums:
        raise InputError(
            f"the total is {stated}, but the positions add up to {sums[0]}. "
            "Look for a lost or changed row, or remove the total."
        )
