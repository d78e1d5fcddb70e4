"""Applies all of a day's events to a whole book."""

import os
from collections.abc import Collection, Iterable
from datetime import date
from decimal import localcontext

from jse_notices.adjust.adjuster import apply_event, condition_warnings, starting_book
from jse_notices.adjust.due_events import find_due_events
from jse_notices.adjust.factors import factors_needed, needs_price
from jse_notices.adjust.files.prices_file import read_prices
from jse_notices.adjust.models import AdjustedBook, AdjustedRows, ClosingPrice, Position, Preview, TouchedPosition
from jse_notices.adjust.price_checks import match_prices, positive_figure, prices_needed
from jse_notices.adjust.problems import correction_advice
from jse_notices.archive.archive import Archive
from jse_notices.arguments import (
    Day,
    FileOr,
    Flag,
    Several,
    Text,
    checks_arguments,
)
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.event import Event
from jse_notices.read.inputs import PathLike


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
        self._due = find_due_events(archive, day, self._book.positions, closures)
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
