"""Reads back what `adjust` printed, so that no adjustment is lost or made twice."""

from datetime import date

from pydantic import BaseModel, ValidationError

from jse_notices.adjust.files.tables import Row, Table, heading_key
from jse_notices.adjust.history import had_events
from jse_notices.adjust.models import AdjustedPosition, Holding
from jse_notices.errors import InputError
from jse_notices.model.findings import Unreadable
from jse_notices.read.plain_text import decode
from jse_notices.read.stored_records import describe

COLUMNS = (
    "account", "contract", "quantity", "adjusted", "new_contract", "new_quantity", "new_strike",
    "applied_events", "adjusted_days",
)  # fmt: skip
PREVIEW_COLUMNS = ("account", "contract", "quantity", "events_due")


class _Printed(BaseModel):
    positions: list[AdjustedPosition]


def as_row(position: AdjustedPosition) -> dict[str, object]:
    own = {name: getattr(position, name) for name in COLUMNS}
    own["applied_events"] = " ".join(position.applied_events)
    own["adjusted_days"] = "/".join(map(str, position.adjusted_days or ()))
    return own | position.other_columns


def headings_of(rows: list[dict[str, object]]) -> list[str]:
    return list(dict.fromkeys([*COLUMNS, *(heading for row in rows for heading in row)]))


def printed_json(data: bytes, name: str) -> Table | None:
    """The table that the same result would have been as CSV. None where the content is no JSON."""
    try:
        text = decode(data).lstrip()
        if not text.startswith("{"):
            return None
        rows = [as_row(position) for position in _Printed.model_validate_json(text).positions]
    except Unreadable:
        return None
    except ValidationError as cause:
        raise InputError(f"{name}: this JSON is no book that `adjust` printed. {describe(cause)}") from cause
    headings = headings_of(rows)
    cells = (["" if row.get(heading) is None else str(row[heading]) for heading in headings] for row in rows)
    return Table(name, headings, [Row(f"{name}, position {number}", row) for number, row in enumerate(cells, 1)])


def own_columns(table: Table) -> dict[str, int | None]:
    """Where the columns that `adjust` adds stand. Empty for a book that has not been through it."""
    keys = set(map(heading_key, table.headings))
    if heading_key(PREVIEW_COLUMNS[-1]) in keys:
        raise InputError(f"{table.name}: this is a preview, which lists only some positions. Give the whole book.")
    if keys.isdisjoint({"newcontract", "newquantity", "appliedevents"}):
        return {}
    if not keys >= {"newcontract", "newquantity", "adjusted"}:
        raise InputError(
            f"{table.name}: this has only some of the columns that `adjust` adds, so what is held now is unclear. "
            f"Give its output whole, or a book with none of {', '.join(COLUMNS[3:])}."
        )
    return {name: table.column(name) for name in COLUMNS[3:]}


def read_history(held: Holding, row: Row, columns: dict[str, int | None], changed: bool) -> None:
    """Sets the events that a row has had, and the days that it was adjusted for."""
    held.applied_events = row.cell(columns["applied_events"]).split()
    adjusted = row.cell(columns["adjusted"]).lower() == "true"
    if not had_events(held) and adjusted:
        raise InputError(
            "the row was adjusted, but does not say for which event. Give a book with just what is held now, "
            f"and none of the columns {', '.join(COLUMNS[3:])}."
        )
    if changed and not adjusted:
        raise InputError("the row was not adjusted, yet its old and new columns differ. Make both say what is held.")
    if days := row.cell(columns["adjusted_days"]):
        try:
            first, last = map(date.fromisoformat, days.split("/"))
        except ValueError as cause:
            raise InputError(f"adjusted_days has “{days}”, which `adjust` did not write. Put it back.") from cause
        held.adjusted_days = first, last
