"""Finds the events that a later notice follows up: those whose notice it cites, or whose share its subject names."""

from collections import defaultdict
from collections.abc import Container
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from jse_notices.archive.resolution.event_state import Course
from jse_notices.archive.resolution.naming import Naming, name_words, naming, words_of
from jse_notices.archive.resolution.notice_records import Copies
from jse_notices.archive.resolution.replacements import Links, named_as_ended
from jse_notices.model.event import DIVIDEND_NAMES, LEGACY_ENDINGS, Mention
from jse_notices.model.record import FollowUp, serial_and_year

# How long after its ex-date an event is still meant by a subject that names its share.
_REACH_DAYS = 45
# One that was put off with no date may get its new dates much later.
_REACH_DAYS_WHEN_OFF = 300
_PERIOD_DAYS = 30


class Followed(NamedTuple):
    courses: list[Course]
    doubt: str | None = None
    """Why the notice cannot be taken to mean just these."""


class Following:
    """Ask about notices in the order of their dates."""

    def __init__(self, courses: list[Course], links: Links) -> None:
        self._links = links
        self._by_notice: dict[str, list[Course]] = defaultdict(list)
        self._by_word_and_period: dict[tuple[str, int], dict[Course, None]] = defaultdict(dict)
        self.talk: set[Copies] = set()
        """The follow-ups so far that are no treatments. What was read in them as an event is none."""
        for course in courses:
            for number in course.family:
                self._by_notice[number].append(course)
            self.index(course)

    def index(self, course: Course) -> None:
        """Lets subjects find the event for as long as it is in reach. Call it again when the event has moved."""
        days = [day.toordinal() for day in (course.notice.best.date, course.day) if day]
        if not days:
            return
        last = max(days) + (_REACH_DAYS_WHEN_OFF if course.called_off else _REACH_DAYS)
        for word in {course.share or "", *(word for name in course.printed.names for word in name_words(name))}:
            for period in _periods(min(days), last):
                self._by_word_and_period[word, period][course] = None

    def followed_by(self, later: Copies) -> Followed:
        if later.is_treatment:
            # In a sound one, every word is accounted for by its own events.
            return Followed([] if later.best.trusted else self._cited(later))
        found = self._find(later)
        if found.courses:
            self.talk.add(later)
            # To cite a follow-up is to speak of its event.
            self._by_notice[later.number] = found.courses
        return found

    def _find(self, later: Copies) -> Followed:
        settlement, says = later.best.settlement, later.best.follow_up
        if settlement and settlement.targets:
            courses = self._of_notices(later, {target.notice for target in settlement.targets})
            return Followed([course for course in courses if course.is_among(settlement.targets)])
        cited, named = self._cited(later), self._named(later)
        likely = list(dict.fromkeys([*cited, *_pending_first(list(named), later)]))
        if says is None:
            return Followed(likely)
        meant = [course for course in cited or named if _fits(says, course)]
        meant = meant if cited else _pending_first(meant, later)
        subjects = {course.share for course, how in named.items() if how == "surely"}
        if not meant or (subjects and subjects.isdisjoint(course.share for course in meant)):
            return Followed(likely, "The share, the action or the old terms that it gives are not that event's.")
        return Followed(meant, _doubt(says, meant) or (None if cited else _doubt_by_subject(later, meant, named)))

    def _of_notices(self, later: Copies, numbers: set[str]) -> list[Course]:
        """The events of those notices, or of any that had replaced them by then."""
        found = (course for number in sorted(numbers) for course in self._by_notice.get(number, ()))
        return [course for course in dict.fromkeys(found) if self._may_follow(later, course, numbers)]

    def _may_follow(self, later: Copies, course: Course, cited: Container[str] = ()) -> bool:
        earlier = course.notice
        if earlier is later or earlier in self.talk:
            return False
        if earlier.number in cited:
            return True
        if later.best.date and earlier.best.date:
            return later.order > earlier.order
        return later.order[1] > earlier.order[1]

    def _voices(self, later: Copies) -> list[Copies]:
        """A notice that takes the place of a follow-up speaks of the same event."""
        replaced = self._links.present_predecessors(later) if later.best.replaces else []
        return [later, *(notice for notice in replaced if not notice.is_treatment)]

    def _cited(self, later: Copies) -> list[Course]:
        records = [record for voice in self._voices(later) for record in voice.records]
        printed = {number for record in records for number in (*record.cites, *named_as_ended(record))}
        return self._of_notices(later, set(map(self._links.number_of, printed)) - self._links.ancestors(later.number))

    def _named(self, later: Copies) -> dict[Course, Naming]:
        voices = self._voices(later)
        if len(voices) == 1 and self._links.present_predecessors(later):
            return {}  # Its subject is that of the notice that it ends.
        says = later.best.follow_up
        codes, names = (says.underlyings, says.names) if says else ([], [])
        subject = " – ".join([*(voice.best.subject for voice in voices), " ".join(names)])
        keys = ((word, period) for period in _periods_of(later) for word in (*words_of(subject), *codes))
        nearby = dict.fromkeys(course for key in keys for course in self._by_word_and_period.get(key, ()))
        namings: dict[Course, Naming | None] = {
            course: "surely" if course.share in codes else naming(subject, course.share, course.printed.names)
            for course in nearby
            if self._may_follow(later, course) and _is_in_reach(later, course)
        }
        surest = "surely" if "surely" in namings.values() else "perhaps"
        return {course: how for course, how in namings.items() if how and how == surest}


