"""Writes and reads a row's `applied_events`, which keep an event from being applied twice or out of order."""

import re
import zlib
from collections.abc import Collection
from datetime import date
from fractions import Fraction
from typing import NamedTuple, Self

from jse_notices.adjust.factors import Factors, as_decimal
from jse_notices.adjust.models import BookRow
from jse_notices.archive.resolution.clashes import REISSUE_REACH_DAYS
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.base import plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import Event
from jse_notices.model.kinds import KINDS

_ENTRY = re.compile(r"(\S+)-([a-z_]+)-(\d{4}-\d\d-\d\d):(\d+(?:\.\d+)?(?::(?:size|strikes|code|rules)=[\w.]+)*)")
_FACTOR_DECIMALS = 10


class EventId(NamedTuple):
    """An event's id, taken apart."""

    share: str
    type: str
    day: date

    @classmethod
    def of(cls, event: Event) -> Self:
        return cls(event.underlying.code or "", event.type, key_date(event) or date.min)

    def __str__(self) -> str:
        return f"{self.share}-{self.type}-{self.day}"

    def order(self) -> tuple[date, int]:
        """Return the key that sorts the events of one share into the order in which they are applied."""
        return self.day, next((kind.order for name, kind in KINDS.items() if name == self.type), 0)


def factors_text(event: Event, factors: Factors) -> str:
    """Return what follows the event's id in `applied_events`: the position factor, and what does not follow from it."""
    futures = factors.futures
    parts = [_format(futures.quantity)]
    if futures.size != 1:
        parts.append(f"size={_format(futures.size)}")
    if futures.quantity and factors.strike is not None and futures.quantity * futures.size * factors.strike != 1:
        parts.append(f"strikes={_format(factors.strike)}")
    if futures.code and event.adjustment.method in ("stated_factors", "formula"):
        parts.append(f"code={futures.code}")
    if event.adjustment.method == "formula":
        # A checksum stands for the rest. Options are left out, since a person may add their rule later.
        others = factors.outcomes["future"][1:] + factors.outcomes["cfd"]
        spelt = " ".join(f"{other.code} {other.quantity} {other.size}" for other in others)
        parts.append(f"rules={zlib.crc32(spelt.encode()):08x}")
    return ":".join(parts)


def applied_to(row: BookRow) -> dict[EventId, str]:
    """Return the events that were applied to a row, each with the text of its factors."""
    applied = {}
    for entry in row.applied_events:
        try:
            share, kind, day, factors = match.groups() if (match := _ENTRY.fullmatch(entry)) else ()
            applied[EventId(share, kind, date.fromisoformat(day))] = factors
        except ValueError as cause:
            raise InputError(f"applied_events has “{entry}”, which `adjust` did not write. Put it back.") from cause
    return applied


def is_applied(row: BookRow, event_id: EventId, factors: str, in_force: Collection[EventId]) -> bool:
    """Tell whether the row has had the event. Raise AdjustmentRefused if both applying and skipping it are unsafe."""
    applied = applied_to(row)
    if event_id in applied:
        if applied[event_id] == factors:
            return True
        raise AdjustmentRefused(
            f"{row.describe()}: {event_id} was applied with the factor {applied[event_id]}, and now gives {factors}. "
            "The price or the terms have changed. Start again from the book as it was before."
        )
    for earlier in applied:
        if problem := _conflict(earlier, event_id, earlier in in_force):
            raise AdjustmentRefused(f"{row.describe()}: the row has had {earlier}, {problem}")
    return False


def _conflict(applied: EventId, new: EventId, applied_is_in_force: bool) -> str | None:
    if applied.share != new.share:
        return None
    if applied.type == new.type and abs((applied.day - new.day).days) <= REISSUE_REACH_DAYS and not applied_is_in_force:
        return (
            f"and {new} may be the same event with a new date. If so, start again from the book as it was before. "
            "If not, take the earlier one out of applied_events."
        )
    if applied.order() > new.order():
        return f"but {new} comes first. Start again from the book as it was before."
    return None


def _format(factor: Fraction) -> str:
    return plain(as_decimal(factor, _FACTOR_DECIMALS))
