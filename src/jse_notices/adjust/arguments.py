"""Checks the arguments of the library's functions, so that a wrong one raises InputError and nothing else."""

import os
from collections.abc import Iterable, Mapping
from contextlib import suppress
from datetime import date, datetime
from decimal import Decimal
from typing import TypeVar

from jse_notices.errors import InputError

Item = TypeVar("Item")


def require_type(name: str, given: object, wanted: type | tuple[type, ...], described: str) -> None:
    # A datetime is a date to isinstance, but never equals one, so it would match no event.
    if not isinstance(given, wanted) or isinstance(given, datetime):
        shown = repr(given)[:60] if isinstance(given, str | int | float | date | None) else type(given).__name__
        raise InputError(f"`{name}` must be {described}, not {shown}.")


def list_of(name: str, given: Iterable[Item], wanted: type, described: str) -> list[Item]:
    """Return the items of an iterable argument, after checking the type of each."""
    if isinstance(given, str | bytes | Mapping | wanted) or not isinstance(given, Iterable):
        raise InputError(f"`{name}` must be a list, each of whose items is {described}, not {type(given).__name__}.")
    items = list(given)
    for index, item in enumerate(items):
        require_type(f"{name}[{index}]", item, wanted, described)
    return items


def require_path(name: str, given: object) -> None:
    path = os.fspath(given) if isinstance(given, os.PathLike) else given
    require_type(name, path, str, "the path of a file")
    with suppress(UnicodeError):
        if b"\0" not in os.fsencode(str(path)):
            return
    raise InputError(f"`{name}` has a character that no path can have.")


def positive_figure(name: str, given: Decimal | str | None) -> Decimal | None:
    """Return a price or a rate as a Decimal, after checking that it is of a possible size."""
    if given is None:
        return None
    with suppress(ArithmeticError):
        number = Decimal(str(given))
        if Decimal("1e-9") < number < Decimal("1e12"):
            return number
    raise InputError(f"The {name} is “{given}”. Give a number above zero, with a decimal point, such as 130.27.")
