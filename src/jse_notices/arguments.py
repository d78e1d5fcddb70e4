"""Checks the arguments of the library's functions by their annotations, so that a bad one raises only InputError."""

import functools
import inspect
import os
import threading
from collections.abc import Callable, Iterable, Mapping
from datetime import date, datetime
from typing import Annotated, Any, ParamSpec, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    InstanceOf,
    PlainValidator,
    Strict,
    ValidationError,
    validate_call,
)

from jse_notices.errors import InputError

_Parameters = ParamSpec("_Parameters")
_T = TypeVar("_T")
_CONFIG = ConfigDict(arbitrary_types_allowed=True, defer_build=True)
_LARGEST_INTEGER = 2**63 - 1


def _such_that(holds: Callable[[Any], object], wanted: str) -> Callable[[_T], _T]:
    def check(value: _T) -> _T:
        try:
            if holds(value):
                return value
        except (TypeError, UnicodeError):
            pass
        raise ValueError(f"Give {wanted}")

    return check


def _as_day(value: object) -> object:
    return (
        value.date() if isinstance(value, datetime) else date.fromisoformat(value) if isinstance(value, str) else value
    )


# Encoding fails for the lone surrogates that stand for stray bytes on a command line, which SQLite cannot store.
_storable = _such_that(lambda value: not isinstance(value, str) or b"\0" not in value.encode(), "printable text")
_path = _such_that(lambda value: isinstance(os.fspath(value), str) and b"\0" not in os.fsencode(value), "a path")
_several = _such_that(lambda value: not isinstance(value, str | bytes | Mapping | BaseModel), "a list")

Text = Annotated[str, Strict(), BeforeValidator(_storable)]
Flag = Annotated[bool, PlainValidator(_such_that(lambda value: value in (True, False, None), "True or False"))]
Count = Annotated[int, Field(ge=-_LARGEST_INTEGER, le=_LARGEST_INTEGER)]
Day = Annotated[date, Strict()]
AnyDay = Annotated[Day, BeforeValidator(_as_day)]
"""It also takes a time, or a date in ISO form, which earlier releases let through."""
File = Annotated[str | os.PathLike[str], PlainValidator(_path)]
Several = Annotated[Iterable[_T], BeforeValidator(_several), AfterValidator(list)]
FileOr = Annotated[File | Several[InstanceOf[_T]], Field(union_mode="left_to_right")]
Files = Annotated[File | Several[File], Field(union_mode="left_to_right")]
Changes = Mapping[Text, Annotated[object, AfterValidator(_storable)]]
Stop = Annotated[threading.Event, PlainValidator(_such_that(lambda value: hasattr(value, "is_set"), "an Event"))]


def checks_arguments(function: Callable[_Parameters, _T]) -> Callable[_Parameters, _T]:
    """Makes a function check its arguments before it runs."""
    signature = inspect.signature(function)

    # The function itself is not wrapped, since a ValidationError from its own work is no bad argument.
    @validate_call(config=_CONFIG)
    @functools.wraps(function)
    def validated(*positional: Any, **named: Any) -> tuple[Any, Any]:
        return positional, named

    @functools.wraps(function)
    def checked(*positional: _Parameters.args, **named: _Parameters.kwargs) -> _T:
        signature.bind(*positional, **named)  # A missing or unknown argument stays a TypeError.
        try:
            valid_positional, valid_named = validated(*positional, **named)
        except ValidationError as cause:
            fault = max(cause.errors(), key=lambda error: len(error["loc"]))
            place, why = fault["loc"][0], fault["msg"].removeprefix("Value error, ")
            name = list(signature.parameters)[place] if isinstance(place, int) else place
            raise InputError(f"`{name}` cannot be or hold {fault['input']!r:.80}. {why}.") from cause
        return function(*valid_positional, **valid_named)

    return checked
