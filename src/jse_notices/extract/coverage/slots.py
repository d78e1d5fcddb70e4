"""Finds the words of a notice that fill a form's slots. A slot is typed by what the reader took the words for."""

import re
from collections.abc import Collection, Iterator
from datetime import date, timedelta
from difflib import get_close_matches
from itertools import pairwise

from jse_notices.extract.arithmetic import NEW_VALUES
from jse_notices.extract.coverage.open_slots import is_common_word, open_slots
from jse_notices.extract.found import EvidenceLog, Found
from jse_notices.extract.notice.header import Header
from jse_notices.extract.notice.links import Links
from jse_notices.extract.share_names import Names
from jse_notices.extract.statements import Statements
from jse_notices.extract.terms import Term
from jse_notices.model.event import DATE_TERMS, RAND, Event
from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, singular, words_of
from jse_notices.wording.search import Search
from jse_notices.wording.spelling import is_english

Slot = Found[str]

_MAY_NAME_CONTACT = Search("MAY_NAME_CONTACT")
_FIGURES = ("MONEY", "NUMBER", "COUNT", "PERCENT")
_LATEST_VOTE = timedelta(days=30)

_WORD = re.compile(r"[^\s,()]+")


def find_slots(
    header: Header, links: Links, statements: Statements, events: list[Event], evidence_log: EvidenceLog
) -> list[Slot]:
    """Returns the slots of a whole notice in text order, none overlapping another."""
    linked = {number.span for _, number in links.found}
    slots = [Found("link" if number.span in linked else "notice", number.span) for number in links.cited]
    for path, span in evidence_log.spans.items():
        if path.startswith(("notice.number", "notice.other_numbers", "notice.date")):
            slots.append(Found("notice_date" if path == "notice.date" else "notice", span))
        elif path == "notice.signatory.name" and _is_person(evidence_log.flat[span.start : span.end]):
            slots.append(Found("person", span))
    slots += _share_slots(header, statements, events, evidence_log) + _value_slots(statements, events, evidence_log)
    if [event.type for event in events] == ["rights_offer"] * max(1, len(events)):
        slots += _name_slots(statements)
    return without_overlaps(slots + _contact_slots(header, statements.text.layout, evidence_log))


def _name_slots(statements: Statements) -> Iterator[Slot]:
    """Yields the names in a rights offer's arithmetic and rules. No real notice has shown what it will call them."""
    words = statements.words
    for rule in statements.rules:
        if rule.factor and rule.factor.is_plain:
            yield Found(f"factor_for_{rule.does}", rule.factor.span)
    for line in statements.calculations:
        for name in line.names:
            # A line that gives a new strike, size or position is also a rule, so the forms have to tell it apart.
            is_result = line.quantity in NEW_VALUES.values() and (
                name.start == line.start if line.steps else name.quantity == line.quantity
            )
            if name.quantity or words.is_plain(name.start, name.end):
                yield Found(
                    line.quantity if is_result and line.quantity else "quantity", words.span(name.start, name.end)
                )
    # The forms cannot tell one small number from another, and only "the factor will be 1" is true of worthless rights.
    for before, term in pairwise(statements.terms):
        if before.kind in ("be", "is") and term.kind == "NUMBER" and term.amount.value == 1:
            yield Found("one", term.span)


def _contact_slots(header: Header, layout: str, evidence_log: EvidenceLog) -> list[Slot]:
    """Finds the names in the signatory's designation, the closing lines and a registration line."""
    flat = evidence_log.flat
    places = [span for span in header.sentences if _MAY_NAME_CONTACT.fits(flat[span.start : span.end])]
    slots = [slot for place in places for slot in open_slots(layout, place)]
    if (name := evidence_log.spans.get("notice.signatory.name")) and _is_person(words := flat[name.start : name.end]):
        slots[:0] = [Found("person", span) for place in places for span in occurrences(flat, words, place)]
    if designation := evidence_log.spans.get("notice.signatory.designation"):
        # Lines such as "Division:" follow the designation, and run on into the body's first sentence.
        end = max([designation.end, *(sentence.end for sentence in header.sentences[:1])])
        slots += [
            slot
            for slot in open_slots(layout, Span(max(0, designation.start - len("Designation: ")), end))
            if slot.value == "job_word"
        ]
    return slots


