"""Finds the events that one day holds for a whole book, and applies them in their order."""

import os
from collections import Counter
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from datetime import date, timedelta
from decimal import localcontext

from jse_notices.adjust.adjuster import apply_event, condition_warnings, starting_book
from jse_notices.adjust.applied_events import EventId, applied_to
from jse_notices.adjust.contracts import expired_warnings, new_share_code, rows_on_underlying, with_share
from jse_notices.adjust.factors import factors_needed, needs_price
from jse_notices.adjust.files.prices_file import read_prices
from jse_notices.adjust.models import (
    AdjustedBook,
    AdjustedPosition,
    AdjustedRows,
    ClosingPrice,
    Position,
    Preview,
    TouchedPosition,
)
from jse_notices.adjust.price_checks import match_prices, positive_figure, prices_needed
from jse_notices.adjust.problems import correction_advice
from jse_notices.adjust.readiness import ReadinessCheck
from jse_notices.archive.archive import Archive
from jse_notices.archive.models import FeedEntry
from jse_notices.arguments import (
    Day,
    FileOr,
    Flag,
    Several,
    Text,
    checks_arguments,
)
from jse_notices.check.trading_days import FIRST_YEAR, LAST_YEAR, is_trading_day, next_trading_day
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.event import Event
from jse_notices.model.methods import rules_of
from jse_notices.model.rules import CONTRACT_KINDS, rules_for
from jse_notices.read.inputs import PathLike

# Changes of code are followed this far back. An older code may belong to another company by now.
_OLD_CODE_DAYS = 366


@checks_arguments
def adjust_book(
    archive: Archive,
    day: Day,
    *,
    positions: FileOr[Position],
    prices: FileOr[ClosingPrice] = (),
    allocate: Flag = False,
    closures: Several[Day] = frozenset(),
    confirmed_prices: Several[Text] = (),
    cents: Flag = False,
) -> AdjustedBook:
    """Return the book after every event in force whose ex-date is `day`. Positions and prices may each be a file.

    `confirmed_prices` names the shares whose price is right, although it is over three times off the notice's example.
    `cents` says that the closes in a file of prices are in cents.
    Raises AdjustmentRefused while a person is needed, and InputError for a bad argument, book or price.
    """
    adjuster = DayAdjuster(archive, day, starting_book(positions), frozenset(closures))
    return adjuster.adjust(prices, allocate, list(confirmed_prices), cents)


class DayAdjuster:
    """Finds the events that one day holds for a book, and then previews or applies them."""

    def __init__(self, archive: Archive, day: date, book: AdjustedRows, closures: frozenset[date]) -> None:
        self._archive = archive
        self._book = AdjustedBook(date=day, **dict(book))
        self._due = _find_due_events(archive, day, self._book.positions, closures)
        self._book.warnings += self._due.warnings
        self.prices_needed = prices_needed(self._due.events)

    def preview(self) -> Preview:
        touched = [
            TouchedPosition(account=row.account, contract=row.contract, quantity=row.quantity, events_due=due)
            for row in self._book.positions
            if (due := self._due.ids_by_row.get(id(row)))
        ]
        warnings = [*self._book.warnings]
        for event in self._due.events:
            warnings += condition_warnings(event)
            if event.adjustment.method is None:
                warnings.append(f"{event.id} has no adjustment method, so a person must give its factors first.")
        return Preview(date=self._book.date, prices_needed=self.prices_needed, touched=touched, warnings=warnings)

    def adjust(
        self, prices: PathLike | Iterable[ClosingPrice], allocate: bool, confirmed: Collection[str], cents: bool
    ) -> AdjustedBook:
        with localcontext(PRECISION):
            matched = self._match_prices(prices, {share.strip().upper() for share in confirmed}, cents)
        for event in self._due.events:
            entry = self._due.entries[event.id]
            try:
                with correction_advice(entry.notice.number, self._archive.record(entry.record_id), event):
                    self._apply(event, matched[event.underlying.code or ""] if needs_price(event) else None, allocate)
            except (AdjustmentRefused, InputError) as refusal:
                if str(refusal).startswith(event.id):
                    raise
                raise type(refusal)(f"{event.id}: {refusal}") from refusal
        for row in self._book.positions:
            days = [self._book.date, *(row.adjusted_days or ())]
            row.adjusted_days = min(days), max(days)
        return self._book

    def _apply(self, event: Event, price: ClosingPrice | None, allocate: bool) -> None:
        if (
            price
            and event.adjustment.method != "price_ratio"
            and any(
                needs_price(other) and other.underlying.code == event.underlying.code and other is not event
                for other in self._due.events
            )
        ):
            raise factors_needed(
                "Another event goes ex on the same day, and no notice says which price this rule takes."
            )
        close, fx = (price.close, price.fx) if price else (None, None)
        factors = apply_event(event, close, fx, self._book, allocate, self._due.in_force)
        self._book.events.append(factors)
        if price:
            # A second payment comes off what the first left, so that the two factors multiply to that of their sum.
            price.close = factors.adjusted_price

    def _match_prices(
        self, prices: PathLike | Iterable[ClosingPrice], confirmed: Collection[str], cents: bool
    ) -> dict[str, ClosingPrice]:
        if isinstance(prices, str | os.PathLike):
            source, given = str(prices), read_prices(prices, self.prices_needed, cents)
        elif cents and prices:
            raise InputError("A ClosingPrice is in rand. Give cents=True only with a file of prices.")
        else:
            source, given = "prices", list(prices)
        matched = match_prices(self._due.events, given, source, confirmed)
        for share, price in matched.items():
            positive_figure(f"closing price of {share}", price.close)
            positive_figure(f"exchange rate of {share}", price.fx)
        return matched


