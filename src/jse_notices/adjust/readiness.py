"""Refuses a day that the archive or the book is not ready for."""

from collections import defaultdict
from collections.abc import Collection
from datetime import date, timedelta

import regex

from jse_notices.adjust.files.tables import some_of
from jse_notices.adjust.history import Occasion, had_events
from jse_notices.adjust.holdings import moves_to, shares_named
from jse_notices.adjust.models import AdjustedPosition
from jse_notices.archive.archive import Archive
from jse_notices.archive.models import Waiting
from jse_notices.errors import AdjustmentRefused
from jse_notices.model.event import LEGACY_ENDINGS, Event
from jse_notices.values.contract_codes import read_contract_code

_LEGACY_CODE = regex.compile(rf"[A-Z0-9]{{2,6}}(?:{'|'.join(LEGACY_ENDINGS)})")


def require_none_waiting(archive: Archive, day: date, shares: Collection[str]) -> list[str]:
    """Returns warnings of what waits and shows neither a share nor a date, such as a file that could not be read."""
    if archive.status().unfinished:
        raise AdjustmentRefused("An ingest is running or was cut short, so events may be missing. Let one finish.")
    waiting = archive.waiting(ex_from=day, ex_to=day)
    if barring := [item for item in waiting if any(s in shares for s in item.underlyings) or _dated_only(item)]:
        raise AdjustmentRefused(
            f"What waits for a person may touch a held share on {day}. Decide it with `jse-notices review`.\n"
            + "\n".join(map(_describe, barring))
        )
    unknown = [_describe(item) for item in waiting if not item.underlyings]
    return ["What waits for a person with no known share may touch this book.\n" + some_of(unknown)] if unknown else []


def _dated_only(item: Waiting) -> bool:
    return not item.underlyings and item.ex_date is not None


def _describe(item: Waiting) -> str:
    name = f"Notice {item.notice}" if item.notice else item.path
    return f"{name} ({', '.join([*item.underlyings, f'record {item.id}'])}): {item.reason}"


class Readiness:
    def __init__(
        self, archive: Archive, day: date, book: list[AdjustedPosition], in_force: dict[Occasion, Event]
    ) -> None:
        self._archive, self._day, self._book, self._in_force = archive, day, book, in_force
        moves = ((occasion, moves_to(in_force[occasion])) for occasion in sorted(in_force, key=Occasion.turn))
        self._moves = {occasion: code for occasion, code in moves if code and occasion.day <= day}
        named = {code: shares_named(code) for code in {held.contract for held in book}}
        self.shares: dict[str, list[AdjustedPosition]] = defaultdict(list)
        for held in book:
            for share in named[held.contract] if held.quantity else ():
                self.shares[share].append(held)

    def require_ready(self, todays: list[Event], since: date) -> list[str]:
        """Returns what is worth a warning and no refusal. `since` is the first day that the book was adjusted for."""
        later_codes = {code for share in self.shares for code in self._later_codes(share)}
        warnings = require_none_waiting(self._archive, self._day, {*self.shares, *later_codes})
        self._refuse_missed_events()
        self._refuse_early_renaming(todays)
        return [*warnings, *self._old_codes(todays), *self._doubts_about_the_past(since), *self._unread_codes()]

    def _later_codes(self, share: str) -> dict[str, Occasion]:
        """The codes that a share has moved to, up to and including the day, each with the event that moved it."""
        codes: dict[str, Occasion] = {}
        for occasion, code in self._moves.items():
            if occasion.share == share:
                share, codes[code] = code, occasion
        return codes

    def _lacking(self, share: str, occasion: Occasion) -> list[AdjustedPosition]:
        return [held for held in self.shares.get(share, ()) if occasion not in had_events(held)]

    def _refuse_missed_events(self) -> None:
        missed = [
            f"{held.describe()}: the row never had {occasion}. Adjust for {occasion.day} first. "
            "If the row was opened or adjusted by hand since, empty its adjusted_days."
            for occasion, event in sorted(self._in_force.items(), key=lambda item: item[0].turn())
            if occasion.day < self._day and event.adjustment.method != "no_adjustment"
            for held in self._lacking(occasion.share, occasion)
            if held.adjusted_days and held.adjusted_days[0] <= occasion.day
        ]
        if missed:
            raise AdjustmentRefused(some_of(missed))

    def _refuse_early_renaming(self, todays: list[Event]) -> None:
        """A row that has its new code already would slip past the day's other events on the old one."""
        for renaming in (event for event in todays if event.type == "name_change"):
            old, new = renaming.underlying.code, moves_to(renaming)
            others = [event.id for event in todays if event.underlying.code == old and event is not renaming]
            if others and new and (rows := self._lacking(new, Occasion.of(renaming))):
                raise AdjustmentRefused(
                    f"{rows[0].describe()}: the row is on {new} already, so it may or may not have had "
                    f"{' and '.join(others)}. Give the book as it was on the LDT, under {old}."
                )

    def _old_codes(self, todays: list[Event]) -> list[str]:
        warnings = []
        for share, (held, *_) in self.shares.items():
            codes = {code: move for code, move in self._later_codes(share).items() if move.day < self._day}
            if not codes:
                continue
            new, move = next(iter(codes.items()))
            stale = f"{held.describe()}: {share} became {new} on {move.day}"
            way_out = f"Adjust for {move.day} first, or correct the code."
            if missed := [event.id for event in todays if event.underlying.code in codes]:
                raise AdjustmentRefused(f"{stale}, so the row would miss {' and '.join(missed)}. {way_out}")
            warnings.append(f"{stale}. {way_out}")
        return warnings

    def _doubts_about_the_past(self, since: date) -> list[str]:
        had = {occasion for held in self._book for occasion in had_events(held) if occasion.day >= since}
        warnings = [
            f"The book has had {occasion}, which is not in force in this archive. Check whether it must be undone."
            for occasion in sorted(had - set(self._in_force))
        ]
        if since < self._day:
            warnings += [
                f"An earlier day may have to be adjusted once this is decided. {_describe(item)}"
                for item in self._archive.waiting(ex_from=since, ex_to=self._day - timedelta(1))
                if any(share in self.shares for share in item.underlyings)
            ]
        return warnings

    def _unread_codes(self) -> list[str]:
        held_codes = dict.fromkeys(held.contract for held in self._book)
        codes = [code for code in held_codes if not (read_contract_code(code) or _LEGACY_CODE.fullmatch(code))]
        if not codes:
            return []
        more = f" and {len(codes) - 1} more" if len(codes) > 1 else ""
        return [f"Left as they are, being no contract codes such as 19MAR26 ABC PHY: “{codes[0]}”{more}."]
