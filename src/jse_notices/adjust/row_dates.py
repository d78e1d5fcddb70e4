"""Checks, by the dates on a book's rows, that the positions are those that were held on an event's LDT."""

from collections.abc import Sequence
from datetime import date

from jse_notices.adjust.models import BookRow, RowDate
from jse_notices.adjust.problems import problem_list
from jse_notices.errors import InputError
from jse_notices.model.derived import key_date
from jse_notices.model.event import Event


def require_held_on_ldt(rows: Sequence[BookRow], event: Event) -> list[str]:
    """Raise InputError for rows of another day. Return a warning for rows that may already include the event."""
    ldt, ex_date = event.ldt, key_date(event)
    if ldt is None or ex_date is None:
        return []
    dated = [(row, stated) for row in rows for stated in row.dates]
    if problems := [f"{row.describe()}: {text}" for row, stated in dated if (text := _problem(stated, ldt, ex_date))]:
        raise InputError(problem_list(problems))
    late = [stated for _, stated in dated if ldt not in stated.days and min(stated.days) > ldt]
    return [
        f"In the book, {stated.source} is dated after the LDT, {ldt}. Check that it shows the positions "
        f"before {event.id}, and before that day's trades."
        for stated in late[:1]
    ]


def _problem(stated: RowDate, ldt: date, ex_date: date) -> str | None:
    said = f"{stated.source} says {' or '.join(map(str, sorted(stated.days)))}"
    if stated.meaning == "opened_on":
        if min(stated.days) <= ldt:
            return None
        return f"{said}, and a trade after the LDT, {ldt}, is not adjusted. Add the row once the day has been run."
    earliest = ldt if stated.meaning == "held_on" else date.min
    if any(earliest <= day <= ex_date for day in stated.days):
        return None
    return f"{said}, but the positions of the LDT, {ldt}, are needed. Give that day's book, or remove that date."