def without_overlaps(slots: list[Slot]) -> list[Slot]:
    """Sorts slots into text order. Of two that overlap, the one that starts first, or is longer, stays."""
    kept: list[Slot] = []
    for slot in sorted(slots, key=lambda slot: (slot.span.start, -slot.span.end)):
        if not kept or slot.span.start >= kept[-1].span.end:
            kept.append(slot)
    return kept


def _share_slots(header: Header, statements: Statements, events: list[Event], evidence_log: EvidenceLog) -> list[Slot]:
    """Finds each place where a share's code or name stands."""
    flat, whole, read = statements.text.flat, header.whole, statements.codes.all(statements.subject_codes)
    new = {event.new_underlying.code or "" for event in events if event.new_underlying}
    # The checks compare each code that was read with the event's.
    codes = {code: "new_code" if code in new or code[:-1] in new else "code" for code, _ in read}
    slots = list(name_slots(flat, statements.names, codes))
    for path, span in evidence_log.spans.items():
        if path.endswith("new_underlying.name") and (name := _sure_name(flat, span, [])):
            slots.append(Found("new_name", name))
    lowered = flat.encode("ascii", "replace").decode().lower()  # Outside ASCII, lower() can shift offsets.
    spelt = {lowered[span.start : span.end]: slot for slot, span in slots}
    names = [Found(slot, span) for name, slot in spelt.items() for span in repeats(lowered, name, whole)]
    starts = {at for _, span in read for at in range(*span)}
    for code, slot in codes.items():
        for span in occurrences(lowered, code.lower(), whole):
            # "JSE" and "ALL" are words too.
            if code.lower() not in all_words() or span.start in starts:
                slots.append(Found(slot, span))
    return slots + names


def _distant_dates(statements: Statements, days: Collection[date]) -> Iterator[Term]:
    """Yields the unlabelled dates on which no awaited vote can fall.

    Those are before the notice, before an earlier such date, or long after the event.
    """
    earliest = statements.notice_date
    for term in statements.terms.of_kind("DATE") if statements.conditions and days else ():
        day = term.date.day
        if day and earliest and term.start not in statements.taken:
            if day < earliest or day > max(days) + _LATEST_VOTE:
                yield term
            earliest = max(earliest, day)


def _value_slots(statements: Statements, events: list[Event], evidence_log: EvidenceLog) -> list[Slot]:
    """Types each date by its role in the event, and each figure by whether some statement took it."""
    days = {day: name for name in reversed(DATE_TERMS) for event in events if (day := getattr(event, name))}
    # A date that differs from the event's keeps its role, and the checks report it.
    roles = {
        evidence_log.spans[f"events[{e}].mentions[{m}]"].start: "ex_date" if mention.term == "date" else mention.term
        for e, event in enumerate(events)
        for m, mention in enumerate(event.mentions)
        if mention.term != "date" or mention.value not in map(str, days)
    }
    slots, distant = [], list(_distant_dates(statements, days))
    for term in statements.terms.of_kind("DATE", "PAIR", *_FIGURES):
        if term.kind == "DATE":
            role, by_value = (
                roles.get(term.start),
                "distant_date" if term in distant else days.get(term.date.day, "date"),
            )
            slots.append(Found(role if role and role in DATE_TERMS else by_value, term.span))
        elif term.kind == "PAIR" and statements.text.flat[term.start : term.end].upper().endswith(RAND):
            slots.append(Found("pair", term.span))
        elif term.kind in _FIGURES and term.amount.value:
            if events and (term.start in statements.taken or term.start in roles):
                slots.append(Found("figure", term.span))
            elif term.kind == "MONEY":
                slots.append(Found("money", term.span))
    return slots + [
        Found(term.kind.lower(), term.span) for term in statements.retracted if term.kind in ("DATE", "MONEY")
    ]


