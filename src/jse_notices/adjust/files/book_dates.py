"""Reads the columns of a book that say on which day its positions were held or opened."""

from typing import Literal

from jse_notices.adjust.files.dates import DateColumn, is_time_of_day
from jse_notices.adjust.files.tables import Row, Table, is_blank
from jse_notices.adjust.models import RowDate
from jse_notices.errors import InputError

# Any other date, such as a settlement date or the time of a download, cannot make an adjustment wrong.
_HEADINGS: dict[Literal["held_on", "opened_on", "either"], str] = {
    "held_on": r"(?:positions?|holdings?|business|bus|valuation|val|book|statement|snapshot|cob|eod)(?:date|day|dt)|"
    r"(?:positions?)?as(?:of|at)(?:date)?|cob",
    "opened_on": r"(?:trade|deal|open|opening|execution|entry|purchase)(?:date|day|dt)(?:time)?|"
    r"opened(?:on)?|dateopened",
    "either": r"date|report(?:ing)?date",
}


class BookDates:
    """The columns whose dates show whether a row belongs in the book of an event's LDT."""

    def __init__(self, table: Table) -> None:
        self._table = table
        self._columns = [
            (meaning, DateColumn(table, column))
            for meaning, heading in _HEADINGS.items()
            for column in table.columns(rf"(?:{heading})(?:utc|gmt|[dmy]{{6,9}})?")
        ]

    def read(self, row: Row, is_carried_forward: bool) -> tuple[RowDate, ...]:
        """Return the row's dates. A row that `adjust` has carried forward still shows the day of its first book."""
        dates = []
        for meaning, column in self._columns:
            cell = row.cell(column.index)
            if is_blank(cell) or is_time_of_day(cell) or (is_carried_forward and meaning == "held_on"):
                continue
            try:
                dates.append(RowDate(self._table.heading(column.index), meaning, column.days(cell)))
            except InputError:
                # A trade date may well read “various”, but the day of the book itself must be understood.
                if meaning == "held_on":
                    raise
        return tuple(dates)
