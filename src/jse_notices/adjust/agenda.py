"""Which of an archive's events a day holds for a book, and in what order."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import date, timedelta

from jse_notices.adjust.adjuster import on_underlying
from jse_notices.adjust.history import Occasion, had_events
from jse_notices.adjust.holdings import moved_code, moves_to
from jse_notices.adjust.models import AdjustedPosition
from jse_notices.adjust.readiness import Readiness
from jse_notices.archive.archive import Archive
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, is_trading_day, next_trading_day
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.event import Event

# Further back, an old code may belong to another company by now.
_OLD_CODE_DAYS = 366


@dataclass
class Agenda:
    in_force: set[Occasion]
    due: list[list[str]]
    """For each row of the book, the ids of the events that it has yet to take."""
    events: list[Event] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def read_agenda(archive: Archive, day: date, book: list[AdjustedPosition], closures: frozenset[date]) -> Agenda:
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"{day} is outside the JSE's calendar. Check the year.")
    since = min([day, *(held.adjusted_days[0] for held in book if held.adjusted_days)])
    following = next_trading_day(day, closures)
    entries = archive.events(in_force=True, ex_from=min(since, day - timedelta(_OLD_CODE_DAYS)))
    in_force = {Occasion.of(entry.event): entry.event for entry in entries}
    todays = _in_order([event for occasion, event in in_force.items() if occasion.day == day])
    if not todays and not is_trading_day(day, closures):
        raise InputError(f"{day} is no trading day, so nothing goes ex on it. The next is {following}.")
    readiness = Readiness(archive, day, book, in_force)
    agenda = Agenda(set(in_force), [[] for _ in book], warnings=readiness.require_ready(todays, since))
    _assign(todays, book, agenda)
    agenda.warnings += _order_notes(agenda.events)
    fed = {Occasion.of(entry.event) for entry in archive.events(ex_from=day, ex_to=day)}
    agenda.warnings += [
        f"{occasion} was withdrawn or moved, and is not applied. See `jse-notices events`."
        for occasion in sorted(fed - agenda.in_force)
        if occasion.day == day and occasion.share in readiness.shares
    ]
    if not agenda.events:
        agenda.warnings.append(f"No event in force touches this book on {day}.")
        agenda.warnings += [
            f"{event.id} goes ex on the next trading day. The date to give is the ex-date, not the LDT."
            for occasion, event in in_force.items()
            if occasion.day == following and occasion.share in readiness.shares
        ]
    return agenda


def _in_order(events: list[Event]) -> list[Event]:
    """A share's events by their turn, and those under a new code after the move to it."""
    new_codes = set(map(moves_to, events))

    def place(event: Event) -> tuple[bool, str, tuple[date, int], bool, str]:
        occasion = Occasion.of(event)
        return occasion.share in new_codes, occasion.share, occasion.turn(), not _pays_cash(event), event.id

    return sorted(events, key=place)


def _pays_cash(event: Event) -> bool:
    return any(dividend.type == "cash" for dividend in event.dividends)


def _assign(todays: list[Event], book: list[AdjustedPosition], agenda: Agenda) -> None:
    """Follows each row through the day's changes of code."""
    rows = [held.model_copy() for held in book]
    had = {id(row): had_events(row) for row in rows}
    due = {id(row): ids for row, ids in zip(rows, agenda.due, strict=True)}
    for event in todays:
        occasion = Occasion.of(event)
        pending = on_underlying([row for row in rows if occasion not in had[id(row)]], event)
        for row, contract in pending:
            _refuse_takeover_shares(row, event, [*due[id(row)], *map(str, had[id(row)])])
            due[id(row)].append(event.id)
            row.new_contract = moved_code(contract.code, event)
        # A row that has since left the share may have had this event, or have missed it.
        if pending or any(
            past.share == occasion.share and past.day >= occasion.day for h in had.values() for past in h
        ):
            agenda.events.append(event)


def _refuse_takeover_shares(row: AdjustedPosition, event: Event, earlier: list[str]) -> None:
    share, _, day = Occasion.of(event)
    for other in earlier:
        if other.endswith(f"-takeover-{day}") and not other.startswith(f"{share}-"):
            raise AdjustmentRefused(
                f"{row.describe()}: {other} moves the row to {share}, and no notice says whether those new shares take "
                f"part in {event.id}. Adjust the row by hand, and leave it out of the book."
            )


def _order_notes(events: list[Event]) -> list[str]:
    notes = []
    for share, count in Counter(event.underlying.code for event in events).items():
        own = [event for event in events if event.underlying.code == share]
        payments = [event for event in own if event.adjustment.method == "price_ratio"]
        if sum(map(_pays_cash, payments)) > 1:
            raise AdjustmentRefused(
                f"{' and '.join(event.id for event in payments)} each take off a cash dividend, which may be the same "
                "one. Correct one with `review correct`, or adjust this share by hand."
            )
        if count > 1:
            basis = " Dividends are taken as paid on each share held on the LDT." if payments else ""
            notes.append(f"{share} has {count} events, in this order: {', '.join(e.type for e in own)}.{basis}")
    return notes
