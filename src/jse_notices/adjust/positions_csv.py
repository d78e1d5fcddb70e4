"""Reads a book of positions as spreadsheets save it."""

import csv
import io
from collections.abc import Callable, Iterator
from pathlib import Path

import regex

from jse_notices.adjust.models import Position
from jse_notices.errors import InputError
from jse_notices.model.findings import Unreadable
from jse_notices.read.inputs import PathLike
from jse_notices.read.plain_text import decode

_HEADINGS = {
    "account": ("account", "accountcode", "accountnumber", "accountno", "accountid", "acct", "client", "clientcode"),
    "contract": ("contract", "contractcode", "instrument", "instrumentcode", "code"),
    "quantity": ("quantity", "signedquantity", "qty", "position", "netposition", "netquantity"),
}
_SIDE_HEADINGS = ("side", "direction", "longshort", "buysell")
_DELIMITERS = ",;\t|"
_QUANTITY = regex.compile(
    r"(?P<minus>[-−–(])?\+? ?(?:(?P<digits>[0-9]{1,12}|[0-9]{1,3}(?:[ '][0-9]{3})+)(?:[.,]0+)?"
    r"|(?P<digits>[1-9][0-9]{0,2}(?:,[0-9]{3})+)(?:\.0+)?|(?P<digits>[1-9][0-9]{0,2}(?:\.[0-9]{3})+)(?:,0+)?)"
    r"(?P<close>[)-])?"
)
# A thousand with its separator, or one with three decimals.
_EITHER_WAY = regex.compile(r"\D*[1-9][0-9]{0,2}[.,][0-9]{3}\D*")
_INVISIBLE = regex.compile(r"[\p{Cf}\x00\x1a]")
_MOST_PROBLEMS_SHOWN = 10
Rows = list[tuple[int, list[str]]]


def read_positions(path: PathLike) -> list[Position]:
    """Raises InputError, naming each bad or ambiguous row by its line."""
    return read_checked_positions(path, lambda position: None)


def read_checked_positions(path: PathLike, check: Callable[[Position], object]) -> list[Position]:
    """`check` may raise InputError for a row, which is then named with the other bad ones."""
    try:
        data = Path(path).read_bytes()
        if data.startswith(b"PK"):
            raise InputError(f"{path}: this is a workbook. Save the sheet as CSV.")
        headings, rows = _table(decode(data), path)
    except OSError as cause:
        raise InputError(f"{path}: cannot be read ({cause.strerror}). Check the path.") from cause
    except (Unreadable, csv.Error) as cause:
        raise InputError(f"{path}: this is no CSV file. Save the sheet as CSV.") from cause
    columns = _columns(headings, path)
    positions, problems = [], []
    for line, cells in rows:
        try:
            positions.append(_position(cells, columns, len(headings)))
            check(positions[-1])
        except InputError as problem:
            problems.append(f"{path}, line {line}: {problem}")
    if problems:
        more = len(problems) - _MOST_PROBLEMS_SHOWN
        raise InputError("\n".join([*problems[:_MOST_PROBLEMS_SHOWN], *([f"...and {more} more."] if more > 0 else [])]))
    return positions


def _table(text: str, path: PathLike) -> tuple[list[str], Rows]:
    """The header is the first row that names all three columns, whichever delimiter makes it so."""
    for delimiter in _DELIMITERS:
        rows = _rows(text, delimiter)
        for _, cells in rows:
            headings = ["".join(filter(str.isalpha, cell.lower())) for cell in cells]
            if all(set(names) & set(headings) for names in _HEADINGS.values()):
                return headings, [(line, row) for line, row in rows if row != cells]
    raise InputError(f"{path}: no header row names the columns account, contract and quantity. Add one.")


def _rows(text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, skipinitialspace=delimiter != "\t")
    for row in reader:
        cells = [" ".join(_INVISIBLE.sub("", cell).split()) for cell in row]
        if any(cells):
            yield reader.line_num, cells


def _columns(headings: list[str], path: PathLike) -> list[int]:
    if side := set(headings) & set(_SIDE_HEADINGS):
        raise InputError(f"{path}: the column “{side.pop()}” is not read. Remove it, and give shorts a minus sign.")
    columns = []
    for column, names in _HEADINGS.items():
        found = [i for i, heading in enumerate(headings) if heading == column]
        found = found or [i for i, heading in enumerate(headings) if heading in names]
        if len(found) > 1:
            raise InputError(f"{path}: several columns could be the {column}. Keep one.")
        columns.append(found[0])
    return columns


def _position(cells: list[str], columns: list[int], width: int) -> Position:
    if any(cells[width:]):
        raise InputError("the row has more cells than the header. Put quotes round a value that holds the delimiter.")
    account, contract, quantity = (cells[index] if index < len(cells) else "" for index in columns)
    for name, value in zip(_HEADINGS, (account, contract, quantity), strict=True):
        if not value:
            raise InputError(f"the {name} is missing. Fill it in, or remove the row.")
    if "\ufffd" in account + contract:
        raise InputError("the row has a damaged character. Save the file again as UTF-8.")
    return Position(account=account, contract=contract, quantity=_quantity(quantity))


def _quantity(cell: str) -> int:
    if _EITHER_WAY.fullmatch(cell):
        raise InputError(f"the quantity “{cell}” could have a thousands separator or decimals. Write it with neither.")
    match = _QUANTITY.fullmatch(cell)
    if (
        match is None
        or (match["minus"] == "(") != (match["close"] == ")")
        or (match["minus"] and match["close"] == "-")
    ):
        raise InputError(f"the quantity “{cell}” is no whole number of contracts.")
    size = int("".join(filter(str.isdigit, match["digits"])))
    return -size if match["minus"] or match["close"] else size
