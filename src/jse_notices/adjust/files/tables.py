"""Finds the table in a CSV file or a workbook, as people and spreadsheets save them."""

import csv
import io
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import regex

from jse_notices.adjust.files.workbooks import NO_STORED_VALUE, StoredNumber, read_sheets
from jse_notices.errors import InputError
from jse_notices.model.findings import Unreadable
from jse_notices.read.plain_text import decode

# By the name of each column that is needed: the other headings that it may have.
Wanted = Mapping[str, Sequence[str]]

_DELIMITERS = ",;\t|"
_INVISIBLE = regex.compile(r"[\p{Cf}\x00\x1a]")
_CONTRACT_ON_LATER_LINE = regex.compile(r"[\r\n].*\d[A-Za-z]{3}\d\d ")
_MOST_PROBLEMS_SHOWN = 10


class Row(NamedTuple):
    place: str
    """The file and the line, for messages."""
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def value(self, column: int | None, name: str, needed: bool = True) -> str:
        """A cell that is acted on, and so must be sound."""
        cell = self.cell(column)
        if needed and not cell:
            raise InputError(f"the {name} is missing. Fill it in, or remove the row.")
        if cell == NO_STORED_VALUE:
            raise InputError(f"the {name} is a formula with no stored value. Open the workbook in Excel and save it.")
        if regex.fullmatch(r"#(?:N/A|[A-Z/0]+[!?])", cell):
            raise InputError(f"the {name} is the spreadsheet error {cell}. Mend its formula.")
        if "\ufffd" in cell:
            raise InputError(f"the {name} has a damaged character. Save the file again as UTF-8.")
        return cell


@dataclass
class Table:
    name: str
    headings: list[str]
    rows: list[Row]
    delimiter: str | None = None

    def column(self, name: str, others: Sequence[str] = ()) -> int | None:
        keys = [heading_key(heading) for heading in self.headings]
        found = [i for i, key in enumerate(keys) if key == heading_key(name)]
        found = found or [i for i, key in enumerate(keys) if key in others]
        if len(found) > 1:
            rivals = " and ".join(f"“{self.headings[i]}”" for i in found)
            raise InputError(f"{self.name}: {rivals} could each be the {name}. Give just one the heading “{name}”.")
        return found[0] if found else None

    def wanted_columns(self, wanted: Wanted) -> list[int]:
        return [column for name, others in wanted.items() if (column := self.column(name, others)) is not None]

    def implied_marks(self, cell: str) -> set[str]:
        """Where commas part the cells, the point in a price is a decimal point."""
        return {"."} if self.delimiter == "," and "." in cell else set()

    def require_fit(self, row: Row) -> None:
        if self.delimiter and any(row.cells[len(self.headings) :]):
            raise InputError(
                "the row has more cells than the header. Put quotes round a value that holds the delimiter."
            )


def heading_key(heading: str) -> str:
    return "".join(filter(str.isalpha, heading.lower()))


def read_table(data: bytes, name: str, wanted: Wanted) -> Table:
    """The header is the first row that names the wanted columns, whichever delimiter or sheet makes it so."""
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"{name}: this workbook is locked or in the old .xls format. Save it as plain .xlsx or CSV.")
    table = (_sheet_table if data.startswith(b"PK\x03\x04") else _csv_table)(data, name, wanted)
    if table is None:
        *first, last = wanted
        raise InputError(f"{name}: no header row names the columns {', '.join(first)} and {last}. Add one.")
    return table


def _sheet_table(data: bytes, name: str, wanted: Wanted) -> Table | None:
    tables = {}
    for title, lines in read_sheets(data, name).items():
        rows = (Row(f"{name}, sheet {title}, row {number}", cells) for number, cells in enumerate(lines, 1))
        if table := _below_header(name, rows, wanted):
            tables[title] = table
    if len(tables) > 1:
        raise InputError(
            f"{name}: the sheets {' and '.join(tables)} could each be meant. Save one in a file by itself."
        )
    return next(iter(tables.values()), None)


def _csv_table(data: bytes, name: str, wanted: Wanted) -> Table | None:
    try:
        text = decode(data)
        tables = (_below_header(name, _csv_rows(text, name, mark), wanted, mark) for mark in _DELIMITERS)
        return next(filter(None, tables), None)
    except (Unreadable, csv.Error) as cause:
        raise InputError(f"{name}: this is no CSV file or .xlsx workbook. Save the sheet as either.") from cause


def _csv_rows(text: str, name: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    line = 1
    for cells in reader:
        row = Row(f"{name}, line {line}", cells)
        if any(delimiter in cell and _CONTRACT_ON_LATER_LINE.search(cell) for cell in cells):
            raise InputError(f"{row.place}: a quotation mark is not closed, and takes in the rows below. Remove it.")
        yield row
        line = reader.line_num + 1


def _below_header(name: str, rows: Iterable[Row], wanted: Wanted, delimiter: str | None = None) -> Table | None:
    tidy = (Row(row.place, [_tidied(cell) for cell in row.cells]) for row in rows)
    for header in tidy:
        keys = set(map(heading_key, header.cells))
        if all(keys & {column, *others} for column, others in wanted.items()):
            return Table(name, header.cells, [r for r in tidy if any(r.cells) and r.cells != header.cells], delimiter)
    return None


def _tidied(cell: str) -> str:
    return cell if isinstance(cell, StoredNumber) else " ".join(_INVISIBLE.sub("", cell).split())


def some_of(problems: Sequence[str]) -> str:
    more = len(problems) - _MOST_PROBLEMS_SHOWN
    return "\n".join([*problems[:_MOST_PROBLEMS_SHOWN], *([f"...and {more} more."] if more > 0 else [])])
