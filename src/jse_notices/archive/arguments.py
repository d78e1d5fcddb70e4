"""Checks the arguments of the archive's public methods, so that a bad one raises InputError and nothing else."""

import functools
import inspect
import os
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from typing import Any, ParamSpec, TypeVar, get_args

from jse_notices.archive.models import FeedEntry, Outcome
from jse_notices.errors import InputError
from jse_notices.model.kinds import EventType
from jse_notices.model.options import Options
from jse_notices.model.record import Record

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")
_LARGEST_INTEGER = 2**63 - 1


def _require(is_fit: object, value: Any) -> Any:
    if not is_fit:
        raise ValueError(value)
    return value


def _text(value: Any) -> Any:
    # Encoding raises for the lone surrogates that stand for stray bytes on a command line, which SQLite cannot store.
    return _require(isinstance(value, str) and b"\0" not in value.encode(), value)


def _path(value: Any) -> Any:
    return _require(isinstance(os.fspath(value), str) and b"\0" not in os.fsencode(value), value)


def _paths(value: Any) -> list[Any]:
    is_several = isinstance(value, Iterable) and not isinstance(value, str | os.PathLike)
    return [_path(path) for path in (value if is_several else [value])]


def _day(value: Any) -> Any:
    """Also takes a time, or a date in ISO form, which earlier releases let through."""
    day = date.fromisoformat(value) if isinstance(value, str) else value
    return day.date() if isinstance(day, datetime) else _require(isinstance(day, date), day)


def _integer(value: Any) -> Any:
    number = int(value) if isinstance(value, str) else value
    return _require(isinstance(number, int) and abs(number) <= _LARGEST_INTEGER, number)


def _changes(value: Any) -> Any:
    _require(isinstance(value, Mapping), value)
    for text in (*value, *(new for new in value.values() if isinstance(new, str))):
        _text(text)
    return value


def _one_of(choices: Any) -> tuple[Callable[[Any], Any], str]:
    return lambda value: _require(value in get_args(choices), value), f"one of {', '.join(get_args(choices))}"


# For each argument's name: what checks it and returns the value to use, and what to give instead.
_CHECKS: dict[str, tuple[Callable[[Any], Any], str]] = {
    "record": (_text, 'a record\'s id or a notice number, such as "349/2019"'),
    **dict.fromkeys(("by", "reason", "version", "event", "wording", "underlying", "query"), (_text, "a string")),
    **dict.fromkeys(("path", "target"), (_path, "a path")),
    **dict.fromkeys(("records", "wording_ids"), (lambda values: list(map(_text, values)), "a list of ids")),
    "paths": (_paths, "a path, or a list of paths"),
    **dict.fromkeys(("ex_from", "ex_to"), (_day, "a datetime.date")),
    **dict.fromkeys(("after", "jobs"), (_integer, "a whole number")),
    **dict.fromkeys(("progress", "notify", "decide"), (lambda value: _require(callable(value), value), "a function")),
    "stop": (lambda value: _require(hasattr(value, "is_set"), value), "a threading.Event"),
    "options": (lambda value: _require(isinstance(value, Options), value), "an Options"),
    "item": (lambda value: _require(isinstance(value, Record | FeedEntry), value), "a Record or a FeedEntry"),
    "changes": (_changes, 'a mapping from paths to values, such as {"ex_date": "2026-03-18"}'),
    "type": _one_of(EventType),
    "outcome": _one_of(Outcome),
}


def checks_arguments(method: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Makes a method check each of its arguments by name before it runs."""
    signature = inspect.signature(method)

    @functools.wraps(method)
    def checked(*positional: _Parameters.args, **named: _Parameters.kwargs) -> _Result:
        bound = signature.bind(*positional, **named)
        for name, value in bound.arguments.items():
            if name in _CHECKS and not (value is None and signature.parameters[name].default is None):
                check, fitting = _CHECKS[name]
                try:
                    bound.arguments[name] = check(value)
                except (TypeError, ValueError) as cause:
                    raise InputError(f"`{name}` cannot be {value!r:.80}. Give {fitting}.") from cause
        return method(*bound.args, **bound.kwargs)

    return checked
