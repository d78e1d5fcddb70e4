"""Lays out an adjusted book as rows, and reads such output back so that no adjustment is lost or made twice."""

from collections.abc import Iterator, Sequence
from datetime import date
from decimal import Decimal
from pathlib import Path

from pydantic import BaseModel, ValidationError

from jse_notices.adjust.applied_events import applied_to
from jse_notices.adjust.files.numbers import read_number
from jse_notices.adjust.files.tables import Row, Table, heading_key
from jse_notices.adjust.models import AdjustedPosition, BookRow
from jse_notices.errors import InputError
from jse_notices.model.base import plain
from jse_notices.model.findings import Unreadable
from jse_notices.read.plain_text import decode
from jse_notices.read.stored_records import describe

ADDED_COLUMNS = ("adjusted", "new_contract", "new_quantity", "new_strike", "applied_events", "adjusted_days")
COLUMNS = ("account", "contract", "quantity", *ADDED_COLUMNS)
# These appear only once a size has changed, so that any other book keeps the columns that it always had.
SIZE_COLUMNS = ("size_factor", "new_contract_size")
PREVIEW_COLUMNS = ("account", "contract", "quantity", "events_due", "note")
_PREVIEW_REFUSAL = "this is a preview, which lists only some positions. Give the whole book."


class _PrintedJson(BaseModel):
    positions: list[AdjustedPosition]


def as_rows(positions: Sequence[AdjustedPosition]) -> tuple[list[str], Iterator[list[str]]]:
    """Return the headings and the rows of an adjusted book's CSV form."""
    own = [*COLUMNS, *(SIZE_COLUMNS if any(position.size_factor != 1 for position in positions) else ())]
    rows = (
        {name: getattr(position, name) for name in own}
        | {"adjusted": str(position.adjusted).lower(), "applied_events": " ".join(position.applied_events)}
        | {"adjusted_days": "/".join(map(str, position.adjusted_days or ()))}
        | position.other_columns
        for position in positions
    )
    others = dict.fromkeys(heading for position in positions for heading in position.other_columns)
    headings = list(dict.fromkeys([*own, *others]))
    return headings, ([_text(row.get(heading)) for heading in headings] for row in rows)


def is_preview(data: bytes) -> bool:
    """Tell whether a file's content is a preview that `adjust` printed, as CSV or as JSON."""
    opening = data[:400].removeprefix(b"\xef\xbb\xbf")
    is_json = opening.startswith(b"{") and b'\n  "prices_needed": [' in opening
    return is_json or opening.startswith(",".join(PREVIEW_COLUMNS[:4]).encode())


def require_no_book_at(output: Path) -> None:
    """Refuse to write a preview over any file that has content, other than an earlier preview."""
    if output.is_file() and (data := output.read_bytes()) and not is_preview(data):
        raise InputError(
            f"Nothing was adjusted, because --prices is missing, and {output} was left as it is. "
            "Give --prices, or leave out --output to see a preview."
        )


def table_from_json(data: bytes, name: str) -> Table | None:
    """Return the table that printed JSON would have been as CSV, or None if the content is no JSON."""
    if is_preview(data):
        raise InputError(f"{name}: {_PREVIEW_REFUSAL}")
    try:
        text = decode(data).lstrip()
        if not text.startswith("{"):
            return None
        headings, rows = as_rows(_PrintedJson.model_validate_json(text).positions)
    except Unreadable:
        return None
    except ValidationError as cause:
        raise InputError(f"{name}: this JSON is no book that `adjust` printed. {describe(cause)}") from cause
    return Table(name, headings, [Row(f"{name}, position {number}", row) for number, row in enumerate(rows, 1)])


def _text(value: object) -> str:
    return plain(value) if isinstance(value, Decimal) else "" if value is None else str(value)


def added_columns(table: Table) -> dict[str, int | None]:
    """Return where the columns that `adjust` adds stand. A book that has not been through it has none."""
    keys = set(map(heading_key, table.headings))
    if "eventsdue" in keys:
        raise InputError(f"{table.name}: {_PREVIEW_REFUSAL}")
    if keys.isdisjoint({"newcontract", "newquantity", "appliedevents"}):
        return {}
    if not keys >= {"newcontract", "newquantity", "adjusted"}:
        raise InputError(
            f"{table.name}: this has only some of the columns that `adjust` adds, so what is held now is unclear. "
            f"Give its output whole, or a book with none of {', '.join(ADDED_COLUMNS)}."
        )
    # A column of the user's own that has one of these names has a suffix, which its key shows too.
    return {name: table.column(name) for name in (*ADDED_COLUMNS, *SIZE_COLUMNS)}


def read_history(position: BookRow, row: Row, columns: dict[str, int | None], changed: bool) -> None:
    """Set the events that a row has had, the days for which it was adjusted, and what became of its contract size."""
    position.applied_events = row.cell(columns["applied_events"]).split()
    adjusted = row.cell(columns["adjusted"]).lower() == "true"
    if not applied_to(position) and adjusted:
        raise InputError(
            "the row was adjusted, but does not say for which event. Give a book with just what is held now, "
            f"and none of the columns {', '.join(ADDED_COLUMNS)}."
        )
    if changed and not adjusted:
        raise InputError("the row was not adjusted, yet its old and new columns differ. Make both say what is held.")
    if days := row.cell(columns["adjusted_days"]):
        try:
            first, last = map(date.fromisoformat, days.split("/"))
        except ValueError as cause:
            raise InputError(f"adjusted_days has “{days}”, which `adjust` did not write. Put it back.") from cause
        position.adjusted_days = first, last
    factor, size = (_figure(row, columns[name], name) for name in SIZE_COLUMNS)
    if factor is None and any(":size=" in entry for entry in position.applied_events):
        raise InputError("the contract's size was changed, but the row has no size_factor. Put that column back.")
    position.size_factor, position.contract_size = factor or Decimal(1), size or position.contract_size


def _figure(row: Row, column: int | None, name: str) -> Decimal | None:
    """Read a figure that `adjust` wrote. It has no thousands, so a comma is a spreadsheet's decimal mark."""
    cell = row.value(column, name, needed=False)
    figure = read_number(cell, name, "," if "," in cell else ".") if cell else None
    if figure is not None and figure <= 0:
        raise InputError(f"{name} has “{cell}”, which `adjust` did not write. Put it back.")
    return figure
