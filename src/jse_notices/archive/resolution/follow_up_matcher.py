"""Finds the events that a later notice follows up: those whose notice it cites, or whose share its subject names."""

from collections import defaultdict
from collections.abc import Container
from datetime import date
from decimal import Decimal
from functools import cache
from typing import Literal, NamedTuple

import regex

from jse_notices.archive.resolution.event_state import EventState
from jse_notices.archive.resolution.notice_records import NoticeRecords
from jse_notices.archive.resolution.replacements import Replacements, named_as_ended
from jse_notices.model.event import DIVIDEND_NAMES, LEGACY_ENDINGS, Mention
from jse_notices.model.record import FollowUp, serial_and_year
from jse_notices.wording import notation

# For this long after its ex-date, an event is still meant by a subject that names its share.
_REACH_DAYS = 45
# An event that was put off with no date may get its new dates much later.
_REACH_DAYS_WHEN_OFF = 300
# Events are indexed by periods of this length, so that a notice is compared only with those near its date.
_PERIOD_DAYS = 30

Certainty = Literal["surely", "perhaps"]

_TOKEN = regex.compile(r"[\p{L}\p{N}]+|[():,;–—]|(?<= )-(?= )")
_BREAK = regex.compile(r"[():,;–—-]")
_IN_BRACKETS = regex.compile(r"\(.*?\)")
_CODE_IN_BRACKETS = regex.compile(r"\(\w{3,6}\)")
# These words may come straight after a whole name. Any other word may be part of another company's name.
_AFTER_NAME = frozenset("SPECIAL CORPORATE CAPITAL DIVIDEND RIGHTS SHARE NAME SCHEME UNBUNDLING DELISTING".split())  # noqa: SIM905
# Subjects use these share codes and names as ordinary words.
_EVERYDAY = frozenset("JSE ALL NEW NET OUT BID FOR NOT ONE DAY TOP CFD SSF IDX LDT AGM END".split())  # noqa: SIM905


class Match(NamedTuple):
    """The events that a notice follows up."""

    events: list[EventState]
    doubt: str | None = None
    """Why the notice cannot be taken to mean just these."""


