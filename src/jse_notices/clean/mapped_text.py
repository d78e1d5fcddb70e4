"""Holds a text that is being edited, and remembers where each character came from and what was taken out."""

import re
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable, Iterator
from typing import Literal, NamedTuple

import regex

from jse_notices.model.text import Span

Replacement = str | Callable[[regex.Match[str]], str]
Change = tuple[Span, str]
Move = tuple[Span, int]

Reason = Literal[
    "markup",  # Tags and signs that say nothing.
    "markup_words",  # A comment, a caption or another piece of markup that has words of its own.
    "struck",  # Words that the markup strikes out or hides.
    "lost_footnote",  # The mark of a footnote that the text does not have.
    "letterhead",  # The JSE's own address and registration, word for word.
    "stationery",  # Any other line of a page's header or footer.
    "page_number",
    "logo",
    "moved",  # Words that a converter put in the wrong place. They are still in the text, in the right one.
    "tick_box",  # What a converter made of a tick box that it could not read.
    "unexplained",  # Letters or digits that an edit deleted without giving a reason.
]

# The modifier apostrophe counts as a letter in Unicode, but it is only a look-alike of the plain one.
_LETTER_OR_DIGIT = re.compile(r"[^\W_ʼ]")


class Removal(NamedTuple):
    """A piece that was taken out of the text."""

    reason: Reason
    text: str
    in_source: Span


class _RemovedSpans(NamedTuple):
    """The spans that one pass took out of `text`. They are mapped to the source only when someone asks."""

    reason: Reason
    text: str
    spans: list[Span]
    earlier_passes: int


# One pass of edits, in text order: where each new piece starts, and then where it ends and what it replaced.
_Edits = tuple[list[int], list[tuple[int, int, int]]]


class MappedText:
    """A text with its history of edits. No edit can delete a word or a figure without leaving a `Removal`."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._passes: list[_Edits] = []
        self._removed: list[_RemovedSpans] = []

    def copy(self) -> "MappedText":
        other = MappedText(self.text)
        other._passes, other._removed = list(self._passes), list(self._removed)
        return other

    def substitute(self, pattern: regex.Pattern[str], replacement: Replacement, reason: Reason | None = None) -> None:
        """Replaces each match of the pattern, as `replace` does."""
        changes = [
            (Span(*match.span()), replacement if isinstance(replacement, str) else replacement(match))
            for match in pattern.finditer(self.text)
        ]
        self.replace(changes, reason)

    def remove(self, spans: Iterable[Span], reason: Reason, gap: str = "") -> None:
        """Takes the spans out, and leaves `gap` in the place of each."""
        self.replace([(span, gap) for span in spans], reason)

    def move(self, moves: Iterable[Move]) -> None:
        """Moves the words of each span to the offset beside it, which starts or ends a cell of a table."""
        changes: list[Change] = []
        for span, to in moves:
            words = self.text[span.start : span.end]
            changes += [(span, ""), (Span(to, to), f"{words}\t" if self.text[to - 1].isspace() else f"\t{words}")]
        self.replace(sorted(changes), "moved")

    def replace(self, changes: Iterable[Change], reason: Reason | None = None) -> None:
        """Makes the changes, which must be in text order and must not overlap.

        With a `reason`, each old piece is recorded as removed. Without one, the new text only respells the old.
        """
        text, taken, length = self.text, 0, 0
        parts, removed, new_starts, edits = [], [], [], []
        for span, new in changes:
            start, end = span.start, span.end
            parts += [text[taken:start], new]
            length += start - taken
            if len(new) != end - start:
                new_starts.append(length)
                edits.append((length + len(new), start, end))
            if reason or _loses_words(text[start:end], new):
                removed.append(span)
            length += len(new)
            taken = end
        if removed:
            self._removed.append(_RemovedSpans(reason or "unexplained", text, removed, len(self._passes)))
        if parts:
            self.text = "".join([*parts, text[taken:]])
        if edits:
            self._passes.append((new_starts, edits))

    def removals(self, *reasons: Reason) -> Iterator[Removal]:
        """Gives what was taken out for any of these reasons, or for any reason at all, in the order of the edits."""
        for reason, text, spans, earlier_passes in self._removed:
            if reason in reasons or not reasons:
                passes = self._passes[:earlier_passes]
                yield from (Removal(reason, text[span.start : span.end], _undo(passes, span)) for span in spans)

    def source_span(self, span: Span) -> Span:
        """Gives the place in the source that a span of the present text came from."""
        return _undo(self._passes, span)


def delimiters(matches: Iterable[regex.Match[str]]) -> list[Span]:
    """Gives the first and the last character of each match, such as the asterisks of `*italic*`."""
    return [Span(at, at + 1) for match in matches for at in (match.start(), match.end() - 1)]


def _loses_words(old: str, new: str) -> bool:
    return not (old.isspace() or _LETTER_OR_DIGIT.search(new)) and bool(_LETTER_OR_DIGIT.search(old))


def _undo(passes: list[_Edits], span: Span) -> Span:
    """Gives the offsets that a span had before these passes."""
    start, end = span.start, span.end
    for new_starts, edits in reversed(passes):
        if before := bisect_right(new_starts, start):
            new_end, old_start, old_end = edits[before - 1]
            start = old_start if start < new_end else old_end + start - new_end
        if before := bisect_left(new_starts, end):
            new_end, _, old_end = edits[before - 1]
            end = old_end if end < new_end else old_end + end - new_end
    return Span(start, end if end > start else start)
