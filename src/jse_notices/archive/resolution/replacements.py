"""The notices that others explicitly replace or withdraw."""

from jse_notices.archive.resolution.event_state import Ground, Resolution
from jse_notices.archive.resolution.notice_records import Copies
from jse_notices.archive.summary import Summary


class Links:
    def __init__(self, notices: dict[str, Copies]) -> None:
        self._notices = notices
        self._aliases = {
            other: number
            for number, notice in sorted(notices.items())
            for record in notice.records
            for other in record.other_numbers
        }
        self.predecessors = {number: ended for number, notice in notices.items() if (ended := self._ended_by(notice))}

    def number_of(self, printed: str) -> str:
        """A notice may bear several numbers, and be named by any."""
        return printed if printed in self._notices else self._aliases.get(printed, printed)

    def _ended_by(self, notice: Copies) -> set[str]:
        best = notice.best
        speakers = [best] if best.settlement or best.follow_up else notice.records
        named = {self.number_of(target) for record in speakers for target in _ends(record)} - {notice.number}
        if best.decision:
            return named
        return {n for n in named if not (n in self._notices and self._notices[n].is_shielded_from(notice))}

    def ancestors(self, number: str) -> set[str]:
        found: set[str] = set()
        pending = [number]
        while pending:
            new = self.predecessors.get(pending.pop(), set()) - found
            found |= new
            pending += new
        return found

    def end_predecessors(self, result: Resolution) -> set[str]:
        """A link ends the earlier notice even while the later one needs review: the old terms are not safe."""
        ended = set()
        for number, earlier in sorted(self.predecessors.items()):
            notice = self._notices[number]
            if number in self.ancestors(number):
                result.hold(notice, f"Notice {number} is part of a loop of replacements. Correct one.")
                continue
            verb = "replaces" if notice.best.replaces else "withdraws"
            caveat = "" if notice.best.trusted else ", and needs review"
            for target in earlier:
                ended.add(target)
                result.grounds[target] = Ground(f"Notice {number} {verb} notice {target}{caveat}.", notice.best.id)
        return ended

    def present_predecessors(self, notice: Copies) -> list[Copies]:
        return [self._notices[n] for n in sorted(self.predecessors.get(notice.number, ())) if n in self._notices]

    def hold_if_unclear(self, notice: Copies, result: Resolution) -> None:
        best = notice.best
        changed = next((earlier for earlier in self.present_predecessors(notice) if earlier.best.events), None)
        goes_ahead = best.follow_up.outcome in ("confirmed", "changed") if best.follow_up else best.replaces
        if changed and goes_ahead and not best.events and best.decision != "approved":
            result.hold(
                notice, f"Notice {notice.number} changes notice {changed.number} but gives no event. Settle it."
            )


def _ends(record: Summary) -> list[str]:
    # A follow-up that "amends" a notice changes some terms, and the rest carry over.
    amends_only = record.follow_up and not record.withdraws
    return [] if amends_only else named_as_ended(record)


def named_as_ended(record: Summary) -> list[str]:
    return list(filter(None, (record.replaces, record.withdraws, *record.also_ends)))
