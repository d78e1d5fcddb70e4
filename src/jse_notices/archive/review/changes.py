"""Turns the changes that a person gives into full paths and JSON values."""

import re
from collections.abc import Mapping
from datetime import date

from pydantic import JsonValue
from pydantic_core import PydanticSerializationError, to_jsonable_python

from jse_notices.archive.review.typed_values import typed_date, typed_figure
from jse_notices.errors import InputError
from jse_notices.model.event import Adjustment, Event
from jse_notices.model.paths import field_label, path_in_event, path_parts
from jse_notices.model.record import Record
from jse_notices.model.rules import MULTIPLIERS

_DATES = ("date", "ldt", "ex_date", "close_out_date")
_FIGURES = ("amount", "receive", "per", "positions", "strikes", "contract_size")
_CAPITALS = ("currency", "new_code", "code")


def record_changes(changes: Mapping[str, object], record: Record) -> dict[str, JsonValue]:
    """Returns the changes by their paths in the record. Where it has one event, a path may start at that event."""
    result = {}
    for path, value in changes.items():
        if _first_name(path) in (*Event.model_fields, *Adjustment.model_fields):
            if len(record.events) != 1:
                raise InputError(
                    f"The record has {len(record.events)} events, so “{path}” is not clear. "
                    f"Write it as events[0].{_in_adjustment(path)}."
                )
            path = f"events[0].{_in_adjustment(path)}"
        result[path] = _as_json(path, value, record.notice.date)
    return result


def event_changes(changes: Mapping[str, object], near: date | None) -> dict[str, JsonValue]:
    """Returns the changes by their paths within an event. A date with no year is taken to be close to `near`."""
    return {_in_adjustment(path_in_event(path)): _as_json(path, value, near) for path, value in changes.items()}


def _first_name(path: str) -> str | int | None:
    return next(iter(path_parts(path)), None)


def _in_adjustment(path: str) -> str:
    """Lets `method` or `factors.strikes` stand for the same path under `adjustment`."""
    return f"adjustment.{path}" if _first_name(path) in Adjustment.model_fields else path


def _as_json(path: str, value: object, near: date | None) -> JsonValue:
    if isinstance(value, Mapping):
        return {str(name): _as_json(f"{path}.{name}", part, near) for name, part in value.items()}
    if isinstance(value, list) and path.endswith("rules"):
        return [_as_json(f"{path}[{index}]", rule, near) for index, rule in enumerate(value)]
    if "rules[" in path and path.endswith((*MULTIPLIERS, "contracts")) and isinstance(value, str | None):
        return _in_rule(path, value or "")
    if isinstance(value, str):
        return _from_text(path.rpartition(".")[2], value, near)
    try:
        result: JsonValue = to_jsonable_python(value)
    except (PydanticSerializationError, ValueError) as cause:
        raise InputError(f"The {field_label(path)} cannot be set to {value!r}. Give it as text.") from cause
    return result


def _in_rule(path: str, text: str) -> JsonValue:
    """Reads "futures and CFDs" as kinds of contract. An empty multiplier changes nothing."""
    if path.endswith("contracts"):
        return [word.removesuffix("s") for word in re.findall(r"\w+", text.lower()) if word != "and"]
    return " ".join(typed_figure(text).lower().replace("×", "*").replace("÷", "/").replace("−", "-").split()) or "1"


def _from_text(name: str, text: str, near: date | None) -> str | None:
    if not text.strip() and name in (*_DATES, *_FIGURES, *_CAPITALS):
        return None
    if name in _DATES:
        return str(typed_date(text, near))
    return typed_figure(text) if name in _FIGURES else text.strip().upper() if name in _CAPITALS else text


def describe_changes(changes: Mapping[str, JsonValue]) -> str:
    """Lists changes in words, as "ex-date 2024-10-23, method stated_factors"."""
    return ", ".join(f"{field_label(path)} {_in_words(value)}" for path, value in changes.items())


def _in_words(value: JsonValue) -> str:
    match value:
        case None:
            return "removed"
        case bool():
            return "yes" if value else "no"
        case dict():
            parts = (f"{name.replace('_', ' ')} {_in_words(part)}" for name, part in value.items() if part is not None)
            return f"({', '.join(parts)})"
        case list():
            return " and ".join(map(_in_words, value)) or "removed"
    return str(value)
