"""Lists each extracted field of a record with its value and its evidence, for `explain` and the review page."""

from typing import Any, NamedTuple

from jse_notices.model.paths import path_parts, value_at
from jse_notices.model.record import Evidence, Record


class Field(NamedTuple):
    path: str
    label: str
    """The path, shortened for reading."""
    value: str
    evidence: Evidence


def list_fields(record: Record) -> list[Field]:
    """List the fields that have evidence, in the record's own order."""
    data = record.model_dump(mode="json", include={"notice", "events"})
    placed = []
    for path, evidence in record.evidence.items():
        try:
            placed.append(
                (_position(data, path), Field(path, _label(record, path), _as_text(value_at(data, path)), evidence))
            )
        except (LookupError, TypeError, ValueError):
            continue  # This is a flagged passage, or a field that a correction has removed.
    return [field for _, field in sorted(placed, key=lambda pair: pair[0])]


def _label(record: Record, path: str) -> str:
    return (path.removeprefix("events[0].") if len(record.events) == 1 else path).replace("worked_example", "example")


def _position(data: Any, path: str) -> list[int]:
    position = []
    for part in path_parts(path):
        position.append(part if isinstance(part, int) else list(data).index(part))
        data = data[part]
    return position


def _as_text(value: Any) -> str:
    match value:
        case {"term": term, "value": stated}:
            return f"{term} {stated}"
        case {"code": code, "listed_as": listed}:
            return f"{code} ({listed})" if listed else str(code)
        case {"label": label, "quantity": quantity, "expression": expression, "result": result}:
            return " = ".join(filter(None, (label or quantity, expression, result)))
        case {"receive": receive, "per": per}:
            return f"{receive} per {per}"
        case dict():
            return " ".join(str(part) for part in value.values() if part is not None)
        case list():
            return ", ".join(map(_as_text, value))
    return "none" if value is None else str(value)
