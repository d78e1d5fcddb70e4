"""Repairs conversion noise in the words of a notice: lost ligatures, lost or stray spaces, and typos.

Only what could not be read is repaired, so a sound notice pays nothing and a name is never respelt. A repair is kept
only if it makes its sentence fit a form.
"""

from collections.abc import Callable
from typing import NamedTuple

from jse_notices.clean.cleaned import Cleaned, clean
from jse_notices.clean.mapped_text import Change
from jse_notices.extract.notice.boundaries import Extent
from jse_notices.model.record import Record
from jse_notices.model.text import Span
from jse_notices.wording.spacing import SpacingRepairs
from jse_notices.wording.spelling import lost_ligatures, typos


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
