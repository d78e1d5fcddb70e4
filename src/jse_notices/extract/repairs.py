"""Repairs conversion noise in the words and names of a notice: lost ligatures, lost or stray spaces, and typos.

Only what could not be read is repaired, so a sound notice pays nothing and a name is never respelt. A repair is kept
only if it makes its sentence fit a form.
"""

import re
from collections.abc import Callable, Iterator
from difflib import SequenceMatcher
from typing import NamedTuple

from jse_notices.clean.cleaned import Cleaned, clean
from jse_notices.clean.mapped_text import Change
from jse_notices.extract.notice.boundaries import Extent
from jse_notices.model.record import Record
from jse_notices.model.text import Span
from jse_notices.wording.notation import words_of
from jse_notices.wording.spacing import SpacingRepairs, is_known_word
from jse_notices.wording.spelling import is_english, lost_ligatures, typos

# The ending of an ordinal, as in "08 TH", is no word.
_WORD = re.compile(r"\b(?<!\d )[A-Za-z]+\b|\b\d*[A-Za-z]{3}\w*")
_CAPITAL_INSIDE = re.compile(r"(?<=[a-z]{3})[A-Z](?=[a-z])")
_SPACE_BEFORE_LOWER_CASE = re.compile(r"(?<=[A-Za-z]) (?=(?P<piece>[a-z]+)\b)")
_SHORTEST_RUN = 3


class Attempt(NamedTuple):
    """What one spelling of a text was read as."""

    text: Cleaned
    extents: list[Extent]
    records: list[Record]
    unread: list[Span]
    """The stretches that fit no form or raised an error."""
    name_repairs: list[Change]
    """The repairs that the names in the records ask for."""


def read_with_repairs(text: Cleaned, read: Callable[[Cleaned], Attempt]) -> Attempt:
    """Reads a text, and reads it again with each kind of repair while any of it is unread."""
    best = read(text)
    if best.unread and lost_ligatures(text.flat):
        best = read(clean(text.source, lost_ligatures))
    for join_real_words in (False, True):
        if best.unread and (changes := _repairs(best, join_real_words)):
            best = _with_useful_repairs(best, changes, read)
    if best.name_repairs:
        repaired = read(best.text.respelt(best.name_repairs))
        best = repaired if len(repaired.unread) <= len(best.unread) else best
    return best


def _repairs(attempt: Attempt, join_real_words: bool) -> list[Change]:
    flat = attempt.text.flat
    spacing = SpacingRepairs(flat)
    spaces = {change for span in attempt.unread for change in spacing.within(span, join_real_words)}
    if join_real_words and spaces <= {change for span in attempt.unread for change in spacing.within(span)}:
        return []
    # A piece of a broken word, such as "ments", is no typo of another word.
    spelling = {
        (word, meant)
        for span in attempt.unread
        for word, meant in typos(flat, span)
        if not any(word.start <= space.end and space.start <= word.end for space, _ in spaces)
    }
    return sorted(spaces | spelling)


def _with_useful_repairs(before: Attempt, changes: list[Change], read: Callable[[Cleaned], Attempt]) -> Attempt:
    """Makes the changes, but for those in a sentence that stays unread. A person sees that one as it was printed."""
    after = read(before.text.respelt(changes))
    still_unread = [after.text.mapped.source_span(span) for span in after.unread]
    useful = [
        (span, new)
        for span, new in changes
        if not any(before.text.mapped.source_span(span).overlaps(unread) for unread in still_unread)
    ]
    if useful and useful != changes:
        after = read(before.text.respelt(useful))
    return after if useful and _is_better(after, before) else before


def _is_better(after: Attempt, before: Attempt) -> bool:
    # A reading with nothing unread is worthless if it got there by no longer seeing the event.
    def acting(attempt: Attempt) -> int:
        return sum(bool(record.events or record.follow_up) for record in attempt.records)

    return (acting(after), -len(after.unread)) > (acting(before), -len(before.unread))


