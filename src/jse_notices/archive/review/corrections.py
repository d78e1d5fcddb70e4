"""Applies a person's corrections to a record, and runs the checks again."""

import json
from collections.abc import Mapping
from datetime import date
from decimal import localcontext
from typing import Any

from pydantic import JsonValue, ValidationError
from pydantic_core import to_jsonable_python

from jse_notices.check.verdict import checked
from jse_notices.errors import InputError
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.derived import follow_ratio
from jse_notices.model.paths import holder_path, path_parts, value_at
from jse_notices.model.record import Record
from jse_notices.read.stored_records import describe
from jse_notices.values.contract_codes import read_contract_code
from jse_notices.values.notice_numbers import canonical_number

_NUMBER_FIELDS = ("notice.number", "notice.replaces", "notice.withdraws")


def typed_value(text: str) -> object:
    """JSON where it is that, and else the text itself. Figures stay strings, since a float loses digits."""
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except ValueError:
        return text


def as_logged(changes: Mapping[str, object]) -> dict[str, JsonValue]:
    return {path: to_jsonable_python(value) for path, value in changes.items()}


def with_changes(record: Record, changes: Mapping[str, JsonValue]) -> Record:
    data = record.model_dump(mode="json")
    for path, value in changes.items():
        _set(data, path, _completed(path, value, record))
        for mention in _mentions_behind(record, path) if isinstance(value, str) else ():
            _set(data, f"{mention}.value", value)
    try:
        result = Record.model_validate(data, extra="forbid")
    except ValidationError as cause:
        raise InputError(f"The correction does not fit the record. {describe(cause)}") from cause
    for event in result.events:
        event.underlying.code = event.underlying.code.upper() if event.underlying.code else None
        follow_ratio(event)
    return result


def rechecked(record: Record, closures: frozenset[date]) -> Record:
    with localcontext(PRECISION):
        return checked(record, closures)


def _mentions_behind(record: Record, path: str) -> list[str]:
    """The mention that a field was read from. The person has reread those words, so it is corrected with the field."""
    if path not in record.evidence or not path.endswith((".amount", ".ldt", "_date", ".code")):
        return []
    event = path.partition(".")[0]
    return [
        p
        for p, words in record.evidence.items()
        if p.startswith(f"{event}.mentions") and words == record.evidence[path]
    ]


def _completed(path: str, value: Any, record: Record) -> Any:
    """Spells a notice number the one way, and takes a contract's code apart."""
    if path in _NUMBER_FIELDS and isinstance(value, str):
        number = canonical_number(value, record.notice.date.year if record.notice.date else None)
        if number is None:
            raise InputError(f"“{value}” is no notice number. Write it as 349/2026.")
        return number
    parts = path_parts(path)
    if parts[2:3] == ["contracts"] and len(parts) > 4:
        raise InputError(f"A contract's fields follow from its code. Set {path.rpartition('.')[0]} to the whole code.")
    if parts[2:3] == ["contracts"] and isinstance(value, str):
        contract = read_contract_code(value)
        if contract is None:
            raise InputError(f"“{value}” is no contract code. Write it as 19MAR26 ABC PHY.")
        return contract.model_dump(mode="json")
    return value


def _set(data: dict[str, Any], path: str, value: Any) -> None:
    """In a list, null removes the item, and the index after the last adds one."""
    parts = path_parts(path)
    try:
        if parts[0] not in ("notice", "events"):
            raise KeyError(path)
        holder = value_at(data, holder_path(path))
        last = parts[-1]
        if isinstance(holder, list) and value is None:
            del holder[int(last)]
        elif isinstance(holder, list) and last == len(holder):
            holder.append(value)
        else:
            holder[last] = value
    except (LookupError, TypeError, ValueError) as cause:
        raise InputError(
            f"“{path}” is no field of the notice or its events. `review show` prints the record."
        ) from cause
