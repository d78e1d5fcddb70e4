"""Goes through a notice from its title to its last line, and finds each stretch that no known forms cover."""

from bisect import bisect_left
from typing import NamedTuple

from jse_notices.clean.characters import flattened
from jse_notices.clean.mapped_text import MappedText
from jse_notices.extract.coverage.passages import Passage
from jse_notices.extract.coverage.slots import Slot
from jse_notices.model.text import Span
from jse_notices.wording.fitting import fit, fit_in_part

# More would tell a person nothing new.
_MOST_UNKNOWN = 40


class Clause(NamedTuple):
    """A sentence, a heading or a line that one form covers, with the labels of that form."""

    span: Span
    labels: tuple[str, ...]


class Coverage(NamedTuple):
    """What the forms made of a notice: the clauses that they cover, and the stretches that they do not."""

    labels: list[tuple[str, int]]
    """Only a follow-up has these. Each label comes with the end of the word that follows it."""
    clauses: list[Clause]
    unknown: list[Span]


def find_coverage(layout: str, passages: list[Passage], slots: list[Slot]) -> Coverage:
    """Fits each passage to the forms, with its slots filled in."""
    coverage = Coverage([], [], [])
    starts = [slot.span.start for slot in slots]
    for (start, end), facts in passages:
        text = _with_slots(layout, Span(start, end), slots[bisect_left(starts, start) : bisect_left(starts, end)])
        matches = fit(_on_one_line(text), facts)
        if matches and "follow_up" in facts:
            labels = ((name[1:], at) for match in matches for name, at in match.facts if name[0] == "%")
            coverage.labels.extend((label, _placed(Span(0, at), text, start).end) for label, at in labels)
        if matches is None and len(coverage.unknown) < _MOST_UNKNOWN:
            matches, unknown = fit_in_part(text.text, facts)
            coverage.unknown.extend(_placed(stretch, text, start) for stretch in unknown)
        coverage.clauses.extend(Clause(_placed(match.span, text, start), match.labels) for match in matches or ())
    coverage.clauses.sort()
    return coverage


def is_covered(layout: str, passage: Passage, slots: list[Slot]) -> bool:
    """Tells whether forms cover one passage, given the slots inside it."""
    return fit(_on_one_line(_with_slots(layout, passage.span, slots)), passage.facts) is not None


def _with_slots(layout: str, passage: Span, slots: list[Slot]) -> MappedText:
    start, end = passage
    text = MappedText(layout[start:end].replace("<", "‹"))  # No text may pass for a slot.
    if slots:
        text.replace((Span(span.start - start, span.end - start), f"<{name}>") for name, span in slots)
    return text


def _on_one_line(text: MappedText) -> str:
    return flattened(text.text)


def _placed(span: Span, passage: MappedText, passage_start: int) -> Span:
    """Turns a span of a passage with its slots filled in into a span of the whole text."""
    inside = passage.source_span(span)
    return Span(passage_start + inside.start, passage_start + inside.end)
