"""Tracks the notices that others replace or withdraw in so many words."""

from jse_notices.archive.models import WithdrawalCause
from jse_notices.archive.resolution.event_state import ExclusionReason, Resolution
from jse_notices.archive.resolution.notice_records import NoticeRecords
from jse_notices.archive.summary import RecordSummary


class Replacements:
    """The links from each notice to those that it replaces or withdraws."""

    def __init__(self, notices: dict[str, NoticeRecords]) -> None:
        self._notices = notices
        self._aliases = {
            other: number
            for number, notice in sorted(notices.items())
            for record in notice.records
            for other in record.other_numbers
        }
        self.predecessors = {number: ended for number, notice in notices.items() if (ended := self._ended_by(notice))}

    def number_of(self, printed: str) -> str:
        """Returns a notice's main number. A notice may bear several numbers, and be cited by any of them."""
        return printed if printed in self._notices else self._aliases.get(printed, printed)

    def _ended_by(self, notice: NoticeRecords) -> set[str]:
        best = notice.best
        records = [best] if best.settlement or best.follow_up else notice.records
        named = {self.number_of(target) for record in records for target in _ends(record)} - {notice.number}
        if best.decision:
            return named
        return {n for n in named if not (n in self._notices and self._notices[n].was_fed_despite(notice))}

    def ancestors(self, number: str) -> set[str]:
        """Returns all the notices that this one ends, directly or not."""
        found: set[str] = set()
        pending = [number]
        while pending:
            new = self.predecessors.get(pending.pop(), set()) - found
            found |= new
            pending += new
        return found

    def end_predecessors(self, result: Resolution) -> set[str]:
        """Takes the ended notices out of force, and returns their numbers.

        A notice ends another even while it is held itself, because the old terms are no longer safe.
        """
        ended = set()
        for number, earlier in sorted(self.predecessors.items()):
            notice = self._notices[number]
            if number in self.ancestors(number):
                result.hold(notice, f"Notice {number} is part of a loop of replacements. Correct one.")
                continue
            verb = "replaces" if notice.best.replaces else "withdraws"
            caveat = "" if notice.best.trusted else ", and waits for a person"
            cause: WithdrawalCause = "replaced" if notice.best.replaces else "called_off"
            for target in earlier:
                ended.add(target)
                text = f"Notice {number} {verb} notice {target}{caveat}."
                result.exclusions[target] = ExclusionReason(text, cause, notice.best.id)
        return ended

    def present_predecessors(self, notice: NoticeRecords) -> list[NoticeRecords]:
        """Returns the notices that this one ends directly, as far as they are in the archive."""
        return [self._notices[n] for n in sorted(self.predecessors.get(notice.number, ())) if n in self._notices]

    def hold_if_unclear(self, notice: NoticeRecords, result: Resolution) -> None:
        """Holds a notice that takes the place of a treatment but gives no event itself."""
        best = notice.best
        changed = next((earlier for earlier in self.present_predecessors(notice) if earlier.best.events), None)
        goes_ahead = best.follow_up.outcome in ("confirmed", "changed") if best.follow_up else best.replaces
        if changed and goes_ahead and not best.events and best.decision != "approved":
            result.hold(
                notice, f"Notice {notice.number} changes notice {changed.number} but gives no event. Settle it."
            )


def _ends(record: RecordSummary) -> list[str]:
    # A follow-up that "amends" a notice changes some terms, and the rest carry over.
    amends_only = record.follow_up and not record.withdraws
    return [] if amends_only else named_as_ended(record)


def named_as_ended(record: RecordSummary) -> list[str]:
    """Returns the numbers that the record says it replaces or withdraws, as printed."""
    return list(filter(None, (record.replaces, record.withdraws, *record.also_ends)))
