"""Applies all of a day's events to a whole book."""

import os
from collections.abc import Iterable
from datetime import date

from jse_notices.adjust.adjuster import apply_event, unadjusted
from jse_notices.adjust.agenda import Agenda, read_agenda
from jse_notices.adjust.factors import condition_caution
from jse_notices.adjust.files.positions_file import read_book
from jse_notices.adjust.files.prices_file import read_prices
from jse_notices.adjust.models import AdjustedBook, ClosingPrice, Position, Preview, TouchedPosition
from jse_notices.adjust.prices import match_prices, prices_needed
from jse_notices.archive.archive import Archive
from jse_notices.errors import AdjustmentRefused, InputError
from jse_notices.read.inputs import PathLike

_MOST_SHARES_SHOWN = 10


def adjust_book(
    archive: Archive,
    day: date,
    *,
    positions: PathLike | Iterable[Position],
    prices: PathLike | Iterable[ClosingPrice] = (),
    allocate: bool = False,
    closures: frozenset[date] = frozenset(),
) -> AdjustedBook:
    """The book after every event in force whose ex-date is `day`. Positions and prices may each be a file.

    Raises AdjustmentRefused while a person is needed, and InputError for a bad book or for missing prices.
    """
    return Day(archive, day, positions, closures).adjust(prices, allocate)


class Day:
    """A book, and the events that one day holds for it."""

    def __init__(
        self, archive: Archive, day: date, positions: PathLike | Iterable[Position], closures: frozenset[date]
    ) -> None:
        self._book = AdjustedBook(date=day)
        if isinstance(positions, str | os.PathLike):
            read = read_book(positions)
            positions, self._book.warnings = read.holdings, read.warnings
        self._book.positions = [unadjusted(position) for position in positions]
        self._agenda: Agenda = read_agenda(archive, day, self._book.positions, closures)
        self._book.warnings += self._agenda.warnings
        self.prices_needed = prices_needed(self._agenda.events)

    def preview(self) -> Preview:
        touched = [
            TouchedPosition(account=held.account, contract=held.contract, quantity=held.quantity, events_due=due)
            for held, due in zip(self._book.positions, self._agenda.due, strict=True)
            if due
        ]
        warnings = [*self._book.warnings, *filter(None, map(condition_caution, self._agenda.events))]
        return Preview(date=self._book.date, prices_needed=self.prices_needed, touched=touched, warnings=warnings)

    def adjust(self, prices: PathLike | Iterable[ClosingPrice], allocate: bool) -> AdjustedBook:
        book = self._book
        matched = self._match(prices)
        for event in self._agenda.events:
            price = matched[event.underlying.code or ""] if event.adjustment.method == "price_ratio" else None
            close, fx = (price.close, price.fx) if price else (None, None)
            try:
                book.events.append(apply_event(event, close, fx, book, allocate, self._agenda.in_force))
            except (AdjustmentRefused, InputError) as refusal:
                raise type(refusal)(f"{event.id}: {refusal}") from refusal
            if price:
                # A second payment comes off what the first left, so that the two factors multiply to that of their sum.
                price.close = book.events[-1].adjusted_price
        for held in book.positions:
            days = [book.date, *(held.adjusted_days or ())]
            held.adjusted_days = min(days), max(days)
        return book

    def _match(self, prices: PathLike | Iterable[ClosingPrice]) -> dict[str, ClosingPrice]:
        if isinstance(prices, str | os.PathLike):
            source, given = str(prices), read_prices(prices, self.prices_needed)
        else:
            source, given = "prices", list(prices)
        matched = match_prices(self._agenda.events, given, source)
        if unused := sorted({price.underlying.upper() for price in given} - set(matched)):
            shown = ", ".join(unused) if len(unused) <= _MOST_SHARES_SHOWN else f"{len(unused)} other shares"
            self._book.warnings.append(f"No event of {self._book.date} needs the price of {shown} for this book.")
        return matched
