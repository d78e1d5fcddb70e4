"""Works out which events are in force. This is a pure function of the set of records, so their order cannot matter."""

from collections.abc import Callable, Mapping, Set

from jse_notices.archive.models import Concern, WaitingKind
from jse_notices.archive.resolution.clashes import hold_clashes
from jse_notices.archive.resolution.event_state import ActiveEvent, EventState, ExclusionReason, Relations, Resolution
from jse_notices.archive.resolution.follow_up_matcher import FollowUpMatcher
from jse_notices.archive.resolution.follow_ups import FollowUps
from jse_notices.archive.resolution.notice_records import NoticeRecords, disagreement, group_by_notice, says_more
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
        _compare_copies(notice, result)
        replacements.hold_if_unclear(notice, result)
        current.append(notice)
        for earlier in replacements.present_predecessors(notice):
            result.concerns[notice.number] += _events_of(earlier, replacements)

    current_events = [event for notice in current for event in events[notice.number]]
    matcher = FollowUpMatcher(current_events, replacements)
    follow_ups = FollowUps(matcher, result, load_record)
    for notice in _with_settled_copies(current, notices):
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


def _compare_copies(notice: NoticeRecords, result: Resolution) -> None:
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


def _with_settled_copies(notices: list[NoticeRecords], by_number: Mapping[str, NoticeRecords]) -> list[NoticeRecords]:
    """Returns the notices in order, with each settled copy as a follow-up just after the last one that was known."""
    placed = [(notice.order, "", notice) for notice in notices]
    for notice in notices:
        for record in notice.records:
            if settlement := record.copy_settlement:
                as_follow_up = record.model_copy(update={"settlement": settlement})
                copy = NoticeRecords(notice.number, [as_follow_up], is_marked_copy=True)
                placed.append((by_number.get(settlement.follows or "", notice).order, record.id, copy))
    return [notice for _, _, notice in sorted(placed, key=lambda item: item[:2])]
