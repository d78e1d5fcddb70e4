"""The records of one notice: which of them speaks for it, and whether the others contradict that one."""

from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from jse_notices.archive.summary import Summary, Terms
from jse_notices.model.record import serial_and_year

# A copy that broke off may lack any term, or part of its table, without disagreeing.
_OPEN_TO_LOSS = ("id", "date", "contracts")


@dataclass(eq=False)
class Copies:
    """`number` is the record's id where the notice has no number. The best record comes first."""

    number: str
    records: list[Summary]
    fed_before_upgrade: bool

    @property
    def best(self) -> Summary:
        return self.records[0]

    @cached_property
    def order(self) -> tuple[date, tuple[int, ...], str]:
        return self.best.date or date.max, (serial_and_year(self.number) or ())[::-1], self.number

    @property
    def inherited(self) -> bool:
        return any(record.inherited for record in self.records)

    @property
    def is_treatment(self) -> bool:
        """Whether it gives events of its own, and does not just speak of one."""
        return self.best.has_whole_events or (self.best.trusted and bool(self.best.events))

    def is_shielded_from(self, other: "Copies") -> bool:
        """The two stood together while this was fed, so only the upgrade could have set one against the other."""
        return self.fed_before_upgrade and other.inherited


def gather(summaries: Iterable[Summary], fed_before_upgrade: Set[str]) -> dict[str, Copies]:
    by_number: dict[str, list[Summary]] = defaultdict(list)
    for summary in sorted(summaries, key=rank):
        by_number[summary.number or summary.id].append(summary)
    return {number: Copies(number, records, number in fed_before_upgrade) for number, records in by_number.items()}


def rank(summary: Summary) -> tuple[bool | str, ...]:
    """The lowest speaks for its notice."""
    return (
        summary.decision == "dismissed",
        summary.settlement is None,
        summary.decision is None,
        not summary.trusted,
        summary.follow_up is None,
        summary.id,
    )


def says_more(best: Summary, other: Summary) -> bool:
    """Whether a doubted copy has a mark or a sentence that the sound one lacks, and that damage does not explain."""
    is_covered = other.is_cut_short or best.settlement is not None or set(other.sentences) <= set(best.sentences)
    return other.is_marked or not is_covered


def disagreement(best: Summary, other: Summary) -> str | None:
    """What differs, in words. `best` is a trusted record."""
    if best.settlement and not best.events:
        return None
    if best.follow_up:
        return "what becomes of the earlier event" if other.follow_up not in (None, best.follow_up) else None
    for name, ours, theirs in (
        ("replaces", best.replaces, other.replaces),
        ("withdraws", best.withdraws, other.withdraws),
    ):
        if ours != theirs and (theirs or other.trusted) and not best.settlement:
            return f"{name} {ours} or {theirs}"
    if other.trusted and len(best.events) != len(other.events):
        return f"{len(best.events)} events or {len(other.events)}"
    for event in other.events:
        differences = [_differences(own.terms, event.terms, other.trusted) for own in best.events]
        if all(differences):
            closest = min(differences or [["no event or one"]], key=len)
            return ", ".join(closest)
    return None


def _differences(ours: Terms, theirs: Terms, whole: bool) -> list[str]:
    names = {*ours, *theirs} - {"id", "date"} if whole else set(theirs) - set(_OPEN_TO_LOSS)
    if not whole and theirs["type"] == "other":
        names.discard("type")
    return [
        f"{name} {ours.get(name)} or {theirs.get(name)}" for name in sorted(names) if ours.get(name) != theirs.get(name)
    ]
