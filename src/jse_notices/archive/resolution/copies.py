"""Decides which copies of a notice need a person, and lets a settled copy act on the notice's event."""

from collections.abc import Mapping

from jse_notices.archive.resolution.event_state import ExclusionReason, Resolution
from jse_notices.archive.resolution.notice_records import NoticeRecords, disagreement, says_more
from jse_notices.archive.summary import RecordSummary


def compare_copies(notice: NoticeRecords, result: Resolution) -> None:
    """Gives a standing to each record of the notice that is faulty, or that contradicts the best one."""
    best = notice.best
    for record in notice.records:
        settlement = record.copy_settlement
        if settlement and (best.trusted or settlement.outcome == "called_off"):
            result.standings.setdefault(record.id, ("covered", "A person has settled what this copy means."))
    if not best.trusted:
        reason = ExclusionReason(f"Notice {notice.number} waits for a person.", record=best.id)
        result.exclusions.setdefault(notice.number, reason)
        for record in notice.records:
            result.standings.setdefault(record.id, ("waiting", record.problem))
        return
    for record in notice.records:
        if record.doubt:
            result.standings.setdefault(record.id, ("waiting", record.doubt))
    for other in notice.records[1:]:
        if not other.copy_settlement:
            _compare(notice, other, result)


def _compare(notice: NoticeRecords, other: RecordSummary, result: Resolution) -> None:
    best = notice.best
    way_out = "Settle this copy." if best.events else "Decide which of the two counts."
    if difference := disagreement(best, other):
        reason = f"Two copies of notice {notice.number} disagree: {difference}. Dismiss the wrong one."
        if not _agreed_before_upgrade(notice, other):
            result.hold(notice, reason)
            # The copies that agree with the best one are held too, and a person must see against which record.
            for record in notice.records:
                if record is not other and record.trusted and not disagreement(best, record):
                    result.rivals[record.id].add(other.id)
    elif other.trusted:
        return
    elif says_more(best, other):
        reason = f"{other.problem} Another copy of the notice lacks this, and counts until you decide. {way_out}"
    else:
        result.standings.setdefault(other.id, ("covered", f"Record {best.id} is a sound copy of this notice."))
        return
    result.standings.setdefault(other.id, ("waiting", reason))
    result.rivals[best.id].add(other.id)
    result.rivals[other.id].add(best.id)


def _agreed_before_upgrade(notice: NoticeRecords, other: RecordSummary) -> bool:
    """Tells whether both copies were already stored while the event was in force, so that only the reading is new."""
    in_format_1 = notice.fed_in_format_1 and notice.best.stored_format == other.stored_format == 1
    return in_format_1 or (notice.best.fed_at_upgrade and other.stored_format is not None)


def is_marked_copy(notice: NoticeRecords, record: RecordSummary, result: Resolution) -> bool:
    """Tells whether a person can settle the record about its own notice's events."""
    best = notice.best
    if record.copy_settlement:
        return True
    if record.trusted or not best.events:
        return False
    if best.trusted:
        return best.id in result.rivals.get(record.id, ())
    # With no sound copy here yet, the event can still be called off, so that a later sound copy does not feed it.
    # A notice that holds an earlier event must go on concerning that one, or its day could be adjusted unawares.
    is_alone = not result.concerns.get(notice.number)
    return record.is_marked and notice.is_treatment and best.number is not None and is_alone


def with_settled_copies(notices: list[NoticeRecords], by_number: Mapping[str, NoticeRecords]) -> list[NoticeRecords]:
    """Returns the notices in order, with each settled copy as a follow-up just after the last one that was known."""
    placed = [(notice.order, "", notice) for notice in notices]
    for notice in notices:
        for record in notice.records:
            if settlement := record.copy_settlement:
                as_follow_up = record.model_copy(update={"settlement": settlement})
                copy = NoticeRecords(notice.number, [as_follow_up], is_marked_copy=True)
                placed.append((by_number.get(settlement.follows or "", notice).order, record.id, copy))
    return [notice for _, _, notice in sorted(placed, key=lambda item: item[:2])]
