"""Applies each follow-up to its event, or makes it wait for a person."""

from collections.abc import Callable
from dataclasses import dataclass, field

from jse_notices.archive.resolution.amendment import Amendment, amended, changes_in
from jse_notices.archive.resolution.event_state import EventState, ExclusionReason, Resolution
from jse_notices.archive.resolution.follow_up_matcher import FollowUpMatcher
from jse_notices.archive.resolution.notice_records import NoticeRecords
from jse_notices.archive.terms import Terms, day_of, differing_terms, term_in_words, term_label, terms_of
from jse_notices.errors import InputError
from jse_notices.model.event import Event
from jse_notices.model.record import FollowUp, Record

# A follow-up prints its amount once, with no sum to check it. A slip between cents and rand is 100 times off.
_SUSPECT_CHANGE = 10
# A person who settles may vouch for a date that has passed, and for a listed contract that expires meanwhile.
_OPEN_TO_A_PERSON = ("date_order", "expired_contract")
_ENDINGS = {"called_off": "It calls the event off.", "vote_failed": "It says that the vote failed."}


class _NeedsPerson(Exception):
    """Carries the reason why a person must decide on a follow-up."""


@dataclass
class FollowUps:
    """Applies follow-ups one by one. Give it the notices in the order of their dates."""

    matcher: FollowUpMatcher
    result: Resolution
    load_record: Callable[[str], Record]
    _amended: dict[EventState, Record] = field(default_factory=dict)

    def apply(self, later: NoticeRecords) -> None:
        """Lets a notice act on each event that it follows up, if there is any."""
        events, doubt = self.matcher.followed_by(later)
        questions = []
        for event in events:
            if not later.is_marked_copy:
                self.result.concerns[later.number].append(event)
            if event.is_unrelated_to(later):
                continue
            try:
                self._act(later, event, doubt)
            except _NeedsPerson as question:
                questions.append((self._hold_if_safe(later, event), str(question)))
            self.matcher.index(event)
        if questions and self.result.standings.get(later.best.id, ("",))[0] != "held":
            named, why = "; and ".join(event for event, _ in questions), questions[0][1]
            reason = f"It follows up {named}. {why} Settle it."
            if later.best.settlement and later.best.settlement.targets:
                reason = f"The terms given for {events[0]} cannot be applied. {why} Settle it with other terms."
            for record in [later.best] if later.best.trusted else later.records:
                self.result.standings[record.id] = ("held" if record.trusted else "waiting", reason)

    def _hold_if_safe(self, later: NoticeRecords, event: EventState) -> str:
        """Holds the event while the follow-up waits, where that is safe. Returns the event and its state in words."""
        waits = f"{later.name} follows up {event}, and waits for a person."
        if event.called_off:
            return f"{event}, which is called off"
        # An upgrade must not bring back an event that these two notices had kept out of force.
        was_out = event.notice.stored_in_format_1 and later.stored_in_format_1 and not event.notice.fed_in_format_1
        if _why_only_a_person_may_move(later, event) and not was_out:
            event.outcome.questions.append(waits)
        else:
            event.hold(ExclusionReason(waits, "held", later.best.id, is_follow_up=True))
        is_held = event.outcome.exclusion or not event.notice.best.trusted
        return f"{event}, which {'is held meanwhile' if is_held else 'stays in force'}"

    def _act(self, later: NoticeRecords, event: EventState, doubt: str | None) -> None:
        best = later.best
        if best.settlement and best.settlement.targets:
            if best.settlement.outcome == "called_off":
                _call_off(later, event)
            else:
                self._take(event, *self._amend(later, event, None))
            return
        says = _understood(later, self.result)
        if doubt:
            raise _NeedsPerson(doubt)
        if says.outcome in _ENDINGS:
            if not event.called_off:
                _require_movable(later, event, _ENDINGS[says.outcome])
                _call_off(later, event)
                event.vote_failed = says.outcome == "vote_failed"
            return
        if event.called_off and (event.vote_failed or not (says.ldt or says.ex_date)):
            raise _NeedsPerson("It says that the event goes ahead.")
        record, terms, amendment = self._amend(later, event, says)
        if terms != event.terms or event.called_off:
            _require_movable(later, event, amendment.reason)
            self._take(event, record, terms, amendment)

    def _amend(self, later: NoticeRecords, event: EventState, says: FollowUp | None) -> tuple[Record, Terms, Amendment]:
        """Works out the event's new terms. `says` is None where a person has settled them."""
        best = later.best
        record = self._amended.get(event) or self.load_record(event.notice.best.id)
        index = event.notice.best.events.index(event.printed)
        changes = best.settlement.changes if best.settlement else {}
        if says:
            _require_plausible(says, record.events[index])
            changes = changes_in(says, record.events[index])
        amendment = Amendment(record=best.id, date=best.date, changes=changes, closures=best.closures)
        try:
            record, faults = amended(record, index, amendment)
        except InputError as misfit:
            raise _NeedsPerson(str(misfit)) from misfit
        if fault := next((f for f in faults if says or f.code not in _OPEN_TO_A_PERSON), None):
            raise _NeedsPerson(f"The new terms fail a check. {fault.message}")
        terms = terms_of(record.events[index])
        amendment.reason = f"{later.name} {_describe(event.terms, terms)}."
        return record, terms, amendment

    def _take(self, event: EventState, record: Record, terms: Terms, amendment: Amendment) -> None:
        self._amended[event] = record
        event.terms, event.called_off, event.vote_failed = terms, None, False
        event.days += [event.day] if event.day and event.day not in event.days else []
        event.outcome.amendments.append(amendment)


