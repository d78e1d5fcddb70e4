"""Lets each follow-up act on its event, or asks a person."""

from collections.abc import Callable
from dataclasses import dataclass, field

from jse_notices.archive.resolution.amendment import Amendment, amended, changes_in
from jse_notices.archive.resolution.event_state import Course, Ground, Resolution
from jse_notices.archive.resolution.follow_up_matcher import Following
from jse_notices.archive.resolution.notice_records import Copies
from jse_notices.archive.summary import Terms, day_of, terms_of
from jse_notices.check.check_log import spoken
from jse_notices.errors import InputError
from jse_notices.model.event import Event
from jse_notices.model.record import FollowUp, Record
from jse_notices.model.wordings import ADVICE

# A follow-up prints its amount once, with no sum to check it. A slip between cents and rand is 100 times off.
_SUSPECT_CHANGE = 10
# What a person who settles may vouch for: a date that has passed, and a listed contract that expires meanwhile.
_OPEN_TO_A_PERSON = ("date_order", "expired_contract")
_ENDINGS = {"called_off": "It calls the event off.", "vote_failed": "It says that the vote failed."}


class _Question(Exception):
    """Why a person must decide."""


@dataclass
class FollowUps:
    following: Following
    result: Resolution
    load_record: Callable[[str], Record]
    _amended: dict[Course, Record] = field(default_factory=dict)

    def apply(self, later: Copies) -> None:
        courses, doubt = self.following.followed_by(later)
        questions = []
        for course in courses:
            self.result.concerns[later.number].append(course)
            if course.is_unrelated_to(later):
                continue
            try:
                self._act(later, course, doubt)
            except _Question as question:
                questions.append((self._ask(later, course), str(question)))
            self.following.index(course)
        if questions and self.result.standings.get(later.best.id, ("",))[0] != "held":
            events, why = "; and ".join(event for event, _ in questions), questions[0][1]
            reason = f"It follows up {events}. {why.removesuffix(ADVICE)} Settle it."
            for record in [later.best] if later.best.trusted else later.records:
                self.result.standings[record.id] = ("held" if record.trusted else "waiting", reason)

    def _ask(self, later: Copies, course: Course) -> str:
        """Holds the event, where that is still safe. Returns it and its state, in words."""
        waits = f"Notice {later.number} follows up {course}, and waits for a person."
        if course.called_off:
            return f"{course}, which is called off"
        # Nor may an upgrade bring back what the two had kept out of force.
        was_out = course.notice.inherited and later.inherited and not course.notice.fed_before_upgrade
        if _stands_against(later, course) and not was_out:
            course.fate.questions.append(waits)
        else:
            course.hold(Ground(waits, later.best.id, is_follow_up=True))
        is_held = course.fate.barred or not course.notice.best.trusted
        return f"{course}, which {'is held meanwhile' if is_held else 'stays in force'}"

    def _act(self, later: Copies, course: Course, doubt: str | None) -> None:
        best = later.best
        if best.settlement and best.settlement.targets:
            if best.settlement.outcome == "called_off":
                _call_off(later, course)
            else:
                self._take(course, *self._amend(later, course, None))
            return
        says = _understood(later, self.result)
        if doubt:
            raise _Question(doubt)
        if says.outcome in _ENDINGS:
            if not course.called_off:
                _require_free_hand(later, course, _ENDINGS[says.outcome])
                _call_off(later, course)
                course.vote_failed = says.outcome == "vote_failed"
            return
        if course.called_off and (course.vote_failed or not (says.ldt or says.ex_date)):
            raise _Question("It says that the event goes ahead.")
        record, terms, amendment = self._amend(later, course, says)
        if terms != course.terms or course.called_off:
            _require_free_hand(later, course, amendment.reason)
            self._take(course, record, terms, amendment)

    def _amend(self, later: Copies, course: Course, says: FollowUp | None) -> tuple[Record, Terms, Amendment]:
        """`says` is None where a person has settled the changes."""
        best = later.best
        record = self._amended.get(course) or self.load_record(course.notice.best.id)
        index = course.notice.best.events.index(course.printed)
        changes = best.settlement.changes if best.settlement else {}
        if says:
            _require_plausible(says, record.events[index])
            changes = changes_in(says, record.events[index])
        amendment = Amendment(record=best.id, date=best.date, changes=changes, closures=best.closures)
        try:
            record, faults = amended(record, index, amendment)
        except InputError as misfit:
            raise _Question(str(misfit)) from misfit
        if fault := next((f for f in faults if says or f.code not in _OPEN_TO_A_PERSON), None):
            raise _Question(f"The new terms fail a check. {fault.message}")
        terms = terms_of(record.events[index])
        amendment.reason = f"Notice {later.number} {_describe(course.terms, terms)}."
        return record, terms, amendment

    def _take(self, course: Course, record: Record, terms: Terms, amendment: Amendment) -> None:
        self._amended[course] = record
        course.terms, course.called_off, course.vote_failed = terms, None, False
        course.days += [course.day] if course.day and course.day not in course.days else []
        course.fate.amendments.append(amendment)


