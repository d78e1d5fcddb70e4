"""Groups the records of one notice, picks the one that speaks for it, and compares the others with that one."""

from collections import defaultdict
from collections.abc import Iterable, Set
from dataclasses import dataclass
from datetime import date
from functools import cached_property

from jse_notices.archive.summary import RecordSummary
from jse_notices.archive.terms import Terms, differing_terms, stated_by_one, term_in_words, term_label
from jse_notices.model.record import serial_and_year


@dataclass(eq=False)
class NoticeRecords:
    """All the records of one notice that are not dismissed, with the best one first."""

    number: str
    """The notice's number, or the record's id where it has none."""
    records: list[RecordSummary]
    fed_in_format_1: bool = False
    """True where its events were in force when the archive was upgraded from format 1."""
    is_marked_copy: bool = False
    """True where this stands for one settled copy, which acts on its notice's event as a follow-up would."""

    @property
    def best(self) -> RecordSummary:
        return self.records[0]

    @property
    def name(self) -> str:
        """How a sentence about it starts."""
        return f"A marked copy of notice {self.number}" if self.is_marked_copy else f"Notice {self.number}"

    @cached_property
    def order(self) -> tuple[date, tuple[int, ...], str]:
        """The key that sorts notices by date, and then by year and serial number."""
        return self.best.date or date.max, (serial_and_year(self.number) or ())[::-1], self.number

    @property
    def stored_in_format_1(self) -> bool:
        return any(record.stored_format == 1 for record in self.records)

    @property
    def is_treatment(self) -> bool:
        """Whether it gives events of its own, rather than only speaking of one."""
        return self.best.has_whole_events or (self.best.trusted and bool(self.best.events))

    def was_fed_despite(self, other: "NoticeRecords") -> bool:
        """Tells whether the other notice left this one in force until an upgrade. Only a person may change that."""
        if self.fed_in_format_1 and other.stored_in_format_1:
            return True
        return any(record.stored_format for record in other.records) and any(
            record.fed_at_upgrade and other.number not in record.followed_at_upgrade for record in self.records
        )


def group_by_notice(summaries: Iterable[RecordSummary], fed_in_format_1: Set[str]) -> dict[str, NoticeRecords]:
    """Returns each notice's records, by the notice's number."""
    by_number: dict[str, list[RecordSummary]] = defaultdict(list)
    for summary in sorted(summaries, key=rank):
        by_number[summary.number or summary.id].append(summary)
    return {number: NoticeRecords(number, records, number in fed_in_format_1) for number, records in by_number.items()}


def rank(summary: RecordSummary) -> tuple[bool | str, ...]:
    """Returns the key that sorts the record which speaks for a notice before its other copies."""
    return (
        summary.decision == "dismissed",
        summary.copy_settlement is not None,
        summary.settlement is None,
        summary.decision is None,
        not summary.trusted,
        summary.follow_up is None,
        # A copy that a newer release has read must not amend the event merely by taking the fed record's place.
        not summary.fed_at_upgrade,
        summary.id,
    )


def says_more(best: RecordSummary, other: RecordSummary) -> bool:
    """Tells whether a held copy has a mark or words that the sound one lacks, and that damage does not explain."""
    is_within_best = {*other.wordings, *other.additions} <= {*best.wordings, *best.additions}
    return other.is_marked or not (is_within_best or other.is_cut_short or best.settlement)


def disagreement(best: RecordSummary, other: RecordSummary) -> str | None:
    """Says in words how another copy contradicts the best record, which must be trusted. None where it does not."""
    if best.settlement and not best.events:
        return None
    if best.follow_up:
        return "what becomes of the earlier event" if other.follow_up not in (None, best.follow_up) else None
    for name, ours, theirs in (
        ("replaces", best.replaces, other.replaces),
        ("withdraws", best.withdraws, other.withdraws),
    ):
        if ours != theirs and (theirs or other.trusted) and not best.settlement:
            return f"{name} {ours or 'none'} or {theirs or 'none'}"
    if other.trusted and len(best.events) != len(other.events):
        return f"{len(best.events)} events or {len(other.events)}"
    spans_releases = bool(best.stored_format or other.stored_format)
    for event in other.events:
        differences = [_differences(own.terms, event.terms, other.trusted, spans_releases) for own in best.events]
        if all(differences):
            closest = min(differences or [["no event or one"]], key=len)
            return ", ".join(closest)
    return None


def _differences(ours: Terms, theirs: Terms, is_trusted: bool, spans_releases: bool) -> list[str]:
    names = set(differing_terms(ours, theirs))
    if spans_releases:
        names -= set(stated_by_one(ours, theirs))
    if not is_trusted:
        # A copy that broke off may lack any term, or part of its table, without disagreeing.
        names &= set(theirs) - {"contracts"}
        if theirs["type"] == "other":
            names.discard("type")
    return [_difference(name, term_in_words(ours, name), term_in_words(theirs, name)) for name in sorted(names)]


def _difference(name: str, ours: str, theirs: str) -> str:
    return f"different {term_label(name)}" if ours == theirs else f"{term_label(name)} {ours} or {theirs}"
