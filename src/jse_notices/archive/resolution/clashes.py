"""Holds rivals: notices that seem to give the same event, where neither replaces the other."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from jse_notices.archive.resolution.event_state import EventState, ExclusionReason, Resolution
from jse_notices.archive.resolution.notice_records import NoticeRecords
from jse_notices.archive.resolution.replacements import Replacements
from jse_notices.model.event import DIVIDEND_NAMES
from jse_notices.model.record import serial_and_year

_UPDATE_REACH_DAYS = 90
# Nearer than this, two events of one type may be one event whose date moved.
REISSUE_REACH_DAYS = 45
_AMOUNTS = (*DIVIDEND_NAMES.values(), "ratio", "price", "new_underlying")
# Comparing each event with this many before it holds all of a large group, without comparing every pair.
_NEIGHBOURS = 8

_Pair = tuple[EventState, EventState]


def hold_clashes(events: list[EventState], replacements: Replacements, result: Resolution) -> None:
    """Finds each pair of rivals, and holds the events that can still be held safely."""
    live = sorted(
        (e for e in events if not e.called_off and (e.notice.best.number or e.notice.best.trusted)),
        key=lambda event: event.notice.order,
    )
    rivals: dict[EventState, dict[EventState, None]] = defaultdict(dict)
    for earlier, later in (*_same_event(live), *_unlinked_updates(live, replacements), *_reissues(live, replacements)):
        if earlier.notice is later.notice:
            continue
        if earlier not in result.concerns[later.notice.number]:
            result.concerns[later.notice.number].append(earlier)
        if earlier.terms["id"] == later.terms["id"] or not earlier.is_unrelated_to(later.notice):
            rivals[earlier][later] = rivals[later][earlier] = None
    for event, others in rivals.items():
        _hold(event, list(others), result)


def _hold(event: EventState, rivals: list[EventState], result: Resolution) -> None:
    notice = event.notice
    group = sorted({notice, *(rival.notice for rival in rivals)}, key=lambda member: member.order)
    first = min(event, *rivals, key=lambda member: member.notice.order)
    named = " and ".join(member.number for member in group)
    reason = (
        f"Notices {named} seem to give the same event, {first}, and neither replaces the other. "
        "Dismiss the wrong one, or settle the later one."
    )
    result.rivals[notice.best.id] |= {rival.notice.best.id for rival in rivals}
    if all(_stays_in_force_against(event, rival.notice) for rival in rivals):
        event.outcome.questions.append(reason)
        if notice is not group[0] and notice.best.trusted:
            result.standings.setdefault(notice.best.id, ("waiting", f"{reason} It stays in force meanwhile."))
        return
    event.hold(ExclusionReason(reason))
    if notice.best.trusted:
        result.standings[notice.best.id] = ("held", reason)


def _stays_in_force_against(event: EventState, rival: NoticeRecords) -> bool:
    if event.notice.was_fed_despite(rival):
        return True
    if event.notice.stored_in_format_1 and rival.stored_in_format_1:
        return False
    return rival.order > event.notice.order and event.is_applied_before(rival)


def _neighbours(groups: dict[object, list[EventState]]) -> Iterator[_Pair]:
    for group in groups.values():
        for index, later in enumerate(group):
            yield from ((earlier, later) for earlier in group[max(index - _NEIGHBOURS, 0) : index])


def _same_event(events: list[EventState]) -> Iterator[_Pair]:
    """Pairs events that have the same id, that replace the same notice, or whose notices are such as 691 and 691A."""
    groups: dict[object, list[EventState]] = defaultdict(list)
    for event in events:
        action = (event.share, event.printed.type)
        keys = (event.terms["id"], *((serial_and_year(member) or member, action) for member in event.family))
        for key in dict.fromkeys(keys):
            groups[key].append(event)
    return _neighbours(groups)


def _unlinked_updates(events: list[EventState], replacements: Replacements) -> Iterator[_Pair]:
    """Pairs an update with its share's recent events where it names no notice, or one that is not in the archive."""
    for update in events:
        best = update.notice.best
        replaces_absent_notice = (
            best.replaces and best.decision != "approved" and not replacements.present_predecessors(update.notice)
        )
        if replaces_absent_notice or (best.unnamed_update and not best.trusted):
            for earlier in events:
                if (
                    earlier.share == update.share
                    and 0 <= _gap(earlier.notice.best.date, best.date) <= _UPDATE_REACH_DAYS
                ):
                    yield earlier, update


def _reissues(events: list[EventState], replacements: Replacements) -> Iterator[_Pair]:
    """Pairs whole treatments of the same action on the same share that have different ex-dates."""
    groups: dict[object, list[EventState]] = defaultdict(list)
    for event in events:
        if event.share and event.notice.is_treatment:
            groups[event.share, event.printed.type].append(event)
    for earlier, later in _neighbours(groups):
        is_near = abs(_gap(earlier.day, later.day)) <= REISSUE_REACH_DAYS
        if is_near and all(earlier.terms.get(name) == later.terms.get(name) for name in _AMOUNTS):
            yield earlier, later
        elif not earlier.is_applied_before(later.notice):
            # With other amounts, it may still be the same action while the first is yet to go ex.
            is_cited = any(replacements.number_of(number) in earlier.family for number in later.notice.best.cites)
            is_afterwards = earlier.notice.best.date != later.notice.best.date
            if is_cited or (is_afterwards and (is_near or not later.notice.best.trusted)):
                yield earlier, later


def _gap(first: date | None, second: date | None) -> float:
    return (second - first).days if first and second else float("inf")