def _understood(later: Copies, result: Resolution) -> FollowUp:
    best = later.best
    # That a mere follow-up lacks the terms of an event is not the news.
    if best.problem and (best.sentences or best.has_whole_events or not best.events):
        raise _Question(best.problem)
    if best.follow_up is None or not best.trusted or (best.sentences and best.decision != "approved"):
        raise _Question("What it says of the event was not understood.")
    if later.number in result.grounds:
        raise _Question("Its copies disagree.")
    if best.date is None:
        raise _Question("Its date was not found.")
    return best.follow_up


def _survives(later: Copies, course: Course) -> bool:
    """Whether the JSE has said that it adjusts despite this. It does so on the LDT."""
    says, day, ldt = later.best.follow_up, later.best.date, day_of(course.terms, "ldt")
    if says is None or not course.adjusts_regardless:
        return False
    return says.outcome == "vote_failed" or (says.outcome == "called_off" and bool(day and ldt and day >= ldt))


def _stands_against(later: Copies, course: Course) -> str | None:
    """Why only a person may move the event, if that is so."""
    if _survives(later, course):
        return "But the JSE adjusts regardless of the condition, and will not reverse."
    if course.notice.is_shielded_from(later):
        return "But the event was fed before the upgrade that recognised this."
    if course.is_applied_before(later):
        return "But positions were already adjusted by its date."
    return None


def _require_free_hand(later: Copies, course: Course, says: str) -> None:
    if why := _stands_against(later, course):
        raise _Question(f"{says} {why}")


def _call_off(later: Copies, course: Course) -> None:
    course.called_off = Ground(f"Notice {later.number} calls off {course}.", later.best.id, is_follow_up=True)


def _require_plausible(says: FollowUp, event: Event) -> None:
    if event.close_out_date and (says.ldt or says.ex_date):
        raise _Question("It gives new dates, but no new close-out date.")
    for new in says.dividends:
        old = next((d for d in event.dividends if (d.type, d.currency) == (new.type, new.currency)), None)
        if old is None or not old.amount / _SUSPECT_CHANGE < new.amount < old.amount * _SUSPECT_CHANGE:
            raise _Question(f"Its new amount, {new.currency} {new.amount}, is unlike any that the event has.")


def _describe(before: Terms, after: Terms) -> str:
    changed = [name for name in {**before, **after} if before.get(name) != after.get(name)]
    changes = ", ".join(
        f"the {spoken(name)} from {before.get(name, 'none')} to {after.get(name, 'none')}"
        for name in changed
        if name not in ("id", "date", "conditional")
    )
    if "conditional" not in changed:
        return f"changes {changes}" if changes else "confirms the event"
    verdict = "makes the event conditional" if "conditional" in after else "confirms the event"
    return f"{verdict}, and changes {changes}" if changes else verdict