@dataclass
class DueEvents:
    """The events of one day that touch a book."""

    in_force: set[EventId]
    entries: dict[str, FeedEntry]
    """The feed entry of each event in force, by the event's id."""
    ids_by_row: dict[int, list[str]] = field(default_factory=dict)
    """The ids of the events that are still to be applied to a row, by the row's `id()`."""
    events: list[Event] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def _find_due_events(archive: Archive, day: date, book: list[AdjustedPosition], closures: frozenset[date]) -> DueEvents:
    """Return the day's events for the book. Raise AdjustmentRefused if the archive or the book is not ready."""
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise InputError(f"{day} is outside the JSE's calendar. Check the year.")
    since = min([day, *(row.adjusted_days[0] for row in book if row.adjusted_days)])
    next_day = next_trading_day(day, closures)
    entries = list(archive.events(in_force=True, ex_from=min(since, day - timedelta(_OLD_CODE_DAYS))))
    in_force = {EventId.of(entry.event): entry.event for entry in entries}
    todays = _in_order([event for event_id, event in in_force.items() if event_id.day == day])
    if not todays and not is_trading_day(day, closures):
        raise InputError(f"{day} is no trading day, so nothing goes ex on it. The next is {next_day}.")
    readiness = ReadinessCheck(archive, day, book, in_force)
    due = DueEvents(set(in_force), {entry.event.id: entry for entry in entries})
    due.warnings += readiness.require_ready(todays, since)
    _assign_to_rows(todays, book, due)
    due.warnings += _several_events_warnings(due.events)
    due.warnings += _passed_over_warnings(todays, due.events)
    fed = {EventId.of(entry.event) for entry in archive.events(ex_from=day, ex_to=day)}
    due.warnings += [
        f"{event_id} was withdrawn or moved, and is not applied. See `jse-notices events`."
        for event_id in sorted(fed - due.in_force)
        if event_id.day == day and event_id.share in readiness.rows_by_share
    ]
    if not due.events:
        due.warnings.append(f"No event in force touches this book on {day}.")
        due.warnings += [
            f"{event.id} goes ex on the next trading day. The date to give is the ex-date, not the LDT."
            for event_id, event in in_force.items()
            if event_id.day == next_day and event_id.share in readiness.rows_by_share
        ]
    return due


def _in_order(events: list[Event]) -> list[Event]:
    """Sort each share's events by their type. Events under a new code come after the move to that code."""
    new_codes = set(map(new_share_code, events))

    def key(event: Event) -> tuple[bool, str, tuple[date, int], bool, bool, str]:
        event_id, moves = EventId.of(event), new_share_code(event) is not None
        return event_id.share in new_codes, event_id.share, event_id.order(), moves, not _pays_cash(event), event.id

    return sorted(events, key=key)


def _pays_cash(event: Event) -> bool:
    return any(dividend.type == "cash" for dividend in event.dividends)


def _assign_to_rows(todays: list[Event], book: list[AdjustedPosition], due: DueEvents) -> None:
    """Note which events each row takes, following the rows through the day's changes of code and then undoing those."""
    applied = {id(row): applied_to(row) for row in book if row.applied_events}
    for event in todays:
        event_id = EventId.of(event)
        due.warnings += expired_warnings(book, event)
        pending = rows_on_underlying([row for row in book if event_id not in applied.get(id(row), ())], event)
        if pending:
            _refuse_gained_shares(event, todays)
        contracts = {contract.code: contract for _, contract in pending}
        moved = {code: with_share(code, event, new_share_code(event, c.kind)) for code, c in contracts.items()}
        for row, contract in pending:
            ids_due = due.ids_by_row.setdefault(id(row), [])
            _refuse_takeover_shares(row, event, [*ids_due, *map(str, applied.get(id(row), ()))])
            ids_due.append(event.id)
            row.new_contract = moved[contract.code]
        # A row that has since left the share may have had this event, or may have missed it.
        if pending or any(
            past.share == event_id.share and past.day >= event_id.day for ids in applied.values() for past in ids
        ):
            due.events.append(event)
    for row in book:
        row.new_contract = row.contract


def _refuse_gained_shares(event: Event, todays: list[Event]) -> None:
    gained = {rule.code for kind in CONTRACT_KINDS for rule in rules_for(kind, rules_of(event))[1:] if rule.code}
    for other in (other for other in todays if other.underlying.code in gained):
        raise AdjustmentRefused(
            f"{event.id} gives positions in {other.underlying.code}, and no notice says whether they take part in "
            f"{other.id}. Adjust for each event on its own, with the notice as FILE."
        )


def _refuse_takeover_shares(row: AdjustedPosition, event: Event, earlier: list[str]) -> None:
    share, _, day = EventId.of(event)
    for other in earlier:
        if other.endswith(f"-takeover-{day}") and not other.startswith(f"{share}-"):
            raise AdjustmentRefused(
                f"{row.describe()}: {other} moves the row to {share}, and no notice says whether those new shares take "
                f"part in {event.id}. Adjust the row by hand, and leave it out of the book."
            )


def _several_events_warnings(events: list[Event]) -> list[str]:
    """Say in which order a share's events are applied. Refuse two that may both take off the same cash dividend."""
    warnings = []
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
            warnings.append(f"{share} has {count} events, in this order: {', '.join(e.type for e in own)}.{basis}")
    return warnings


def _passed_over_warnings(todays: list[Event], due: list[Event]) -> list[str]:
    """Warn of an event that touches no row because an earlier one moved the rows to another code, such as a basket."""
    return [
        f"{move.id} moves the positions to {code}, so {event.id} is not applied to them. Check that this is meant."
        for move in due
        if (code := new_share_code(move))
        for event in todays
        if event.underlying.code == move.underlying.code and event not in due
    ]
