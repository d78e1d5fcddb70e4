"""Reads the cells of an Excel workbook as text. What python-calamine does not report is read from the XML."""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, time
from decimal import Decimal
from xml.etree import ElementTree
from zipfile import ZipFile

from jse_notices.errors import InputError
from jse_notices.model import limits
from jse_notices.model.base import plain

NO_STORED_VALUE = "#UNCALCULATED"
_MOST_BYTES = 500 * limits.MEGABYTE
# calamine sets aside memory for the whole rectangle, so one stray cell in a far corner could exhaust it.
_MOST_CELLS = 20_000_000
_REFERENCE = re.compile(r"([A-Z]+)([0-9]+)")
# Excel writes a currency as [$€-407] with its locale, or as a bare sign. [$-409] gives a locale alone.
_CURRENCY_IN_FORMAT = re.compile(r"\[\$([^\]-]*)|([$£€¥])")

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


@dataclass
class SheetDetails:
    """Facts about single cells, by row and column counted from 0."""

    faults: dict[tuple[int, int], str] = field(default_factory=dict)
    """The text of each error cell, such as #REF!, and NO_STORED_VALUE for each formula that was never worked out."""
    zero_padded: dict[tuple[int, int], int] = field(default_factory=dict)
    """The width to which a number is padded. An account such as 00123 is stored as 123, with such a format."""
    currency_signs: dict[tuple[int, int], str] = field(default_factory=dict)
    """The foreign currency that a number's format shows. A price of $290.00 is stored as 290, with such a format."""


def read_sheet_details(package: ZipFile, name: str) -> dict[str, SheetDetails]:
    """Return the details of each sheet by its title. Any namespace matches, since the Strict format has its own."""
    if sum(member.file_size for member in package.infolist()) > _MOST_BYTES:
        raise InputError(f"{name}: the workbook is too large. Save the sheet alone, or as CSV.")
    parts = {path.replace("\\", "/").lower(): path for path in package.namelist()}

    def parse(path: str) -> ElementTree.Element:
        return ElementTree.fromstring(package.read(parts[path.lower()]))

    workbook = parse("xl/workbook.xml")
    targets = {link.get("Id"): link.get("Target", "") for link in parse("xl/_rels/workbook.xml.rels")}
    # A program that writes formulas may store 0 for each, and ask Excel to work them out on opening.
    zero_is_placeholder = any(pr.get("fullCalcOnLoad") in ("1", "true") for pr in workbook.iterfind("{*}calcPr"))
    formats = _number_formats(parse("xl/styles.xml")) if "xl/styles.xml" in parts else {}
    widths = {style: len(code) for style, code in formats.items() if set(code) == {"0"}}
    signs = {style: sign for style, code in formats.items() if (sign := _foreign_sign(code))}
    details = {}
    for sheet in workbook.iterfind("{*}sheets/{*}sheet"):
        link = next(value for key, value in sheet.items() if key.endswith("}id"))
        path = posixpath.normpath(posixpath.join("/xl", targets[link])).lstrip("/")
        details[sheet.get("name", "")] = found = SheetDetails()
        height = width = 0
        for place, cell in _cells(package, parts[path.lower()]):
            value, kind = cell.findtext("{*}v"), cell.get("t")
            is_missing = value is None or (not value and kind != "str") or (value == "0" and zero_is_placeholder)
            if is_missing and cell.find("{*}f") is not None:
                found.faults[place] = NO_STORED_VALUE
            elif kind == "e":
                found.faults[place] = value or "#N/A"
            elif cell.get("s") in widths:
                found.zero_padded[place] = widths[cell.get("s", "")]
            elif cell.get("s") in signs:
                found.currency_signs[place] = signs[cell.get("s", "")]
            height, width = max(height, place[0] + 1), max(width, place[1] + 1)
        if height * width > _MOST_CELLS:
            raise InputError(f"{name}: the sheet {sheet.get('name')} is too large. Save the table alone, or as CSV.")
    return details


