"""Reads numbers and dates from a table's cells, where the file settles what they mean."""

from collections.abc import Collection, Iterable
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal

import regex

from jse_notices.adjust.files.tables import Row, Table, heading_key
from jse_notices.adjust.files.workbooks import StoredNumber
from jse_notices.errors import InputError

_SIGNED = regex.compile(r"(?:ZAR|R)? ?(?:\((?P<minus>.+)\)|[-−–] ?(?P<minus>.+)|(?P<minus>.+)-|\+? ?(?P<plus>.+))")
_BY_DECIMAL_MARK = {
    mark: regex.compile(
        rf"(?P<whole>[0-9]{{1,12}}|[1-9][0-9]{{0,2}}(?:[ '’{other}][0-9]{{3}}){{1,3}})"
        rf"(?:[{mark}](?P<part>[0-9]{{1,20}}))?"
    )
    for mark, other in (".,", ",.")
}
_FIGURE_HEADING = regex.compile(r"price|strike|size|multiplier|value|margin|cost|nominal|rate|fx|close|volume|mtm")
_DATE_FORMS = ("%Y %m %d", "%Y%m%d", "%d %m %Y", "%m %d %Y", "%d %b %Y", "%d %B %Y", "%d %b %y", "%b %d %Y", "%B %d %Y")


def is_blank(cell: str) -> bool:
    return cell.upper() in ("", "-", "–", "N/A", "NA", "NONE", "NULL")


def readings(cell: str) -> dict[str, Decimal]:
    """What the cell would mean, by the decimal mark that it may be written with."""
    signed = _SIGNED.fullmatch(cell)
    if signed is None:
        return {}
    sign = "-" if signed["minus"] else ""
    found = {}
    for mark in "." if isinstance(cell, StoredNumber) else ".,":
        if match := _BY_DECIMAL_MARK[mark].fullmatch(signed["minus"] or signed["plus"]):
            found[mark] = Decimal(f"{sign}{''.join(filter(str.isdigit, match['whole']))}.{match['part'] or ''}")
    return found


def shown_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that these cells prove, as 130,27 and 1,200,000 do and 1,200 does not."""
    typed = (readings(cell) for cell in set(cells) if not isinstance(cell, StoredNumber))
    return {mark for found in typed if len(found) == 1 for mark in found}


def file_marks(table: Table, besides: Collection[int | None]) -> set[str]:
    """Only columns that hold nothing but numbers count, since a note such as “1,2” proves nothing."""
    columns = ({row.cell(i) for row in table.rows} - {""} for i in range(len(table.headings)) if i not in besides)
    return {mark for cells in columns if all(map(readings, cells)) for mark in shown_marks(cells)}


def read_number(cell: str, name: str, marks: Collection[str]) -> Decimal:
    found = readings(cell)
    if not found:
        raise InputError(f"the {name} “{cell}” is no number. Write it in plain digits.")
    meanings = set(found.values())
    if len(meanings) > 1 and len(marks) == 1:
        meanings = {found[mark] for mark in marks}
    if len(meanings) > 1:
        small, large = sorted(meanings, key=abs)
        plainly = int(small) if small % 1 == 0 else f"{small}0"
        raise InputError(f"the {name} “{cell}” could have decimals or thousands. Write {plainly} or {large}.")
    return meanings.pop()


class CommaSplits:
    """Finds an unquoted 1,200 that the comma has cut into 1 and, in the next column, 200."""

    def __init__(self, table: Table, rows: list[Row], column: int) -> None:
        self._column, self._applies = column, table.delimiter == ","
        self._narrowest = min([len(table.headings), *(len(row.cells) for row in rows)])
        heading = Row("", table.headings).cell(column + 1)
        numbers = [row for row in rows if readings(row.cell(column + 1))]
        self._figures_follow = bool(heading) and (
            bool(_FIGURE_HEADING.search(heading_key(heading)))
            or (len(numbers) == len(rows) and not all(map(self._could_be_cut, rows)))
        )

    def refuse(self, row: Row) -> None:
        if self._applies and self._could_be_cut(row) and (len(row.cells) > self._narrowest or not self._figures_follow):
            raise InputError(
                f"“{self._joined(row)}” could be one number or two cells. If one, write it with no comma. "
                "If two, move the second column elsewhere, or give the file as .xlsx."
            )

    def _could_be_cut(self, row: Row) -> bool:
        return bool(regex.fullmatch(r"[-−–(+R]? ?[1-9][0-9]{0,2},[0-9]{3}(?:\.[0-9]+)?[)-]?", self._joined(row)))

    def _joined(self, row: Row) -> str:
        return f"{row.cell(self._column)},{row.cell(self._column + 1)}"


def read_days(cell: str) -> set[date]:
    """Every day that the cell could mean: two for 01/02/2024. A time of day is ignored."""
    words = " ".join(regex.split(r"[-/., ]+", regex.sub(r"[ T]\d\d?:\d\d.*", "", cell)))
    days = set()
    for form in _DATE_FORMS:
        with suppress(ValueError):
            days.add(datetime.strptime(words, form).date())
    if not days:
        raise InputError(f"“{cell}” is no date. Write it as 2026-03-17.")
    return days
