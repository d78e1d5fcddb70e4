"""The order of events on one share, and whether a position may still take an event after those that it has had."""

from collections.abc import Collection
from datetime import date
from decimal import Decimal
from typing import NamedTuple, Self

import regex

from jse_notices.adjust.models import Holding
from jse_notices.archive.resolution.clashes import REISSUE_REACH_DAYS
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.arithmetic import trimmed
from jse_notices.model.base import plain
from jse_notices.model.derived import key_date
from jse_notices.model.event import DIVIDEND_EVENTS, SHARE_COUNT_EVENTS, Event

# A dividend is declared on the shares as they were on the LDT, and every notice calls the share by its old code.
_ORDER = (DIVIDEND_EVENTS, SHARE_COUNT_EVENTS, ("takeover", "delisting"), ("name_change",))
_APPLIED = regex.compile(r"(\S+)-([a-z_]+)-(\d{4}-\d\d-\d\d):(\d+(?:\.\d+)?)")
_FACTOR_DECIMALS = 10


class Occasion(NamedTuple):
    """What an event's id is made of."""

    share: str
    type: str
    day: date

    @classmethod
    def of(cls, event: Event) -> Self:
        return cls(event.underlying.code or "", event.type, key_date(event) or date.min)

    def __str__(self) -> str:
        return f"{self.share}-{self.type}-{self.day}"

    def turn(self) -> tuple[date, int]:
        return self.day, next((rank for rank, types in enumerate(_ORDER) if self.type in types), 0)


def applied_entry(event: Event, factor: Decimal) -> str:
    return f"{Occasion.of(event)}:{_spelt(factor)}"


def had_events(held: Holding) -> dict[Occasion, str]:
    """With the factor that each was applied at."""
    had = {}
    for entry in held.applied_events:
        try:
            share, kind, day, factor = match.groups() if (match := _APPLIED.fullmatch(entry)) else ()
            had[Occasion(share, kind, date.fromisoformat(day))] = factor
        except ValueError as cause:
            raise InputError(f"applied_events has “{entry}”, which `adjust` did not write. Put it back.") from cause
    return had


def already_had(held: Holding, event: Event, factor: Decimal, in_force: Collection[Occasion]) -> bool:
    """Raises AdjustmentRefused where the row's past makes both applying and skipping the event unsafe."""
    had, now = had_events(held), Occasion.of(event)
    if now in had:
        if had[now] == _spelt(factor):
            return True
        raise AdjustmentRefused(
            f"{held.describe()}: {now} was applied with the factor {had[now]}, and now gives {_spelt(factor)}. "
            "The price or the terms have changed. Start again from the book as it was before."
        )
    for past in had:
        if problem := _conflict(past, now, past in in_force):
            raise AdjustmentRefused(f"{held.describe()}: the row has had {past}, {problem}")
    return False


def _conflict(past: Occasion, now: Occasion, stands: bool) -> str | None:
    if past.share != now.share:
        return None
    if past.type == now.type and abs((past.day - now.day).days) <= REISSUE_REACH_DAYS and not stands:
        return (
            f"and {now} may be the same event with a new date. If so, start again from the book as it was before. "
            "If not, take the earlier one out of applied_events."
        )
    if past.turn() > now.turn():
        return f"but {now} comes first. Start again from the book as it was before."
    return None


def _spelt(factor: Decimal) -> str:
    return plain(trimmed(factor, _FACTOR_DECIMALS))