def name_repairs(flat: str, spans: dict[str, Span]) -> list[Change]:
    """Gives the repairs for a notice, from the places of its fields."""
    changes: set[Change] = set()
    if person := spans.get("notice.signatory.name"):
        changes.update(_in_person(flat, person))
    if designation := spans.get("notice.signatory.designation"):
        changes.update(_in_free_text(flat, designation, join_real_words=True))
    names = [span for path, span in spans.items() if path.endswith("underlying.name")]
    for name in names:
        # The subject may have "LTD" where the body has "Lim ited". A name is never cut on its own evidence, though.
        if _SPACE_BEFORE_LOWER_CASE.search(flat, *name):
            changes.update((span, new) for span, new in _in_free_text(flat, name, join_real_words=False) if not new)
    if subject := spans.get("notice.subject"):
        # Where the two spellings of a name disagree, neither may serve as a known word for the other.
        in_company = [change for name in names for change in _in_company(flat, name, subject)]
        changes.update(in_company)
        if all(subject.start <= span.start <= subject.end for span, _ in in_company):
            changes.update(_in_free_text(flat, subject, join_real_words=False))
    return sorted(changes)


def _in_free_text(flat: str, span: Span, join_real_words: bool) -> list[Change]:
    """Looks for repairs only if the span has a word that neither the rules nor the text below it have."""
    strange = [word for word in _WORD.findall(flat, *span) if len(word) == 1 or not is_known_word(word.lower())]
    if all(len(word) > 2 and _is_printed_below(word, flat, span.end) for word in strange):
        return []
    return SpacingRepairs(flat).within(span, join_real_words)


def _is_printed_below(word: str, flat: str, start: int) -> bool:
    return any(flat.find(f" {spelling} ", start) >= 0 for spelling in (word, word.capitalize()))


def _in_person(flat: str, name: Span) -> Iterator[Change]:
    """A person has two names at least, and each starts with a capital unless it is a particle such as "van"."""
    words = flat[name.start : name.end].split()
    if len(words) == 1:
        yield from ((Span(at.start(), at.start()), " ") for at in _CAPITAL_INSIDE.finditer(flat, *name))
    elif sum(word[0].isupper() for word in words) > 1:
        for space in _SPACE_BEFORE_LOWER_CASE.finditer(flat, *name):
            # A real word, such as "unsigned", is a remark and must not vanish into the name.
            piece = space["piece"]
            if len(piece) == 1 or not (piece in words_of("PARTICLE") or is_english(piece)):
                yield Span(*space.span()), ""


def _in_company(flat: str, name: Span, subject: Span) -> Iterator[Change]:
    """Compares the name with the subject. Where only their spaces differ, the name's capitals show which is right."""
    printed, heading = flat[name.start : name.end], flat[subject.start : subject.end]
    if subject.overlaps(name) or printed.isupper() or printed.islower() or _short(printed) in _short(heading):
        return
    in_name, in_subject = _letters(flat, name), _letters(flat, subject)
    name_letters, subject_letters = ("".join(flat[at].upper()[0] for at in places) for places in (in_name, in_subject))
    # The subject may misspell or shorten the name, so each run of letters that the two share is compared by itself.
    for here, there, size in SequenceMatcher(None, name_letters, subject_letters, autojunk=False).get_matching_blocks():
        for step in range(1, size if size >= _SHORTEST_RUN else 0):
            gaps = (_gap_before(in_name, here + step), _gap_before(in_subject, there + step))
            if sorted(flat[gap.start : gap.end] for gap in gaps) == ["", " "]:
                before, letter, after = (
                    flat[gaps[0].start - 1],
                    flat[gaps[0].end],
                    flat[gaps[0].end + 1 : gaps[0].end + 2],
                )
                starts_word = letter.isupper() and (before.islower() or after.islower())
                yield from ((gap, " " * starts_word) for gap in gaps if (gap.end > gap.start) != starts_word)


def _gap_before(letters: list[int], index: int) -> Span:
    return Span(letters[index - 1] + 1, letters[index])


def _short(name: str) -> str:
    return f" {name.upper().replace('LIMITED', 'LTD')} "


def _letters(flat: str, span: Span) -> list[int]:
    return [at for at in range(*span) if flat[at].isalnum()]
