"""Reads the columns of a book that say on which day its positions were held or opened."""

import re
from typing import Literal

from jse_notices.adjust.files.dates import DateColumn, days_in_text, is_time_of_day, looks_like_date, possible_days
from jse_notices.adjust.files.tables import Row, Table, heading_key, is_blank
from jse_notices.adjust.models import RowDate
from jse_notices.errors import InputError

_HEADINGS: dict[Literal["held_on", "opened_on", "either"], str] = {
    "held_on": r"(?:positions?|holdings?|business|bus|valuation|val|book|statement|report|reporting|cob|eod)"
    r"(?:date|day|dt)|(?:positions?)?as(?:of|at)(?:date)?|cob",
    "opened_on": r"(?:trade|deal|open|opening|execution|entry|purchase)(?:date|day|dt)(?:time)?|"
    r"opened(?:on)?|dateopened",
    "either": r"date",
}
_AS_AT = re.compile(r"\bas (?:at|of)\b:? (.+)", re.I)
# Dates under these headings say nothing about the day of the book.
_OTHER_SUBJECT = re.compile(
    r"settle|exp|matur|close|deliver|pay|div|^ex|ldt|val|reset|roll|next|last|first|start|end|since|effective|birth|"
    r"trad|deal|trans|order|book|open|acqui|bought|purchas|enter|price|creat|updat|modif|load|generat|print|run|time|"
    r"contract|instrument|symbol|month|series|desc|note|comment|ref"
)


class BookDates:
    """The columns whose dates show whether a row belongs in the book of an event's LDT."""

    def __init__(self, table: Table) -> None:
        self._columns = [
            (meaning, DateColumn(table, column))
            for meaning, heading in _HEADINGS.items()
            for column in table.columns(rf"(?:{heading})(?:utc|gmt|[dmy]{{6,9}})?")
        ]
        # One date on every row, under a heading that is not known, is most likely the day of the book.
        for column in table.other_columns(*(known.index for _, known in self._columns)):
            values, key = table.values(column), heading_key(table.heading(column))
            if len(values) == 1 and _is_whole_date(*values) and not _OTHER_SUBJECT.search(key):
                self._columns.append(("held_on", DateColumn(table, column)))
        self._in_title = [
            RowDate(f"the title “{line.text()}”", "held_on", frozenset(days))
            for line in table.title
            if (stated := _AS_AT.search(line.text())) and (days := days_in_text(stated[1]))
        ]
        self._known: dict[tuple[object, ...], tuple[RowDate, ...]] = {}

    def read(self, row: Row, is_carried_forward: bool) -> tuple[RowDate, ...]:
        """Return the row's dates. A row that `adjust` has carried forward still shows the day of its first book."""
        key = (is_carried_forward, *(row.cell(column.index) for _, column in self._columns))
        if key not in self._known:
            self._known[key] = self._dates(row, is_carried_forward)
        return self._known[key]

    def _dates(self, row: Row, is_carried_forward: bool) -> tuple[RowDate, ...]:
        dates = [] if is_carried_forward else [*self._in_title]
        for meaning, column in self._columns:
            cell = row.cell(column.index)
            if is_blank(cell) or is_time_of_day(cell) or (is_carried_forward and meaning == "held_on"):
                continue
            try:
                dates.append(RowDate(column.label, meaning, column.days(cell)))
            except InputError:
                # A trade date may well read “various”, but the day of the book itself must be understood.
                if meaning == "held_on":
                    raise
        return tuple(dates)


def _is_whole_date(cell: str) -> bool:
    return looks_like_date(cell) and bool(possible_days(cell))