class FollowUpMatcher:
    """An index of events by notice number and by share. Ask it about notices in the order of their dates."""

    def __init__(self, events: list[EventState], replacements: Replacements) -> None:
        self._replacements = replacements
        self._by_notice: dict[str, list[EventState]] = defaultdict(list)
        self._by_word_and_period: dict[tuple[str, int], dict[EventState, None]] = defaultdict(dict)
        self.follow_up_notices: set[NoticeRecords] = set()
        """The notices that were found to speak only of an earlier event. An event read in one of them is spurious."""
        for event in events:
            for number in event.family:
                self._by_notice[number].append(event)
            self.index(event)

    def index(self, event: EventState) -> None:
        """Lets subjects find the event for as long as it is in reach. Call it again when the event has moved."""
        days = [day.toordinal() for day in (event.notice.best.date, event.day) if day]
        if not days:
            return
        last = max(days) + (_REACH_DAYS_WHEN_OFF if event.called_off else _REACH_DAYS)
        for word in {event.share or "", *(word for name in event.printed.names for word in _name_words(name))}:
            for period in _periods(min(days), last):
                self._by_word_and_period[word, period][event] = None

    def followed_by(self, later: NoticeRecords) -> Match:
        """Returns the events that a later notice, or a settled copy, is about."""
        if later.is_marked_copy and (settlement := later.best.settlement):
            own = (event for event in self._by_notice.get(later.number, ()) if event.notice.number == later.number)
            return Match([event for event in own if event.is_among(settlement.targets)])
        if later.is_treatment:
            # Every word of a trusted treatment is accounted for by its own events, so it follows up nothing.
            return Match([] if later.best.trusted else self._cited(later))
        found = self._find(later)
        if found.events:
            self.follow_up_notices.add(later)
            # A notice that cites this follow-up speaks of the same events.
            self._by_notice[later.number] = found.events
        return found

    def _find(self, later: NoticeRecords) -> Match:
        settlement, says = later.best.settlement, later.best.follow_up
        if settlement and settlement.targets:
            events = self._of_notices(later, {target.notice for target in settlement.targets})
            return Match([event for event in events if event.is_among(settlement.targets)])
        cited, named = self._cited(later), self._named(later)
        likely = list(dict.fromkeys([*cited, *_pending_first(list(named), later)]))
        if says is None:
            return Match(likely)
        meant = [event for event in cited or named if _fits(says, event)]
        meant = meant if cited else _pending_first(meant, later)
        subjects = {event.share for event, how in named.items() if how == "surely"}
        if not meant or (subjects and subjects.isdisjoint(event.share for event in meant)):
            return Match(likely, "The share, the action or the old terms that it gives are not that event's.")
        return Match(meant, _doubt(says, meant) or (None if cited else _doubt_by_subject(later, meant, named)))

    def _of_notices(self, later: NoticeRecords, numbers: set[str]) -> list[EventState]:
        """Returns the events of those notices, or of any that had replaced them by then."""
        found = (event for number in sorted(numbers) for event in self._by_notice.get(number, ()))
        return [event for event in dict.fromkeys(found) if self._may_follow(later, event, numbers)]

    def _may_follow(self, later: NoticeRecords, event: EventState, cited: Container[str] = ()) -> bool:
        earlier = event.notice
        if earlier is later or earlier in self.follow_up_notices:
            return False
        if earlier.number in cited:
            return True
        if later.best.date and earlier.best.date:
            return later.order > earlier.order
        return later.order[1] > earlier.order[1]

    def _with_replaced_follow_ups(self, later: NoticeRecords) -> list[NoticeRecords]:
        """Returns the notice and the follow-ups that it replaces, since they all speak of the same event."""
        replaced = self._replacements.present_predecessors(later) if later.best.replaces else []
        return [later, *(notice for notice in replaced if not notice.is_treatment)]

    def _cited(self, later: NoticeRecords) -> list[EventState]:
        records = [record for notice in self._with_replaced_follow_ups(later) for record in notice.records]
        printed = {number for record in records for number in (*record.cites, *named_as_ended(record))}
        return self._of_notices(
            later, set(map(self._replacements.number_of, printed)) - self._replacements.ancestors(later.number)
        )

    def _named(self, later: NoticeRecords) -> dict[EventState, Certainty]:
        notices = self._with_replaced_follow_ups(later)
        if len(notices) == 1 and self._replacements.present_predecessors(later):
            return {}  # Its subject is that of the notice that it ends.
        says = later.best.follow_up
        codes, names = (says.underlyings, says.names) if says else ([], [])
        subject = " – ".join([*(notice.best.subject for notice in notices), " ".join(names)])
        keys = ((word, period) for period in _periods_of(later) for word in (*words_of(subject), *codes))
        nearby = dict.fromkeys(event for key in keys for event in self._by_word_and_period.get(key, ()))
        matches: dict[EventState, Certainty | None] = {
            event: "surely" if event.share in codes else names_share(subject, event.share, event.printed.names)
            for event in nearby
            if self._may_follow(later, event) and _is_in_reach(later, event)
        }
        surest = "surely" if "surely" in matches.values() else "perhaps"
        return {event: how for event, how in matches.items() if how and how == surest}