def name_slots(flat: str, names: dict[str, Names], slots: dict[str, str]) -> Iterator[Found[str]]:
    """Yields a slot for each name of each share. `slots` says whether a code is the old or the new share's."""
    for code, (in_subject, in_body) in names.items():
        subject, body = [in_subject.span] if in_subject else [], [name.span for name in in_body]
        for span, elsewhere in [*((span, body) for span in subject), *((span, subject) for span in body)]:
            if sure := _sure_name(flat, span, elsewhere):
                yield Found(slots[code].replace("code", "name"), sure)


def _sure_name(flat: str, span: Span, elsewhere: list[Span]) -> Span | None:
    """Returns the last words of `span` that can only be a name.

    A word that the forms know could be a remark, so it counts only if the name has it `elsewhere` too.
    """
    others = [_bare(word) for other in elsewhere for word in _WORD.findall(flat, *other)]
    matches = list(_WORD.finditer(flat, *span))
    words = [_bare(match[0]) for match in matches]
    own = [index for index, word in enumerate(words) if word not in words_of("COMPANY_WORD")]
    agreed = [index for index in own if words[index] in others or get_close_matches(words[index], others, 1, 0.75)]
    first = agreed[0] if agreed and words[0] not in others else 0
    for index in own:
        word, is_after_form = words[index], index > 1 and words[index - 1] in words_of("LEGAL_FORM")
        is_doubtful = (word in all_words() or is_after_form) and len(word) > 1 and word not in words_of("NAME_WORD")
        if word in words_of("CLAUSE_WORD") or (is_doubtful and index not in agreed):
            first = max(first, index + 1)
    first += words[first : first + 1] == ["of"]
    return Span(matches[first].start(), span.end) if first < len(words) else None


def _is_person(name: str) -> bool:
    """Tells whether a signatory's name is only a name, with no remark or stamp in it."""
    printed = _WORD.findall(name)
    words = [word for word in printed if len(word.rstrip(".")) > 2 and word.lower() not in words_of("PARTICLE")]
    is_clause = "(" in name or any(word.lower() in words_of("CLAUSE_WORD") - {"will", "may"} for word in printed)
    # A lone English word is a stamp such as "Specimen". So is a common word that alone is in capitals.
    is_stamp = (len(printed) == 1 and is_english(name)) or any(
        word.isupper() and not name.isupper() and is_common_word(word.lower()) for word in words
    )
    # Among capitalised names, a word in lower case is a remark or half of a name.
    is_clause |= not name.islower() and any(w.islower() and w not in words_of("PARTICLE") for w in printed)
    # Past a first name and a surname, an English word is a remark.
    has_remark = len(words) > 4 or any(is_english(word) or word.lower() in all_words() for word in words[2:])
    return not (is_clause or is_stamp or has_remark or _is_phrase([word.lower() for word in printed]))


def _is_phrase(words: list[str]) -> bool:
    """Tells "Pending Review" from "Mark Brown": it has a word of the forms, and no initial or uncommon word."""
    names = words_of("ALSO_A_NAME") | words_of("PARTICLE")
    known = [word for word in words if word in all_words() and word not in names]
    # A surname may be any word, but a first name is seldom a word of the forms.
    is_plain = is_english if words[:1] == known[:1] else is_common_word
    return bool(known) and all(len(word) > 1 and (word in known or is_plain(word)) for word in words)


def _bare(word: str) -> str:
    return singular(word.lower().replace(".", ""))


def occurrences(lowered: str, word: str, within: Span) -> Iterator[Span]:
    """Yields each place where the word stands as a whole word."""
    at = lowered.find(word, *within)
    while at >= 0:
        end = at + len(word)
        if not (lowered[at - 1 : at].isalnum() or lowered[end : end + 1].isalnum()):
            yield Span(at, end)
        at = lowered.find(word, end, within.end)


def repeats(lowered: str, name: str, within: Span) -> Iterator[Span]:
    """Yields each place that repeats a name, whole or cut short after a word that can only be a name."""
    words = name.split()
    shortest = next(
        (count for count, word in enumerate(words, 1) if word.isalpha() and _bare(word) not in all_words()), len(words)
    )
    for start, _ in occurrences(lowered, " ".join(words[:shortest]), within):
        spellings = (" ".join(words[:count]) for count in range(len(words), 0, -1))
        yield Span(start, start + len(next(s for s in spellings if lowered.startswith(s, start))))
