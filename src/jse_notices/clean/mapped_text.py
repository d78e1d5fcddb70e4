"""Text that remembers, through every edit, where each character came from."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

import regex

from jse_notices.model.text import Span

Replacement = str | Callable[[regex.Match[str]], str]


@dataclass
class _Edits:
    """One pass of edits, as parallel lists in text order."""

    new_starts: list[int] = field(default_factory=list)
    new_ends: list[int] = field(default_factory=list)
    old: list[Span] = field(default_factory=list)

    def undo(self, start: int, end: int) -> tuple[int, int]:
        index = bisect_right(self.new_starts, start) - 1
        if index >= 0:
            past = start - self.new_ends[index]
            start = self.old[index].start if past < 0 else self.old[index].end + past
        index = bisect_left(self.new_starts, end) - 1
        if index >= 0:
            end = self.old[index].end + max(end - self.new_ends[index], 0)
        return start, end


class MappedText:
    def __init__(self, text: str) -> None:
        self.text = text
        self._passes: list[_Edits] = []

    def substitute(self, pattern: regex.Pattern[str], replacement: Replacement) -> None:
        self.replace(
            (Span(*match.span()), replacement if isinstance(replacement, str) else replacement(match))
            for match in pattern.finditer(self.text)
        )

    def replace(self, changes: Iterable[tuple[Span, str]]) -> None:
        """`changes` are in text order and do not overlap."""
        edits, parts = _Edits(), []
        taken = length = 0
        for span, new in changes:
            parts += [self.text[taken : span.start], new]
            length += span.start - taken
            if len(new) != span.end - span.start:
                edits.new_starts.append(length)
                edits.new_ends.append(length + len(new))
                edits.old.append(span)
            length += len(new)
            taken = span.end
        if parts:
            self.text = "".join([*parts, self.text[taken:]])
        if edits.old:
            self._passes.append(edits)

    def source_span(self, span: Span) -> Span:
        start, end = span
        for edits in reversed(self._passes):
            start, end = edits.undo(start, end)
        return Span(start, max(start, end))