def _understood(later: NoticeRecords, result: Resolution) -> FollowUp:
    """Returns what the notice says of the event, if all of it was understood."""
    best = later.best
    if best.wordings and best.decision != "approved":
        raise _NeedsPerson("Not all of its words were understood.")
    # A follow-up that was read as half an event is held for missing terms, which would be a misleading reason to give.
    if best.problem and (best.has_whole_events or not best.events):
        raise _NeedsPerson(best.problem)
    if best.follow_up is None or not best.trusted:
        raise _NeedsPerson("What it says of the event was not understood.")
    if later.number in result.exclusions:
        raise _NeedsPerson("Its copies disagree.")
    if best.date is None:
        raise _NeedsPerson("Its date was not found.")
    return best.follow_up


def _is_adjusted_despite(later: NoticeRecords, event: EventState) -> bool:
    """Tells whether the JSE has said that it adjusts in spite of such news. It adjusts on the LDT."""
    says, day, ldt = later.best.follow_up, later.best.date, day_of(event.terms, "ldt")
    if says is None or not event.adjusts_regardless:
        return False
    return says.outcome == "vote_failed" or (says.outcome == "called_off" and bool(day and ldt and day >= ldt))


def _why_only_a_person_may_move(later: NoticeRecords, event: EventState) -> str | None:
    if _is_adjusted_despite(later, event):
        return "But the JSE adjusts regardless of the condition, and will not reverse."
    if event.is_applied_before(later):
        return "But positions were already adjusted by its date."
    if event.notice.was_fed_despite(later):
        return "But the event was fed before the upgrade that recognised this."
    return None


def _require_movable(later: NoticeRecords, event: EventState, says: str) -> None:
    if why := _why_only_a_person_may_move(later, event):
        raise _NeedsPerson(f"{says} {why}")


def _call_off(later: NoticeRecords, event: EventState) -> None:
    text = f"{later.name} calls off {event}."
    event.called_off = ExclusionReason(text, "called_off", later.best.id, is_follow_up=True)


def _require_plausible(says: FollowUp, event: Event) -> None:
    if event.close_out_date and (says.ldt or says.ex_date):
        raise _NeedsPerson("It gives new dates, but no new close-out date.")
    if event.adjustment.factors and (says.ldt or says.ex_date or says.dividends):
        raise _NeedsPerson("It gives new terms, so the factors that a person gave may no longer be right.")
    if event.adjustment.method == "formula" and says.dividends:
        raise _NeedsPerson("It gives a new amount, and the event's rule still holds the old one.")
    for new in says.dividends:
        old = next((d for d in event.dividends if (d.type, d.currency) == (new.type, new.currency)), None)
        if old is None or not old.amount / _SUSPECT_CHANGE < new.amount < old.amount * _SUSPECT_CHANGE:
            raise _NeedsPerson(f"Its new amount, {new.currency} {new.amount}, is unlike any that the event has.")


def _describe(before: Terms, after: Terms) -> str:
    changed = differing_terms(before, after)
    changes = ", ".join(
        f"the {term_label(name)} from {term_in_words(before, name)} to {term_in_words(after, name)}"
        for name in changed
        if name != "conditional"
    )
    if "conditional" not in changed:
        return f"changes {changes}" if changes else "confirms the event"
    verdict = "makes the event conditional" if "conditional" in after else "confirms the event"
    return f"{verdict}, and changes {changes}" if changes else verdict
