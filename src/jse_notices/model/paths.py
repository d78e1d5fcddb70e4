"""Reads field paths such as `events[0].dividends[1].amount`, which evidence, findings and corrections use."""

from typing import Any

import regex

from jse_notices.model.record import Record

_PART = regex.compile(r"([a-z_0-9]+)|\[([0-9]+)\]")
_EVENT_PREFIX = regex.compile(r"^events\[([0-9]+)\]\.")


def path_parts(path: str) -> list[str | int]:
    """Splits a path into its field names and list indices."""
    return [name or int(index) for name, index in _PART.findall(path)]


def holder_path(path: str) -> str:
    """Returns the path of the object or list that holds this field."""
    return path[: max(path.rfind("."), path.rfind("["), 0)]


def path_in_event(path: str) -> str:
    """Returns the path without a leading `events[N].`."""
    return _EVENT_PREFIX.sub("", path)


def event_index(path: str) -> int | None:
    """Returns the N of a leading `events[N].`."""
    return int(event[1]) if (event := _EVENT_PREFIX.match(path)) else None


def attribute_at(model: object, path: str) -> Any:
    """Returns the value at a path with no indices in a model, or None where something on the way is null."""
    for name in path.split("."):
        model = getattr(model, name, None)
    return model


def value_at(data: Any, path: str) -> Any:
    """Returns the value at a path in a record's JSON form. Raises LookupError or TypeError where there is none."""
    for part in path_parts(path):
        data = data[part]
    return data


def evidence_path(record: Record, field: str | None) -> str | None:
    """Returns the path under which a field's evidence is kept: its own, or that of the nearest thing that holds it."""
    while field and field not in record.evidence:
        field = holder_path(field)
    return field or None
