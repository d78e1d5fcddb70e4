"""Tells the small print below a table from its rows."""

import re

from jse_notices.adjust.files.numbers import readings
from jse_notices.adjust.files.tables import Row, Table

_CONTRACT_CODE = re.compile(r"\d[A-Z]{3}\d\d ?[A-Z]", re.I)
_COUNT_LABEL = re.compile(
    r"(?:(?:total|number|no\.?) (?:of )?)?(?:(?:row|record|line|page)s?(?: count)?|count):?", re.I
)
_MOST_WORDS_IN_A_CELL = 4


def take_small_print(table: Table, names: list[int], figures: list[int]) -> list[Row]:
    """Remove the lines of small print from the end of the table, and return them.

    `names` are the columns that say what a row is about, and `figures` those that hold its quantity or price.
    A damaged row must stay, so that it is refused rather than lost.
    """
    rows, start = table.rows, len(table.rows)
    while start and not _has_figure_or_code(rows[start - 1], figures):
        start -= 1
    known_names = {row.cell(column) for row in rows[:start] for column in names} - {""}
    # After an empty line, any words will do. Straight below the rows, they must not look like a row that was cut short.
    gap = next((index for index in range(start, len(rows)) if rows[index].place in table.after_gaps), len(rows))
    end = len(rows)
    while end > start and known_names.isdisjoint(map(rows[end - 1].cell, names)):
        if end <= gap and _may_be_cut_short(rows[end - 1], names, rows[start - 1] if start else None):
            break
        end -= 1
    table.rows = rows[:end]
    return rows[end:]


def _has_figure_or_code(row: Row, figures: list[int]) -> bool:
    filled = list(filter(None, row.cells))
    if _COUNT_LABEL.fullmatch(filled[0]):
        return False
    if any(readings(row.cell(column)) or re.match("#[A-Z]", row.cell(column)) for column in figures):
        return True
    # A footnote may name a contract, but a row with the wrong delimiter is one cell too.
    is_footnote = len(filled) == 1 and len(re.findall(r"\b[a-z]{2,}\b", filled[0])) >= _MOST_WORDS_IN_A_CELL
    return bool(_CONTRACT_CODE.search(row.text())) and not is_footnote


def _may_be_cut_short(row: Row, names: list[int], last_whole_row: Row | None) -> bool:
    filled = list(filter(None, row.cells))
    if len(filled) == 1:
        opening = re.split(r"[,;\t|]", filled[0])[0]
        return last_whole_row is not None and last_whole_row.cell(0).startswith(opening)
    named = [row.cell(column) for column in names if row.cell(column)]
    is_prose = ":" in filled[0] or any(len(cell.split()) > _MOST_WORDS_IN_A_CELL for cell in named)
    return not is_prose and any(re.search(r"[A-Z]{3}", cell) for cell in named[-1:])