def _periods(first: int, last: int) -> range:
    return range(first // _PERIOD_DAYS, last // _PERIOD_DAYS + 1)


def _periods_of(later: NoticeRecords) -> range:
    """Returns the period of the notice's date, or without a date, all those in the year of its number."""
    if day := later.best.date:
        return _periods(day.toordinal(), day.toordinal())
    year = (serial_and_year(later.number) or (0, 0))[1]
    return _periods(date(year, 1, 1).toordinal(), date(year, 12, 31).toordinal()) if year else range(0)


def _is_in_reach(later: NoticeRecords, event: EventState) -> bool:
    day = event.day or event.notice.best.date
    reach = _REACH_DAYS_WHEN_OFF if event.called_off and later.best.follow_up else _REACH_DAYS
    return later.best.date is None or day is None or (later.best.date - day).days <= reach


def _pending_first(events: list[EventState], later: NoticeRecords) -> list[EventState]:
    """Leaves out a share's past events where it has one still to come."""
    pending = {e.share for e in events if not (e.called_off or e.is_applied_before(later))}
    return [e for e in events if e.share not in pending or not (e.called_off or e.is_applied_before(later))]


def _codes(event: EventState) -> set[str | None]:
    return {event.share, event.terms.get("new_underlying")}


def _own_words(event: EventState) -> set[str | None]:
    legacy_codes = (f"{event.share}{ending}" for ending in LEGACY_ENDINGS)
    return {*_codes(event), *legacy_codes, *(word for name in event.printed.names for word in words_of(name))}


def _fits(follow_up: FollowUp, event: EventState) -> bool:
    return (
        not (follow_up.underlyings and _codes(event).isdisjoint(follow_up.underlyings))
        and (not follow_up.types or event.printed.type in follow_up.types)
        and all(_restates(mention, event) for mention in follow_up.restated)
    )


def _restates(mention: Mention, event: EventState) -> bool:
    term = event.terms.get(mention.term)
    if term is None or mention.term not in DIVIDEND_NAMES.values():
        return term == mention.value
    currency, amount = term.split()
    return Decimal(amount) == Decimal(mention.value) and mention.currency in (None, currency)


def _doubt(follow_up: FollowUp, meant: list[EventState]) -> str | None:
    named = {*follow_up.underlyings, *(word for name in follow_up.names for word in _name_words(name))}
    if other_names := named.difference(*map(_own_words, meant)):
        return f"It also names {', '.join(sorted(other_names))}."
    shares, types = {event.share for event in meant}, {event.printed.type for event in meant}
    names_each = (
        len({(event.share, event.printed.type) for event in meant}) == len(meant)
        and (len(shares) == 1 or shares.issubset(follow_up.underlyings))
        and (len(types) == 1 or types.issubset(follow_up.types))
    )
    return None if len(meant) == 1 or (names_each and not follow_up.dividends) else "It could mean several events."


def _doubt_by_subject(later: NoticeRecords, meant: list[EventState], named: dict[EventState, Certainty]) -> str | None:
    best = later.best
    if others := [*best.cites, *named_as_ended(best)]:
        return f"It cites notice {others[0]}, which is not that event's."
    if any(named[event] != "surely" for event in meant):
        return "Its subject may name another company."
    says = best.follow_up
    if says and says.outcome == "vote_failed" and not says.types and any("conditional" not in e.terms for e in meant):
        return "It tells of a vote, and that event awaited none."
    return None


def words_of(text: str) -> list[str]:
    """Returns the words and the dividing marks of a subject, without the words that any company's name may have."""
    return [word for word in _TOKEN.findall(text.upper().replace(".", "")) if word not in _generic_words()]


@cache
def _generic_words() -> set[str]:
    company_words = (spelling for word in notation.words_of("COMPANY_WORD") for spelling in notation.both_numbers(word))
    return {word.upper() for word in (*company_words, "the", "and")}


def _name_words(name: str) -> list[str]:
    """Returns the words that tell a company's name from others."""
    return [word for word in words_of(_IN_BRACKETS.sub("", name)) if not _BREAK.match(word)]


def names_share(subject: str, code: str | None, names: list[str]) -> Certainty | None:
    """Tells how surely a subject names the share with this code and these spellings of its name."""
    words = words_of(subject)
    if code and (_positions(words, ["(", code, ")"]) or (code in words and code not in _EVERYDAY)):
        return "surely"
    found = {_match_name(subject, words, name) for name in names}
    return "surely" if "surely" in found else "perhaps" if "perhaps" in found else None


def _match_name(subject: str, words: list[str], name: str) -> Certainty | None:
    own = _name_words(name)
    if _EVERYDAY.issuperset(own):
        return "perhaps" if own and " " in name and name.upper() in subject.upper() else None
    for start in _positions(words, own):
        following = words[start + len(own) :]
        if not following or _BREAK.match(following[0]) or following[0] in _AFTER_NAME:
            # Where another share's code follows the name, one of the two is a mistake.
            return "perhaps" if following[:1] == ["("] and following[2:3] == [")"] else "surely"
    if _CODE_IN_BRACKETS.search(subject):
        return None
    parts = [part.split() for part in _BREAK.split(" ".join(words))]
    is_shortened = any(part and set(part) <= set(own) and not _EVERYDAY.issuperset(part) for part in parts)
    return "perhaps" if is_shortened or _positions(words, own[:2]) else None


def _positions(words: list[str], wanted: list[str]) -> list[int]:
    return [start for start in range(len(words)) if words[start : start + len(wanted)] == wanted]