def _periods(first: int, last: int) -> range:
    return range(first // _PERIOD_DAYS, last // _PERIOD_DAYS + 1)


def _periods_of(later: Copies) -> range:
    """Without a date, any in the year of its number."""
    if day := later.best.date:
        return _periods(day.toordinal(), day.toordinal())
    year = (serial_and_year(later.number) or (0, 0))[1]
    return _periods(date(year, 1, 1).toordinal(), date(year, 12, 31).toordinal()) if year else range(0)


def _is_in_reach(later: Copies, course: Course) -> bool:
    day = course.day or course.notice.best.date
    reach = _REACH_DAYS_WHEN_OFF if course.called_off and later.best.follow_up else _REACH_DAYS
    return later.best.date is None or day is None or (later.best.date - day).days <= reach


def _pending_first(courses: list[Course], later: Copies) -> list[Course]:
    """Where a share has an event still to come, its past ones are left alone."""
    pending = {c.share for c in courses if not (c.called_off or c.is_applied_before(later))}
    return [c for c in courses if c.share not in pending or not (c.called_off or c.is_applied_before(later))]


def _codes(course: Course) -> set[str | None]:
    return {course.share, course.terms.get("new_underlying")}


def _own_words(course: Course) -> set[str | None]:
    legacy_codes = (f"{course.share}{ending}" for ending in LEGACY_ENDINGS)
    return {*_codes(course), *legacy_codes, *(word for name in course.printed.names for word in words_of(name))}


def _fits(follow_up: FollowUp, course: Course) -> bool:
    return (
        not (follow_up.underlyings and _codes(course).isdisjoint(follow_up.underlyings))
        and (not follow_up.types or course.printed.type in follow_up.types)
        and all(_restates(mention, course) for mention in follow_up.restated)
    )


def _restates(mention: Mention, course: Course) -> bool:
    term = course.terms.get(mention.term)
    if term is None or mention.term not in DIVIDEND_NAMES.values():
        return term == mention.value
    currency, amount = term.split()
    return Decimal(amount) == Decimal(mention.value) and mention.currency in (None, currency)


def _doubt(follow_up: FollowUp, meant: list[Course]) -> str | None:
    named = {*follow_up.underlyings, *(word for name in follow_up.names for word in name_words(name))}
    if strangers := named.difference(*map(_own_words, meant)):
        return f"It also names {', '.join(sorted(strangers))}."
    shares, types = {course.share for course in meant}, {course.printed.type for course in meant}
    names_each = (
        len({(course.share, course.printed.type) for course in meant}) == len(meant)
        and (len(shares) == 1 or shares.issubset(follow_up.underlyings))
        and (len(types) == 1 or types.issubset(follow_up.types))
    )
    return None if len(meant) == 1 or (names_each and not follow_up.dividends) else "It could mean several events."


def _doubt_by_subject(later: Copies, meant: list[Course], named: dict[Course, Naming]) -> str | None:
    best = later.best
    if others := [*best.cites, *named_as_ended(best)]:
        return f"It cites notice {others[0]}, which is not that event's."
    if any(named[course] != "surely" for course in meant):
        return "Its subject may name another company."
    says = best.follow_up
    if says and says.outcome == "vote_failed" and not says.types and any("conditional" not in c.terms for c in meant):
        return "It tells of a vote, and that event awaited none."
    return None
