"""Reads the changes that a person types, and gives them as full paths and JSON values."""

import json
import re
from collections.abc import Mapping
from datetime import date

import regex
from pydantic import JsonValue
from pydantic_core import PydanticSerializationError, to_jsonable_python

from jse_notices.errors import InputError
from jse_notices.model.event import WEEKDAYS, Adjustment, Event
from jse_notices.model.paths import path_in_event, path_parts
from jse_notices.model.record import Record
from jse_notices.model.terms import Form, field_label, form_of
from jse_notices.values.dates import DATE, read_date

_SIGNS = str.maketrans("×÷−", "*/-")

_SHORT_YEAR = regex.compile(r"^(\d\d?/\d\d?/)(\d\d)$")
# A comma before three digits may part thousands, so "1,250" is left to be refused.
_DECIMAL_COMMA = regex.compile(r"0,\d+|\d+,(?:\d\d?|\d{4,})")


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
    if isinstance(value, list) and form_of(path) == "rules":
        return [_as_json(f"{path}[{index}]", rule, near) for index, rule in enumerate(value)]
    if isinstance(value, str) or (value is None and form_of(path) in ("formula", "kinds")):
        return _from_text(value or "", form_of(path), near)
    try:
        result: JsonValue = to_jsonable_python(value)
    except (PydanticSerializationError, ValueError) as cause:
        raise InputError(f"The {field_label(path)} cannot be set to {value!r}. Give it as text.") from cause
    return result


def _from_text(text: str, form: Form, near: date | None) -> JsonValue:
    match form:
        case "kinds":
            return [word.removesuffix("s") for word in re.findall(r"\w+", text.lower()) if word != "and"]
        case "formula":
            # An empty multiplier changes nothing.
            return " ".join(_typed_figure(text).lower().translate(_SIGNS).split()) or "1"
        case "date":
            return str(typed_date(text, near)) if text.strip() else None
        case "figure":
            return _typed_figure(text) or None
        case "code":
            return text.strip().upper() or None
    return text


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


def typed_value(text: str) -> object:
    """Returns the text's value if it is JSON, or else the text. Figures stay strings, since a float loses digits."""
    try:
        return json.loads(text, parse_float=str, parse_int=str)
    except (ValueError, RecursionError):
        return text


def typed_date(text: str, near: date | None = None) -> date:
    """Reads a date such as 2026-03-17, 17/03/2026 or 17 Mar 2026. The year may be left out where `near` is given."""
    tidy = " ".join(text.split())
    try:
        return date.fromisoformat(tidy.removesuffix("T00:00:00"))
    except ValueError:
        match = DATE.fullmatch(_SHORT_YEAR.sub(r"\g<1>20\2", tidy))
    day, weekday = read_date(match, near) if match else (None, None)
    if day is None:
        raise InputError(f"“{text}” is no date. Write it as 17 March 2026, 17/03/2026 or 2026-03-17.")
    if weekday not in (None, WEEKDAYS[day.weekday()]):
        raise InputError(f"“{text}” cannot be right, since {day} is a {WEEKDAYS[day.weekday()]}. Check the date.")
    return day


def _typed_figure(text: str) -> str:
    """Returns a figure with a decimal point in place of a decimal comma."""
    tidy = text.strip()
    return tidy.replace(",", ".") if _DECIMAL_COMMA.fullmatch(tidy) else tidy
