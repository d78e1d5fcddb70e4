"""Works out which events are in force. A pure function of the set of records, so their order cannot matter."""

from collections.abc import Callable, Set

from jse_notices.archive.models import Concern
from jse_notices.archive.resolution.clashes import hold_clashes
from jse_notices.archive.resolution.event_state import Claim, Course, Ground, Relations, Resolution
from jse_notices.archive.resolution.follow_up_matcher import Following
from jse_notices.archive.resolution.follow_ups import FollowUps
from jse_notices.archive.resolution.notice_records import Copies, disagreement, gather, says_more
from jse_notices.archive.resolution.replacements import Links
from jse_notices.archive.summary import Summary
from jse_notices.model.record import Record


def resolve(summaries: list[Summary], fed_before_upgrade: Set[str], load_record: Callable[[str], Record]) -> Resolution:
    """`load_record` is asked only for the events that follow-ups change."""
    result = Resolution(standings={s.id: ("dismissed", None) for s in summaries if s.decision == "dismissed"})
    notices = gather((summary for summary in summaries if summary.decision != "dismissed"), fed_before_upgrade)
    links = Links(notices)
    ended = links.end_predecessors(result)
    standing, courses = [], []
    for notice in sorted(notices.values(), key=lambda notice: notice.order):
        if notice.number in ended:
            reason = result.grounds[notice.number].reason
            result.standings |= dict.fromkeys((record.id for record in notice.records), ("superseded", reason))
            continue
        _compare_copies(notice, result)
        links.hold_if_unclear(notice, result)
        standing.append(notice)
        courses += _courses(notice, links)
        for earlier in links.present_predecessors(notice):
            result.concerns[notice.number] += _courses(earlier, links)

    following = Following(courses, links)
    follow_ups = FollowUps(following, result, load_record)
    for notice in standing:
        follow_ups.apply(notice)
    # What the first format held for such a clash stays held.
    hold_clashes([c for c in courses if c.notice not in following.talk or c.notice.inherited], links, result)

    in_force = {course for course in courses if _conclude(course, result)}
    for notice in standing:
        _relate(notice, in_force, result)
    return result


def _courses(notice: Copies, links: Links) -> list[Course]:
    family = sorted(links.ancestors(notice.number) | {notice.number})
    return [Course(notice, event, family, event.terms, list(event.days)) for event in notice.best.events]


def _compare_copies(notice: Copies, result: Resolution) -> None:
    best, *others = notice.records
    if not best.trusted:
        result.grounds.setdefault(notice.number, Ground(f"Notice {notice.number} needs review.", best.id))
        for record in notice.records:
            result.standings.setdefault(record.id, ("waiting", record.problem))
        return
    for record in notice.records:
        if record.doubt:
            result.standings.setdefault(record.id, ("waiting", record.doubt))
    for other in others:
        if difference := disagreement(best, other):
            reason = (
                f"Records {best.id} and {other.id} disagree on notice {notice.number}: {difference}. "
                "Dismiss the wrong one."
            )
            if not (notice.fed_before_upgrade and best.inherited and other.inherited):
                result.hold(notice, reason)
        elif other.trusted:
            continue
        elif says_more(best, other):
            reason = f"{other.problem} Record {best.id}, a sound copy of the notice, lacks this and stands meanwhile."
        else:
            result.standings.setdefault(other.id, ("covered", f"Record {best.id} is a sound copy of this notice."))
            continue
        result.standings.setdefault(other.id, ("waiting", reason))
        result.rivals[best.id].add(other.id)
        result.rivals[other.id].add(best.id)


def _conclude(course: Course, result: Resolution) -> bool:
    """Notes the event's fate, and tells whether it is in force."""
    notice, fate, printed_id = course.notice, course.fate, course.printed.terms["id"]
    if course.called_off:
        fate.barred, fate.ground = "superseded", course.called_off
    if fate.barred or fate.amendments or fate.questions:
        result.fates.setdefault(notice.number, {})[printed_id] = fate
    if fate.barred or notice.number in result.grounds:
        return False
    dated = str(notice.best.date or "")
    result.in_force[course.terms["id"]] = Claim(
        notice.best.id, notice.number, dated, course.family, course.terms, printed_id
    )
    return True


def _relate(notice: Copies, in_force: set[Course], result: Resolution) -> None:
    concerns = [
        Concern(
            event_id=course.terms["id"],
            notice=course.notice.number,
            record_id=course.notice.best.id,
            underlying=course.share,
            type=course.printed.type,
            ex_date=course.day,
            days=course.days,
            in_force=course in in_force,
        )
        for course in result.concerns.get(notice.number, ())
    ]
    for record in notice.records:
        rivals = sorted(result.rivals.get(record.id, ()))
        if concerns or rivals:
            result.relations[record.id] = Relations(rivals=rivals, concerns=concerns)
