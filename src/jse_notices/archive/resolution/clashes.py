"""Holds unlinked notices that seem to give one event."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date

from jse_notices.archive.resolution.event_state import Course, Ground, Resolution
from jse_notices.archive.resolution.notice_records import Copies
from jse_notices.archive.resolution.replacements import Links
from jse_notices.model.event import DIVIDEND_NAMES
from jse_notices.model.record import serial_and_year

_UPDATE_REACH_DAYS = 90
# Nearer than this, two events of one type may be one event whose date moved.
REISSUE_REACH_DAYS = 45
_AMOUNTS = (*DIVIDEND_NAMES.values(), "ratio", "price", "new_underlying")
# Enough to hold every member of a crowd, without comparing each with all the others.
_NEIGHBOURS = 8

_Pair = tuple[Course, Course]


def hold_clashes(courses: list[Course], links: Links, result: Resolution) -> None:
    live = sorted(
        (c for c in courses if not c.called_off and (c.notice.best.number or c.notice.best.trusted)),
        key=lambda course: course.notice.order,
    )
    rivals: dict[Course, dict[Course, None]] = defaultdict(dict)
    for earlier, later in (*_same_event(live), *_loose_updates(live, links), *_reissues(live, links)):
        if earlier.notice is later.notice:
            continue
        if earlier not in result.concerns[later.notice.number]:
            result.concerns[later.notice.number].append(earlier)
        if earlier.terms["id"] == later.terms["id"] or not earlier.is_unrelated_to(later.notice):
            rivals[earlier][later] = rivals[later][earlier] = None
    for course, others in rivals.items():
        _hold(course, list(others), result)


def _hold(course: Course, rivals: list[Course], result: Resolution) -> None:
    notice = course.notice
    group = sorted({notice, *(rival.notice for rival in rivals)}, key=lambda member: member.order)
    first = min(course, *rivals, key=lambda member: member.notice.order)
    named = " and ".join(f"{member.number} (record {member.best.id})" for member in group)
    reason = (
        f"Notices {named} seem to give the same event, {first}, and neither replaces the other. "
        "Dismiss the wrong one, or settle the later one."
    )
    result.rivals[notice.best.id] |= {rival.notice.best.id for rival in rivals}
    if all(_outlasts(course, rival.notice) for rival in rivals):
        course.fate.questions.append(reason)
        if notice is not group[0] and notice.best.trusted:
            result.standings.setdefault(notice.best.id, ("waiting", f"{reason} It stays in force meanwhile."))
        return
    course.hold(Ground(reason))
    if notice.best.trusted:
        result.standings[notice.best.id] = ("held", reason)


def _outlasts(course: Course, rival: Copies) -> bool:
    if course.notice.inherited and rival.inherited:
        return course.notice.fed_before_upgrade
    return rival.order > course.notice.order and course.is_applied_before(rival)


def _neighbours(groups: dict[object, list[Course]]) -> Iterator[_Pair]:
    for group in groups.values():
        for index, later in enumerate(group):
            yield from ((earlier, later) for earlier in group[max(index - _NEIGHBOURS, 0) : index])


def _same_event(courses: list[Course]) -> Iterator[_Pair]:
    """The same id, two replacements of one notice, or 691 and 691A."""
    groups: dict[object, list[Course]] = defaultdict(list)
    for course in courses:
        action = (course.share, course.printed.type)
        keys = (course.terms["id"], *((serial_and_year(member) or member, action) for member in course.family))
        for key in dict.fromkeys(keys):
            groups[key].append(course)
    return _neighbours(groups)


def _loose_updates(courses: list[Course], links: Links) -> Iterator[_Pair]:
    """An update that names no notice, or one that is not here, which may be a slip for one that is."""
    for update in courses:
        best = update.notice.best
        is_astray = best.replaces and best.decision != "approved" and not links.present_predecessors(update.notice)
        if is_astray or (best.unnamed_update and not best.trusted):
            for earlier in courses:
                if (
                    earlier.share == update.share
                    and 0 <= _gap(earlier.notice.best.date, best.date) <= _UPDATE_REACH_DAYS
                ):
                    yield earlier, update


def _reissues(courses: list[Course], links: Links) -> Iterator[_Pair]:
    """A whole treatment of the same action on the same share, with another ex-date."""
    groups: dict[object, list[Course]] = defaultdict(list)
    for course in courses:
        if course.share and course.notice.is_treatment:
            groups[course.share, course.printed.type].append(course)
    for earlier, later in _neighbours(groups):
        is_near = abs(_gap(earlier.day, later.day)) <= REISSUE_REACH_DAYS
        if is_near and all(earlier.terms.get(name) == later.terms.get(name) for name in _AMOUNTS):
            yield earlier, later
        elif not earlier.is_applied_before(later.notice):
            # With other amounts, it may still be the same action while the first is yet to go ex.
            is_cited = any(links.number_of(number) in earlier.family for number in later.notice.best.cites)
            is_afterwards = earlier.notice.best.date != later.notice.best.date
            if is_cited or (is_afterwards and (is_near or not later.notice.best.trusted)):
                yield earlier, later


def _gap(first: date | None, second: date | None) -> float:
    return (second - first).days if first and second else float("inf")
