"""Narrows sentences down to those that could match a pattern. Looking for a plain stem is far quicker than a search."""

from bisect import bisect_right
from collections.abc import Sequence

from jse_notices.model.text import Span


class Cues:
    def __init__(self, flat: str, sentences: Sequence[Span]) -> None:
        """`sentences` are in text order."""
        self._sentences = sentences
        self._offset = sentences[0].start if sentences else 0
        self._starts = [sentence.start - self._offset for sentence in sentences]
        # As ASCII, so that lower-casing cannot shift an offset.
        self._text = flat[self._offset : sentences[-1].end if sentences else 0].encode("ascii", "replace").lower()

    def sentences_with(self, stems: str) -> list[Span]:
        """`stems` are in lower case and parted by bars. Every match of the pattern must hold one of them."""
        found = set()
        for stem in stems.encode().split(b"|"):
            at = self._text.find(stem)
            while at >= 0:
                index = bisect_right(self._starts, at) - 1
                end = self._sentences[index].end - self._offset
                if at < end:
                    found.add(index)
                at = self._text.find(stem, max(end, at + 1))
        return [self._sentences[index] for index in sorted(found)]
