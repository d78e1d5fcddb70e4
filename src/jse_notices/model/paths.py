"""Field paths such as `events[0].dividends[1].amount`, as evidence, findings and corrections use them."""

from typing import Any

import regex

from jse_notices.model.record import Record

_PART = regex.compile(r"([a-z_0-9]+)|\[([0-9]+)\]")


def path_parts(path: str) -> list[str | int]:
    return [name or int(index) for name, index in _PART.findall(path)]


def holder_path(path: str) -> str:
    """The path of the object or list that holds this one."""
    return path[: max(path.rfind("."), path.rfind("["), 0)]


def value_at(data: Any, path: str) -> Any:
    """The value at a path in a record's JSON form. Raises LookupError or TypeError where there is none."""
    for part in path_parts(path):
        data = data[part]
    return data


def evidence_path(record: Record, field: str | None) -> str | None:
    """The path under which a field's evidence is kept: its own, or that of the nearest thing that holds it."""
    while field and field not in record.evidence:
        field = holder_path(field)
    return field or None
