"""Tells the small print below a table from its rows."""

import re

from jse_notices.adjust.files.numbers import readings
from jse_notices.adjust.files.tables import Row, Table

_CONTRACT_CODE = re.compile(r"\d[A-Z]{3}\d\d ?[A-Z]", re.I)
_ROW_COUNT = re.compile(r"(?:(?:total|number|no\.?) (?:of )?)?(?:rows?|records?|lines?|count)(?: count)?:?", re.I)
_MOST_WORDS_IN_A_CELL = 4


def take_small_print(table: Table, names: list[int], figures: list[int]) -> list[Row]:
    """Remove the lines of small print from the end of the table, and return them.

    `names` are the columns that say what a row is about, and `figures` those that hold its quantity or price.
    A damaged row must stay, so that it is refused rather than lost.
    """
    end = len(table.rows)
    while end and _is_small_print(table.rows[end - 1], names, figures, table.rows[: end - 1]):
        end -= 1
    table.rows, small_print = table.rows[:end], table.rows[end:]
    return small_print


def _is_small_print(row: Row, names: list[int], figures: list[int], above: list[Row]) -> bool:
    filled = list(filter(None, row.cells))
    if _ROW_COUNT.fullmatch(filled[0]):
        return True
    if any(readings(row.cell(column)) or re.match("#[A-Z]", row.cell(column)) for column in figures):
        return False
    if _CONTRACT_CODE.search(row.text()):
        # A footnote may name a contract, but a row with the wrong delimiter is one cell too.
        return len(filled) == 1 and len(re.findall(r"\b[a-z]{2,}\b", filled[0])) >= _MOST_WORDS_IN_A_CELL
    if len(filled) == 1:
        # A file that was cut short may end with the first part of a row.
        first = re.split(r"[,;\t|]", filled[0])[0]
        return not (first[:1].isalnum() and any(earlier.cell(0).startswith(first) for earlier in above[-1:]))
    named = [row.cell(column) for column in names if row.cell(column)]
    is_prose = filled[0].endswith(":") or any(len(cell.split()) > _MOST_WORDS_IN_A_CELL for cell in named)
    repeats_a_name = any(row.cell(column) in {e.cell(column) for e in above} - {""} for column in names)
    has_code = any(re.search(r"[A-Z]{3}", cell) for cell in named[-1:])
    return not repeats_a_name and (is_prose or not has_code)
