"""Works out which events are in force. This is a pure function of the set of records, so their order cannot matter."""

from collections.abc import Callable, Set

from jse_notices.archive.models import Concern, WaitingKind
from jse_notices.archive.resolution.clashes import hold_clashes
from jse_notices.archive.resolution.copies import compare_copies, is_marked_copy, with_settled_copies
from jse_notices.archive.resolution.event_state import ActiveEvent, EventState, ExclusionReason, Relations, Resolution
from jse_notices.archive.resolution.follow_up_matcher import FollowUpMatcher
from jse_notices.archive.resolution.follow_ups import FollowUps
from jse_notices.archive.resolution.notice_records import NoticeRecords, group_by_notice
from jse_notices.archive.resolution.replacements import Replacements
from jse_notices.archive.summary import RecordSummary
from jse_notices.model.record import Record


def resolve(
    summaries: list[RecordSummary], fed_in_format_1: Set[str], load_record: Callable[[str], Record]
) -> Resolution:
    """Applies replacements, copies, follow-ups and clashes in turn. Only amended records are loaded whole."""
    dismissed = [summary for summary in summaries if summary.decision == "dismissed"]
    result = Resolution(standings={summary.id: ("dismissed", None) for summary in dismissed})
    notices = group_by_notice((summary for summary in summaries if summary.decision != "dismissed"), fed_in_format_1)
    replacements = Replacements(notices)
    ended = replacements.end_predecessors(result)
    events = {number: _events_of(notice, replacements) for number, notice in notices.items()}
    current = []
    for notice in sorted(notices.values(), key=lambda notice: notice.order):
        if notice.number in ended:
            reason = result.exclusions[notice.number].text
            result.standings |= dict.fromkeys((record.id for record in notice.records), ("superseded", reason))
            continue
        compare_copies(notice, result)
        replacements.hold_if_unclear(notice, result)
        current.append(notice)
        for earlier in replacements.present_predecessors(notice):
            result.concerns[notice.number] += _events_of(earlier, replacements)

    current_events = [event for notice in current for event in events[notice.number]]
    matcher = FollowUpMatcher(current_events, replacements)
    follow_ups = FollowUps(matcher, result, load_record)
    for notice in with_settled_copies(current, notices):
        follow_ups.apply(notice)
    # Format 1 knew no follow-ups, and held one like a rival. What it held so stays held.
    own_events = [e for e in current_events if e.notice not in matcher.follow_up_notices or e.notice.stored_in_format_1]
    hold_clashes(own_events, replacements, result)

    in_force = {event for event in current_events if _conclude(event, result)}
    for notice in current:
        _relate(notice, events[notice.number], in_force, result)
    successors = _conclude_predecessors(own_events, current, replacements, result)
    for event in (*own_events, *(event for number in sorted(ended) for event in events.get(number, ()))):
        number = event.notice.number
        result.events.append(event.row(result.exclusion_of(number, event.printed.terms["id"]), successors.get(number)))
    for number, notice in group_by_notice(dismissed, frozenset()).items():
        if number not in notices:
            result.exclusions[number] = ExclusionReason(f"Notice {number} was dismissed.", "dismissed", notice.best.id)
            result.events += [event.row(result.exclusions[number]) for event in _events_of(notice, replacements)]
    return result


def _events_of(notice: NoticeRecords, replacements: Replacements) -> list[EventState]:
    family = sorted(replacements.ancestors(notice.number) | {notice.number})
    return [EventState(notice, event, family, event.terms, list(event.days)) for event in notice.best.events]


def _conclude(event: EventState, result: Resolution) -> bool:
    """Records the event's outcome, and tells whether it is in force."""
    notice, outcome, printed_id = event.notice, event.outcome, event.printed.terms["id"]
    outcome.exclusion = event.called_off or outcome.exclusion
    if outcome.exclusion or outcome.amendments or outcome.questions:
        result.outcomes.setdefault(notice.number, {})[printed_id] = outcome
    if outcome.exclusion or notice.number in result.exclusions:
        return False
    dated = str(notice.best.date or "")
    result.in_force[event.terms["id"]] = ActiveEvent(
        notice.best.id, notice.number, dated, event.family, event.terms, printed_id
    )
    return True


def _conclude_predecessors(
    events: list[EventState], current: list[NoticeRecords], replacements: Replacements, result: Resolution
) -> dict[str, str]:
    """Marks a notice as held while the one that ends it is, since it may return. Returns each one's successor."""
    with_events = {event.notice for event in events}
    held = {e.notice for e in events if e.outcome.exclusion and e.outcome.exclusion.cause == "held"}
    successors = {}
    for notice in current:
        for number in replacements.ancestors(notice.number):
            if notice in with_events:
                successors[number] = notice.number
            if number in result.exclusions and (notice in held or notice.number in result.exclusions):
                result.exclusions[number] = result.exclusions[number]._replace(cause="held")
    return successors


def _relate(notice: NoticeRecords, own: list[EventState], in_force: set[EventState], result: Resolution) -> None:
    for record in notice.records:
        is_copy = is_marked_copy(notice, record, result)
        events = own if is_copy else result.concerns.get(notice.number, [])
        rivals = sorted(result.rivals.get(record.id, ()))
        if events or rivals:
            result.relations[record.id] = Relations(
                rivals=rivals,
                concerns=[_concern(event, event in in_force) for event in events],
                kind="marked_copy" if is_copy else _kind_of_tie(notice, record, rivals),
            )


def _kind_of_tie(notice: NoticeRecords, record: RecordSummary, rivals: list[str]) -> WaitingKind | None:
    if rivals:
        return "copies_differ" if {copy.id for copy in notice.records}.issuperset(rivals) else "rival"
    # A whole replacement says what it does to the earlier notice, so it waits only for faults of its own.
    return None if record.replaces and record.has_whole_events else "follow_up"


def _concern(event: EventState, in_force: bool) -> Concern:
    return Concern(
        event_id=event.terms["id"],
        notice=event.notice.number,
        record_id=event.notice.best.id,
        underlying=event.share,
        type=event.printed.type,
        ex_date=event.day,
        days=event.days,
        in_force=in_force,
    )
