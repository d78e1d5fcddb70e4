"""Finds the spaces that a converter lost between two words, or put inside one.

A repair only moves spaces. It keeps every letter and digit, and never joins or parts the digits of a figure.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise

from jse_notices.clean.mapped_text import Change
from jse_notices.model.event import WEEKDAYS
from jse_notices.model.text import Span
from jse_notices.values.dates import MONTH_NAMES, MONTHS
from jse_notices.wording.notation import all_words
from jse_notices.wording.spelling import is_english

_WORD = re.compile(r"[^\W_]+")
_ADDRESS = re.compile(r"(?<!\S)\S*?(?:://|www\.|@)\S*")
_NEGATIONS = frozenset({"no", "not", "nor", "non", "never", "none", "neither"})
# Patterns read these words, so the forms need not list them.
_VALUE_WORDS = frozenset(
    word.lower() for word in (*MONTH_NAMES, *WEEKDAYS, "cents", "pence", "rand", "phy", "csh", "dn", "sabor", "rodi")
)
_EXPIRY = re.compile(rf"\d\d(?:{'|'.join(MONTHS)})\d\d")
# A word that has one of these in it is part of a contract's code, and no name.
_QUALIFIER = re.compile(r"PHY|CSH|CFD")
_FIGURE_OR_CODE = re.compile(r"\d+|\d\d?(?:st|nd|rd|th)|\d+[cp]|r\d+|[afy]\d{3,4}")
_CAPITAL_INSIDE = re.compile(r"(?<=[a-z])[A-Z]")
_CODE_AMONG_WORDS = re.compile(r"(?<![A-Z\d])[A-Z][A-Z\d]{2,5}(?=[a-z]{2}|(?<=[a-z]...)$|(?<=[a-z]....)$)")
_MOST_PIECES = 3
_LONGEST_WORD = 20
_LONGEST_RUN = 120


def is_known_word(word: str) -> bool:
    """Tells whether a rule or a pattern reads this word, which must be in lower case."""
    return word in all_words() or word in _VALUE_WORDS or bool(_EXPIRY.fullmatch(word))


def _may_be_name(printed: str) -> bool:
    return (
        len(printed) > 2
        and printed[0].isupper()
        and not (_QUALIFIER.search(printed) or _CAPITAL_INSIDE.search(printed))
    )


class SpacingRepairs:
    """Finds the repairs for one text. A name or a code that the text has elsewhere counts as a known word."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._printed = Counter(_WORD.findall(text))
        self._names = {word.lower() for word in self._printed if _may_be_name(word)}

    def within(self, span: Span, join_real_words: bool = False) -> list[Change]:
        """Gives the repairs of the words in a span, and of those that run over its ends.

        Two real words, as in "under lying", are joined only with `join_real_words`, as they may well be meant.
        """
        start = self._text.rfind(" ", 0, max(0, span.start - 1)) + 1
        end = self._text.find(" ", span.end + 1)
        end = len(self._text) if end < 0 else end
        in_address = {at for address in _ADDRESS.finditer(self._text, start, end) for at in range(*address.span())}
        words = [word for word in _WORD.finditer(self._text, start, end) if word.start() not in in_address]
        joins = self._joins(words, join_real_words)
        joined = {word.start() for pieces in joins for word in pieces}
        changes = [(Span(left.end(), right.start()), "") for pieces in joins for left, right in pairwise(pieces)]
        for word in words:
            if word.start() not in joined:
                changes += [(Span(word.start() + at, word.start() + at), " ") for at in self._cuts(word[0])]
        return changes

    def _count(self, word: str) -> int:
        return sum(self._printed[spelling] for spelling in {word, word.upper(), word.capitalize()})

    def _is_known(self, word: str, times_printed: int = 1) -> bool:
        if len(word) == 1:
            return word == "a"
        return is_known_word(word) or (word in self._names and self._count(word) >= times_printed)

    def _joins(self, words: list[re.Match[str]], join_real_words: bool) -> list[list[re.Match[str]]]:
        """Finds the runs of pieces that spell one word. Of two runs that share a piece, the surer one is taken."""
        runs = [(self._certainty(pieces, join_real_words), pieces) for pieces in self._runs(words)]
        runs = [(certainty, pieces) for certainty, pieces in runs if certainty]
        scores = defaultdict(list)
        for certainty, pieces in runs:
            for piece in pieces:
                scores[piece].append(certainty)
        return [
            pieces
            for certainty, pieces in runs
            if all(sum(rival >= certainty for rival in scores[piece]) == 1 for piece in pieces)
        ]

    def _runs(self, words: list[re.Match[str]]) -> Iterator[list[re.Match[str]]]:
        for first in range(len(words)):
            for last in range(first + 1, min(first + _MOST_PIECES, len(words))):
                left, right = words[last - 1], words[last]
                if self._text[left.end() : right.start()] != " " or (left[0][-1] + right[0][0]).isdigit():
                    break
                pieces = words[first : last + 1]
                if self._is_known("".join(piece[0] for piece in pieces).lower()):
                    yield pieces

    def _certainty(self, pieces: list[re.Match[str]], join_real_words: bool) -> int:
        """Scores a join by how many of its pieces cannot stand alone. Zero means that it must not be made."""
        words = [piece[0].lower() for piece in pieces]
        starts_a_word = any((piece[0].istitle() and len(piece[0]) > 2) or piece[0].isdigit() for piece in pieces[1:])
        if starts_a_word and not is_known_word("".join(words)):
            return 0
        strange = [word for word in words if not self._is_known(word, times_printed=2)]
        fragments = [word for word in strange if len(word) < 3 or not is_english(word)]
        if not fragments and (not join_real_words or _NEGATIONS.intersection(words)):
            return 0
        return 1 + len(strange) + len(fragments)

    def _cuts(self, printed: str) -> list[int]:
        """Gives the places at which a run of letters parts into the fewest known words, if there is one way only."""
        word = printed.lower()
        is_repeated_name = _may_be_name(printed) and self._count(word) > 1
        if len(word) > _LONGEST_RUN or is_known_word(word) or is_repeated_name or _FIGURE_OR_CODE.fullmatch(word):
            return []
        # For each offset, these are the shortest ways to spell the word up to it.
        ways: dict[int, list[list[int]]] = {0: [[]]}
        for end in range(1, len(word) + 1):
            found = [
                [*way, end]
                for start in range(max(0, end - _LONGEST_WORD), end)
                if start in ways and end - start < len(word) and self._is_piece(printed, start, end)
                for way in ways[start]
            ]
            if found:
                fewest = min(map(len, found))
                ways[end] = [way for way in found if len(way) == fewest][:4]
        readings = ways.get(len(word), [])
        # A capital in the middle shows where the space was.
        capitals = {match.start() for match in _CAPITAL_INSIDE.finditer(printed)}
        readings = [way for way in readings if capitals.issubset(way)] or readings
        return readings[0][:-1] if len(readings) == 1 and not is_english(word) else []

    def _is_piece(self, printed: str, start: int, end: int) -> bool:
        if end < len(printed) and printed[end - 1 : end + 1].isdigit():
            return False
        piece = printed[start:end].lower()
        code = _CODE_AMONG_WORDS.match(printed, start)
        return self._is_known(piece) or bool(_FIGURE_OR_CODE.fullmatch(piece) or (code and code.end() == end))