def _number_formats(styles: ElementTree.Element) -> dict[str, str]:
    """Return the number format of each cell style that defines its own, by the style's index."""
    formats = {f.get("numFmtId"): f.get("formatCode", "") for f in styles.iterfind("{*}numFmts/{*}numFmt")}
    codes = (formats.get(style.get("numFmtId"), "") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {str(index): code for index, code in enumerate(codes) if code}


def _foreign_sign(number_format: str) -> str | None:
    found = _CURRENCY_IN_FORMAT.search(number_format)
    sign = (found[1] or found[2] or "").strip() if found else ""
    return sign if sign and sign.upper() not in ("R", "ZAR") else None


def _rows(package: ZipFile, path: str) -> Iterator[ElementTree.Element]:
    """Yield each row of a sheet and then drop it, since formatting alone can fill a million rows."""
    parents: list[ElementTree.Element] = []
    with package.open(path) as xml:
        for event, element in ElementTree.iterparse(xml, ("start", "end")):
            if event == "start":
                parents.append(element)
                continue
            parents.pop()
            if len(parents) == 2:
                if [part.tag.rpartition("}")[2] for part in (parents[1], element)] == ["sheetData", "row"]:
                    yield element
                parents[1].remove(element)


def _cells(package: ZipFile, path: str) -> Iterator[tuple[tuple[int, int], ElementTree.Element]]:
    """Yield each cell that has content, with its place. A row or cell that states no place follows the one before."""
    row = -1
    for line in _rows(package, path):
        row, column = int(line.get("r", row + 2)) - 1, -1
        for cell in line:
            column += 1
            if reference := _REFERENCE.fullmatch(cell.get("r", "").upper()):
                letters = enumerate(reversed(reference[1]))
                row, column = int(reference[2]) - 1, sum((ord(c) - ord("A") + 1) * 26**i for i, c in letters) - 1
            if len(cell):
                yield (row, column), cell


class StoredNumber(str):
    """A cell that holds a number rather than text. Its point is a decimal point, whatever the rest of the file does."""


class MergedCell(str):
    """A cell that is merged with the one above it, and so repeats that cell's text."""


def is_workbook(data: bytes) -> bool:
    return data.startswith((_XLSX, _XLS))


def read_sheets(data: bytes, name: str) -> dict[str, list[list[str]]]:
    """Return the rows of each sheet by its title. Hidden rows and sheets are read too."""
    # This is imported here so that a run on CSV files does not pay for it.
    from python_calamine import CalamineWorkbook, PasswordError, SheetTypeEnum

    try:
        if data.startswith(_XLSX):
            with zipfile.ZipFile(io.BytesIO(data)) as package:
                details = read_sheet_details(package, name)
        else:
            details = _xls_errors(data)
        workbook, sheets = CalamineWorkbook.from_filelike(io.BytesIO(data)), {}
        for title in (sheet.name for sheet in workbook.sheets_metadata if sheet.typ == SheetTypeEnum.WorkSheet):
            sheet = workbook.get_sheet_by_name(title)
            rows = [list(map(_text, row)) for row in sheet.to_python(skip_empty_area=False)]
            _restore_details(rows, details.get(title, SheetDetails()))
            for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
                for row in rows[top + 1 : bottom + 1]:
                    if column < len(row) and not row[column]:
                        row[column] = MergedCell(rows[top][column])
            sheets[title] = rows
        return sheets
    except (InputError, KeyboardInterrupt):
        raise
    except PasswordError as cause:
        raise InputError(f"{name}: this workbook is locked. Save it without a password.") from cause
    # The ZIP and XML readers raise many kinds of error, and a panic in calamine's Rust code is no Exception.
    except BaseException as cause:
        raise InputError(f"{name}: this is no sound .xlsx or .xls workbook. Save it again as .xlsx or CSV.") from cause


def _xls_errors(data: bytes) -> dict[str, SheetDetails]:
    """Return the error cells of each sheet of an .xls file, which calamine reads as empty."""
    import xlrd

    details = {}
    for sheet in xlrd.open_workbook(file_contents=data, logfile=io.StringIO(), ragged_rows=True).sheets():
        details[sheet.name] = SheetDetails(
            {
                (row, column): xlrd.error_text_from_code.get(sheet.cell_value(row, column), "#N/A")
                for row in range(sheet.nrows)
                for column, kind in enumerate(sheet.row_types(row))
                if kind == xlrd.XL_CELL_ERROR
            }
        )
    return details


def _text(value: object) -> str:
    if isinstance(value, datetime) and value.time() == time.min:
        return str(value.date())
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value)
    # Excel shows 15 digits. Those beyond are the noise of binary fractions.
    is_whole = value % 1 == 0 and abs(value) < 2**53
    return StoredNumber(int(value) if is_whole else plain(Decimal(f"{value:.15g}")))


def _restore_details(rows: list[list[str]], details: SheetDetails) -> None:
    for (row, column), text in details.faults.items():
        rows.extend([] for _ in range(row + 1 - len(rows)))
        rows[row].extend([""] * (column + 1 - len(rows[row])))
        rows[row][column] = text
    for (row, column), width in details.zero_padded.items():
        if row < len(rows) and column < len(rows[row]) and isinstance(rows[row][column], StoredNumber):
            rows[row][column] = StoredNumber(rows[row][column].zfill(width))
    for (row, column), sign in details.currency_signs.items():
        if row < len(rows) and column < len(rows[row]) and isinstance(rows[row][column], StoredNumber):
            rows[row][column] = f"{sign}{rows[row][column]}"
