"""Defines what a caller can set about parsing."""

from collections.abc import Collection
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from jse_notices.errors import InputError
from jse_notices.model import limits


@dataclass(frozen=True, kw_only=True)
class Options:
    """The settings for reading notices. A value of the wrong kind raises InputError."""

    password: str | None = field(default=None, repr=False)
    """Opens locked PDFs."""
    closures: frozenset[date] = frozenset()
    """Further days on which the JSE was shut."""
    timeout: float = limits.SECONDS_PER_DOCUMENT
    """The seconds allowed for each document."""
    unknown_wording: Literal["hold", "warn"] = "hold"
    """Whether an unknown sentence holds its notice, or only gives a warning."""
    wordings: frozenset[str] = frozenset()
    """The sentences and pictures that are accepted as harmless."""

    def __post_init__(self) -> None:
        fits = {
            "password": (isinstance(self.password, str | None), "a string"),
            "closures": (_is_collection_of(date, self.closures), "a frozenset of datetime.date"),
            "timeout": (isinstance(self.timeout, int | float) and self.timeout >= 0, "a number of seconds"),
            "unknown_wording": (self.unknown_wording in ("hold", "warn"), '"hold" or "warn"'),
            "wordings": (_is_collection_of(str, self.wordings), "a frozenset of strings, as read_wordings returns"),
        }
        for name, (is_fit, fitting) in fits.items():
            if not is_fit:
                raise InputError(f"The option `{name}` is of the wrong kind. Give {fitting}.")
        for name in ("closures", "wordings"):
            object.__setattr__(self, name, frozenset(getattr(self, name)))


def _is_collection_of(kind: type, values: object) -> bool:
    return isinstance(values, Collection) and not isinstance(values, str) and all(isinstance(v, kind) for v in values)
