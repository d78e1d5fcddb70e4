"""Reads the cells of an Excel workbook as text."""

import io
import zipfile
from datetime import datetime, time
from decimal import Decimal

from jse_notices.adjust.files.sheet_xml import SheetDetails, read_sheet_details
from jse_notices.errors import InputError
from jse_notices.model.base import plain

_XLSX, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"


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
