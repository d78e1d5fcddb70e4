"""Arranges events by day and by month."""

from calendar import SATURDAY, Calendar, monthrange
from collections.abc import Collection, Iterable
from datetime import date, datetime, timedelta
from typing import NamedTuple, Self

from jse_notices.archive.models import EventView
from jse_notices.errors import InputError

# The weeks of a month reach into the years on each side, which must exist.
_YEARS = range(date.min.year + 1, date.max.year)


class Month(NamedTuple):
    """A month of the calendar, known by its first day."""

    first: date

    @classmethod
    def named(cls, name: str) -> Self:
        """Return the month that is written as 2024-10, or this month for an empty name."""
        try:
            day = datetime.strptime(name, "%Y-%m").date() if name else date.today()
        except ValueError:
            day = date.min
        if day.year not in _YEARS:
            raise InputError(f"“{name}” is no month. Open the calendar, and turn to the month that you want.")
        return cls(day.replace(day=1))

    @property
    def last(self) -> date:
        return self.first.replace(day=monthrange(self.first.year, self.first.month)[1])

    @property
    def neighbours(self) -> tuple[date, date]:
        """A day of the month before, and a day of the month after."""
        return self.first - timedelta(days=1), self.last + timedelta(days=1)

    def weeks(self, busy_days: Collection[date]) -> list[list[date]]:
        """Return the month's weeks. They leave out weekends, unless a held notice puts an event on one."""
        length = 7 if any(day.weekday() >= SATURDAY for day in busy_days) else 5
        weeks = [week[:length] for week in Calendar().monthdatescalendar(self.first.year, self.first.month)]
        return [week for week in weeks if any(day.month == self.first.month for day in week)]


def by_day(events: Iterable[EventView]) -> dict[date, list[EventView]]:
    days: dict[date, list[EventView]] = {}
    for view in events:
        if view.day:
            days.setdefault(view.day, []).append(view)
    return days
