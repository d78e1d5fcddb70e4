"""Refuses to adjust a day for which the archive or the book is not ready."""

import re
from collections import defaultdict
from collections.abc import Collection
from datetime import date, timedelta
from typing import NoReturn

from jse_notices.adjust.applied_events import EventId, applied_to
from jse_notices.adjust.contracts import ends_on_ldt, new_share_code, shares_named
from jse_notices.adjust.factors import method_needed
from jse_notices.adjust.models import AdjustedPosition
from jse_notices.adjust.problems import correction_advice, problem_list
from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Waiting
from jse_notices.errors import AdjustmentRefused
from jse_notices.model.event import LEGACY_ENDINGS, Event
from jse_notices.model.kinds import Order
from jse_notices.values.contract_codes import read_contract_code

_LEGACY_CODE = re.compile(rf"[A-Z0-9]{{2,6}}(?:{'|'.join(LEGACY_ENDINGS)})")


def require_none_waiting(archive: Archive, day: date, shares: Collection[str]) -> list[str]:
    """Refuse while a record that may concern these shares on this day waits for a person.

    Return a warning of what waits and shows neither a share nor a date, such as a file that could not be read.
    """
    if archive.status().unfinished:
        raise AdjustmentRefused("An ingest is running or was cut short, so events may be missing. Let one finish.")
    waiting = archive.waiting(ex_from=day, ex_to=day)
    if relevant := [item for item in waiting if any(s in shares for s in item.underlyings) or _has_only_a_date(item)]:
        _refuse_for(relevant, archive, day, shares)
    if unknown := [_describe(item) for item in waiting if not item.underlyings]:
        return ["What waits for a person with no known share may touch this book.\n" + problem_list(unknown)]
    return []


def _refuse_for(waiting: list[Waiting], archive: Archive, day: date, shares: Collection[str]) -> NoReturn:
    """Name the records that wait. If the event of one lacks a method, say how to give it."""
    listed = "\n".join([f"What waits for a person may touch a share in the book on {day}.", *map(_describe, waiting)])
    # A follow-up has no method either, but it needs to be settled rather than corrected.
    for record in (archive.record(item.id) for item in waiting if not item.concerns):
        for event in record.events:
            if event.adjustment.method is None and event.underlying.code in shares:
                with correction_advice(record.notice.number, record, event):
                    raise method_needed(event, f"{listed}\n")
    raise AdjustmentRefused(
        f"{listed}\nDecide it on the desk (`jse-notices review serve`) or with `jse-notices review`."
    )


def _has_only_a_date(item: Waiting) -> bool:
    return not item.underlyings and item.ex_date is not None


def _describe(item: Waiting) -> str:
    name = f"Notice {item.notice}" if item.notice else item.path
    return f"{name} ({', '.join([*item.underlyings, f'record {item.id}'])}): {item.reason}"


