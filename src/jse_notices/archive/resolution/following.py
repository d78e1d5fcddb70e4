"""Finds the events that a later notice follows up: those whose notice it cites, or whose share its subject names."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from jse_notices.archive.resolution.copies import Copies
from jse_notices.archive.resolution.course import Course
from jse_notices.archive.resolution.naming import Naming, name_words, naming, words_of
from jse_notices.archive.resolution.replacements import Links, named_as_ended
from jse_notices.model.event import DIVIDEND_NAMES, Mention
from jse_notices.model.record import FollowUp, serial_and_year

# How long after its ex-date an event is still meant by a subject that names its share.
_REACH_DAYS = 45
# One that was put off with no date may get its new dates much later.
_REACH_DAYS_WHEN_OFF = 300


class Followed(NamedTuple):
    courses: list[Course]
    doubt: str | None = None
    """Why the notice cannot be taken to mean just these."""


class Following:
    """Ask about notices in the order of their dates."""

    def __init__(self, courses: list[Course], links: Links) -> None:
        self._links = links
        self._by_notice: dict[str, list[Course]] = defaultdict(list)
        self._by_word: dict[str, list[Course]] = defaultdict(list)
        self.talk: set[Copies] = set()
        """The follow-ups so far that are no treatments. What was read in them as an event is none."""
        for course in courses:
            for number in course.family:
                self._by_notice[number].append(course)
            for word in {course.share or "", *(word for name in course.printed.names for word in name_words(name))}:
                self._by_word[word].append(course)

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
        best = later.best
        if best.settlement and best.settlement.targets:
            targets = best.settlement.targets
            courses = (course for target in targets for course in self._by_notice.get(target.notice, ()))
            return Followed(
                [
                    c
                    for c in dict.fromkeys(courses)
                    if c.is_among(targets)
                    and self._may_follow(later, c, c.notice.number in (t.notice for t in targets))
                ]
            )
        cited, named = self._cited(later), self._named(later)
        likely = _pending_first(list(named), later)
        if best.follow_up is None:
            return Followed(list(dict.fromkeys([*cited, *likely])))
        meant = [course for course in cited or named if _fits(best.follow_up, course)]
        meant = meant if cited else _pending_first(meant, later)
        if not meant or (cited and named and {c.share for c in named}.isdisjoint(c.share for c in meant)):
            doubt = "The share, the action or the old terms that it gives are not those of that event."
            return Followed(list(dict.fromkeys([*cited, *likely])), doubt)
        return Followed(
            meant, _doubt(best.follow_up, meant) or (None if cited else _doubt_by_subject(later, meant, named))
        )

    def _may_follow(self, later: Copies, course: Course, is_cited_itself: bool = False) -> bool:
        if course.notice is later or course.notice in self.talk:
            return False
        if is_cited_itself or (later.best.date and course.notice.best.date):
            return is_cited_itself or later.order > course.notice.order
        ours, theirs = serial_and_year(later.number), serial_and_year(course.notice.number)
        return bool(ours and theirs and ours[::-1] > theirs[::-1])

    def _voices(self, later: Copies) -> list[Copies]:
        """A notice that takes the place of a follow-up speaks of the same event."""
        replaced = self._links.present_predecessors(later) if later.best.replaces else []
        return [later, *(notice for notice in replaced if not notice.is_treatment)]

    def _cited(self, later: Copies) -> list[Course]:
        records = [record for voice in self._voices(later) for record in voice.records]
        printed = {number for record in records for number in (*record.cites, *named_as_ended(record))}
        numbers = set(map(self._links.number_of, printed)) - self._links.ancestors(later.number)
        found = [course for number in sorted(numbers) for course in self._by_notice.get(number, ())]
        return [c for c in dict.fromkeys(found) if self._may_follow(later, c, c.notice.number in numbers)]

    def _named(self, later: Copies) -> dict[Course, Naming]:
        voices = self._voices(later)
        if len(voices) == 1 and self._links.present_predecessors(later):
            return {}  # Its subject is that of the notice that it ends.
        subject = " – ".join(voice.best.subject for voice in voices)
        codes = later.best.follow_up.underlyings if later.best.follow_up else []
        nearby = (course for word in (*words_of(subject), *codes) for course in self._by_word.get(word, ()))
        namings: dict[Course, Naming | None] = {
            course: "surely" if course.share in codes else naming(subject, course.share, course.printed.names)
            for course in dict.fromkeys(nearby)
            if _is_in_reach(later, course) and self._may_follow(later, course)
        }
        return {course: how for course, how in namings.items() if how}


def _is_in_reach(later: Copies, course: Course) -> bool:
    day = course.day or course.notice.best.date
    if day is None:
        return False
    if later.best.date is None:
        numbered = serial_and_year(later.number)
        return numbered is not None and numbered[1] <= day.year
    return (later.best.date - day).days <= (
        _REACH_DAYS_WHEN_OFF if course.called_off and later.best.follow_up else _REACH_DAYS
    )


def _pending_first(courses: list[Course], later: Copies) -> list[Course]:
    """Where a share has an event still to come, its past ones are left alone."""
    pending = {c.share for c in courses if not (c.called_off or c.is_applied_before(later))}
    return [c for c in courses if c.share not in pending or not (c.called_off or c.is_applied_before(later))]


def _codes(course: Course) -> set[str | None]:
    return {course.share, course.terms.get("new_underlying")}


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
    if strangers := set(follow_up.underlyings).difference(*map(_codes, meant)):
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
