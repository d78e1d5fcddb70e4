"""Reads the cells of an Excel workbook."""

import io
import warnings
import zipfile
from datetime import datetime, time
from decimal import Decimal
from typing import Any

from jse_notices.errors import InputError
from jse_notices.model import limits
from jse_notices.model.base import plain

NO_STORED_VALUE = "#UNCALCULATED"
_EXPANDED_BYTES = 500 * limits.MEGABYTE


class StoredNumber(str):
    """A cell that holds a number, not text. Its point is a decimal point, whatever the rest of the file does."""


def read_sheets(data: bytes, name: str) -> dict[str, list[list[str]]]:
    """Each sheet's rows, from its first. Hidden rows and sheets are read too."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as package:
            if sum(member.file_size for member in package.infolist()) > _EXPANDED_BYTES:
                raise InputError(f"{name}: the workbook is too large. Save the sheet alone, or as CSV.")
            # A program that writes formulas stores 0 for each, and asks Excel to work them out on opening.
            uncalculated = b'fullCalcOnLoad="1"' in package.read("xl/workbook.xml")
        values, formulas = _cells(data, stored_values=True), _cells(data, stored_values=False)
    except InputError:
        raise
    except Exception as cause:  # openpyxl lets through whatever its XML and ZIP readers raise.
        raise InputError(f"{name}: this is no sound .xlsx workbook. Save it again as .xlsx or CSV.") from cause
    return {
        title: [
            [_text(cell, written.data_type == "f", uncalculated) for cell, written in zip(*row, strict=True)]
            for row in zip(rows, formulas[title], strict=True)
        ]
        for title, rows in values.items()
    }


def _cells(data: bytes, stored_values: bool) -> dict[str, list[tuple[Any, ...]]]:
    import openpyxl  # Here, since loading it would slow every command.

    with warnings.catch_warnings(action="ignore"):
        sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=stored_values).worksheets
        for sheet in sheets:
            # Some programs understate a sheet's size, and rows beyond it would be lost.
            sheet.reset_dimensions()
        return {sheet.title: list(sheet.iter_rows()) for sheet in sheets}


def _text(cell: Any, is_formula: bool, uncalculated: bool) -> str:
    value = cell.value
    if is_formula and ((value is None and cell.data_type != "str") or (value == 0 and uncalculated)):
        return NO_STORED_VALUE
    if isinstance(value, datetime) and value.time() == time.min:
        return str(value.date())
    if isinstance(value, bool) or not isinstance(value, int | float):
        return "" if value is None else str(value)
    # Excel shows 15 digits. Those beyond are the noise of binary fractions.
    digits = str(value) if isinstance(value, int) else plain(Decimal(f"{value:.15g}"))
    # An account such as 00123 is stored as 123, with a format that pads it.
    return StoredNumber(digits.zfill(len(cell.number_format)) if set(cell.number_format) == {"0"} else digits)