class ReadinessCheck:
    """Compares a book with the events in force, to find rows that missed an event or still have an old code."""

    def __init__(
        self, archive: Archive, day: date, book: list[AdjustedPosition], in_force: dict[EventId, Event]
    ) -> None:
        self._archive, self._day, self._book, self._in_force = archive, day, book, in_force
        moves = ((event_id, new_share_code(in_force[event_id])) for event_id in sorted(in_force, key=EventId.order))
        self._code_changes = {
            event_id: code
            for event_id, code in moves
            # After a move to a basket the share is still listed, and new contracts rightly have its code.
            if code and (event_id.day == day or (event_id.day < day and _ends_old_code(in_force[event_id])))
        }
        named = {code: shares_named(code) for code in {row.contract for row in book}}
        self.rows_by_share: dict[str, list[AdjustedPosition]] = defaultdict(list)
        for row in book:
            for share in named[row.contract] if row.quantity else ():
                self.rows_by_share[share].append(row)

    def require_ready(self, todays: list[Event], since: date) -> list[str]:
        """Raise AdjustmentRefused, or return warnings. `since` is the first day for which the book was adjusted."""
        later_codes = {code for share in self.rows_by_share for code in self._later_codes(share)}
        warnings = require_none_waiting(self._archive, self._day, {*self.rows_by_share, *later_codes})
        self._refuse_missed_events()
        self._refuse_early_renaming(todays)
        return [*warnings, *self._check_old_codes(todays), *self._earlier_day_warnings(since), *self._unknown_codes()]

    def _later_codes(self, share: str) -> dict[str, EventId]:
        """Return the codes that a share has moved to, up to and including the day, each with the event that did it."""
        codes: dict[str, EventId] = {}
        for event_id, code in self._code_changes.items():
            if event_id.share == share:
                share, codes[code] = code, event_id
        return codes

    def _rows_without(self, share: str, event_id: EventId) -> list[AdjustedPosition]:
        return [row for row in self.rows_by_share.get(share, ()) if event_id not in applied_to(row)]

    def _refuse_missed_events(self) -> None:
        missed = [
            f"{row.describe()}: the row never had {event_id}. Adjust for {event_id.day} first. "
            "If the row was opened or adjusted by hand since, empty its adjusted_days."
            for event_id, event in sorted(self._in_force.items(), key=lambda item: item[0].order())
            if event_id.day < self._day and event.adjustment.method != "no_adjustment"
            for row in self._rows_without(event_id.share, event_id)
            if row.adjusted_days and row.adjusted_days[0] <= event_id.day
            if not ends_on_ldt(read_contract_code(row.contract), event)
        ]
        if missed:
            raise AdjustmentRefused(problem_list(missed))

    def _refuse_early_renaming(self, todays: list[Event]) -> None:
        """Refuse a row that has its new code already, since it would miss the day's other events on the old one."""
        for renaming in (event for event in todays if event.type == "name_change"):
            old, new = renaming.underlying.code, new_share_code(renaming)
            others = [event.id for event in todays if event.underlying.code == old and event is not renaming]
            if others and new and (rows := self._rows_without(new, EventId.of(renaming))):
                raise AdjustmentRefused(
                    f"{rows[0].describe()}: the row is on {new} already, so it may or may not have had "
                    f"{' and '.join(others)}. Give the book as it was on the LDT, under {old}."
                )

    def _check_old_codes(self, todays: list[Event]) -> list[str]:
        """Warn of rows under a code that has changed, and refuse those that would miss an event because of it."""
        warnings = []
        for share, (row, *_) in self.rows_by_share.items():
            codes = {code: move for code, move in self._later_codes(share).items() if move.day < self._day}
            if not codes:
                continue
            new, move = next(iter(codes.items()))
            stale = f"{row.describe()}: {share} became {new} on {move.day}"
            way_out = f"Adjust for {move.day} first, or correct the code."
            if missed := [event.id for event in todays if event.underlying.code in codes]:
                raise AdjustmentRefused(f"{stale}, so the row would miss {' and '.join(missed)}. {way_out}")
            warnings.append(f"{stale}. {way_out}")
        return warnings

    def _earlier_day_warnings(self, since: date) -> list[str]:
        applied = {event_id for row in self._book for event_id in applied_to(row) if event_id.day >= since}
        warnings = [
            f"The book has had {event_id}, which is not in force in this archive. Check whether it must be undone."
            for event_id in sorted(applied - set(self._in_force))
        ]
        if since < self._day:
            warnings += [
                f"An earlier day may have to be adjusted once this is decided. {_describe(item)}"
                for item in self._archive.waiting(ex_from=since, ex_to=self._day - timedelta(1))
                if any(share in self.rows_by_share for share in item.underlyings)
            ]
        return warnings

    def _unknown_codes(self) -> list[str]:
        all_codes = dict.fromkeys(row.contract for row in self._book)
        codes = [code for code in all_codes if not (read_contract_code(code) or _LEGACY_CODE.fullmatch(code))]
        if not codes:
            return []
        more = f" and {len(codes) - 1} more" if len(codes) > 1 else ""
        return [f"These are no contract codes such as 19MAR26 ABC PHY, and were left as they are: “{codes[0]}”{more}."]


def _ends_old_code(event: Event) -> bool:
    return event.kind.order >= Order.END
