"""Finds the table in a CSV file or a workbook, as people and programs save them."""

import csv
import io
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

import regex

from jse_notices.adjust.files.workbooks import NO_STORED_VALUE, MergedCell, StoredNumber, is_workbook, read_sheets
from jse_notices.errors import InputError
from jse_notices.model.findings import Unreadable
from jse_notices.read.plain_text import decode

_DELIMITERS = ",;\t|"
_INVISIBLE = regex.compile(r"[\p{Cf}\x00\x1a]")
_CONTRACT_ON_LATER_LINE = re.compile(r"[\r\n].*\d[-/]?(?:[A-Za-z]{3}|[-/]\d\d?[-/])-?\d\d")
_SPREADSHEET_ERROR = re.compile(r"#(?:N/A|[A-Z/0]+[!?])")


class Row(NamedTuple):
    """One line of a table. `place` names the file and the line, for messages."""

    place: str
    cells: list[str]

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""

    def value(self, column: int | None, name: str, needed: bool = True) -> str:
        """Return a cell that will be acted on. Raise InputError if it is damaged, or is needed and empty."""
        cell = self.cell(column)
        if needed and not cell:
            raise InputError(f"the {name} is missing. Fill it in, or remove the row.")
        if cell == NO_STORED_VALUE:
            raise InputError(f"the {name} is a formula with no stored value. Open the workbook in Excel and save it.")
        if _SPREADSHEET_ERROR.fullmatch(cell):
            raise InputError(f"the {name} is the spreadsheet error {cell}. Mend its formula.")
        if "\ufffd" in cell:
            raise InputError(f"the {name} has a damaged character. Save the file again as UTF-8.")
        return cell

    def text(self) -> str:
        return " ".join(filter(None, self.cells))


@dataclass
class Table:
    """A header and the rows below it. Headings are matched by regular expressions on their `heading_key`."""

    name: str
    headings: list[str]
    rows: list[Row]
    delimiter: str | None = None
    title: list[Row] = field(default_factory=list)
    """The lines above the header."""
    after_gaps: set[str] = field(default_factory=set)
    """The places of the rows that follow an empty line."""

    def columns(self, *patterns: str) -> list[int]:
        """Return the columns whose headings match, those of the first pattern first."""
        keys = list(map(heading_key, self.headings))
        found = (index for pattern in patterns for index, key in enumerate(keys) if re.fullmatch(pattern, key))
        return list(dict.fromkeys(found))

    def column(self, name: str, *patterns: str) -> int | None:
        """Return the column headed `name`, or else the one that matches the earliest pattern. Refuse a tie."""
        found = next(filter(None, map(self.columns, (heading_key(name), *patterns))), [])
        if len(found) > 1:
            rivals = " and ".join(f"“{self.headings[index]}”" for index in found)
            raise InputError(f"{self.name}: {rivals} could each be the {name}. Give just one the heading “{name}”.")
        return found[0] if found else None

    def other_columns(self, *taken: int | None) -> list[int]:
        width = max([len(self.headings), *(len(row.cells) for row in self.rows)])
        return [column for column in range(width) if column not in taken]

    def heading(self, column: int) -> str:
        return self.headings[column] if column < len(self.headings) else ""

    def label(self, column: int) -> str:
        """Return the words by which a message names a column."""
        return f"the column “{self.heading(column)}”" if self.heading(column) else f"column {column + 1}"

    def values(self, column: int) -> set[str]:
        """Return the different cells of a column, leaving out those that are blank."""
        return {cell for cell in {row.cell(column) for row in self.rows} if not is_blank(cell)}

    def implied_marks(self, cell: str) -> set[str]:
        """Return the point as the decimal mark of a price, where commas part the cells."""
        return {"."} if self.delimiter == "," and "." in cell else set()

    def require_fit(self, row: Row) -> None:
        if self.delimiter and any(row.cells[len(self.headings) :]):
            raise InputError(
                "the row has more cells than the header. Put quotes round a value that holds the delimiter."
            )


def heading_key(heading: str) -> str:
    """Return a heading's letters in lower case, so that Net Qty and net_qty are one heading."""
    return "".join(filter(str.isalpha, heading.lower()))


def is_blank(cell: str) -> bool:
    return cell.upper() in ("", "-", "--", "–", "—", "N/A", "NA", "NAN", "NONE", "NULL")


def read_table(data: bytes, name: str, wanted: Mapping[str, Sequence[str]]) -> Table:
    """Return the table whose header is the first row that names the wanted columns, in any sheet or delimiter.

    `wanted` gives each column's usual heading, and the patterns of its other headings.
    """
    patterns = [re.compile("|".join([column, *others])) for column, others in wanted.items()]

    def is_header(row: Row) -> bool:
        keys = set(map(heading_key, row.cells))
        return all(any(map(pattern.fullmatch, keys)) for pattern in patterns)

    table = (_sheet_table if is_workbook(data) else _csv_table)(data, name, is_header)
    if table is None:
        *first, last = wanted
        raise InputError(
            f"{name}: no header row names the columns {', '.join(first)} and {last}. Add one, or rename your headings."
        )
    return table


def _sheet_table(data: bytes, name: str, is_header: Callable[[Row], bool]) -> Table | None:
    tables = {}
    for title, lines in read_sheets(data, name).items():
        rows = (Row(f"{name}, sheet {title}, row {number}", cells) for number, cells in enumerate(lines, 1))
        if table := _split_at_header(name, rows, is_header):
            tables[title] = table
    if len(tables) > 1:
        raise InputError(
            f"{name}: the sheets {' and '.join(tables)} could each be meant. Save one in a file by itself."
        )
    return next(iter(tables.values()), None)


def _csv_table(data: bytes, name: str, is_header: Callable[[Row], bool]) -> Table | None:
    try:
        text = decode(data)
        tables = (_split_at_header(name, _csv_rows(text, name, mark), is_header, mark) for mark in _DELIMITERS)
        return next(filter(None, tables), None)
    except (Unreadable, csv.Error) as cause:
        raise InputError(f"{name}: this is no CSV file or Excel workbook. Save the sheet as either.") from cause


def _csv_rows(text: str, name: str, delimiter: str) -> Iterator[Row]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    line = 1
    for cells in reader:
        row = Row(f"{name}, line {line}", cells)
        spans_lines = reader.line_num > line
        if spans_lines and any(delimiter in cell and _CONTRACT_ON_LATER_LINE.search(cell) for cell in cells):
            raise InputError(f"{row.place}: a quotation mark is not closed, and takes in the rows below. Remove it.")
        yield row
        line = reader.line_num + 1


def _split_at_header(
    name: str, rows: Iterable[Row], is_header: Callable[[Row], bool], delimiter: str | None = None
) -> Table | None:
    tidy = (Row(row.place, list(map(_tidied, row.cells))) for row in rows)
    title: list[Row] = []
    for header in tidy:
        if is_header(header):
            # A row that only repeats headings starts a new page, or is the lower half of a merged header.
            below = list(tidy)
            body = [row for row in below if any(cell not in ("", header.cell(i)) for i, cell in enumerate(row.cells))]
            after_gaps = {row.place for above, row in pairwise(below) if not any(above.cells)}
            return Table(name, header.cells, body, delimiter, title, after_gaps)
        title.append(header)
    return None


# Equal cells come back as one string, which saves memory as well as time.
@lru_cache(maxsize=16_384, typed=True)
def _tidied(cell: str) -> str:
    if isinstance(cell, StoredNumber):
        return cell
    text = " ".join(_INVISIBLE.sub("", cell).split())
    return MergedCell(text) if isinstance(cell, MergedCell) else text
