"""Reads the words by which a rule gives its factor: a figure, a formula, a name, or "the same factor as above"."""

import re
from collections.abc import Mapping, Set
from typing import Literal, NamedTuple

from jse_notices.extract.arithmetic import NEW_VALUES, Calculation, read_expression
from jse_notices.extract.prose.headings import KINDS
from jse_notices.extract.quantity_names import OPERATORS, Words
from jse_notices.extract.terms import STOP, Term
from jse_notices.model.base import plain
from jse_notices.model.text import Span
from jse_notices.model.tracing import FACTORS

Pointer = Literal["next", "previous", "same", "way", "futures"]

BY = ("by", "using", "with", "applying", "according", "at", "in", "on", "of")
BEFORE_FACTOR = (
    "the", "a", "an", "this", "that", "these", "above", "below", "same", "following", "inverse", "reciprocal", "of",
    "to", "accordance", "line", "applying", "using", "with", "its", "relevant",
)  # fmt: skip
_AFTER_NAME = ("of", ":", "(", ",", "is", "namely", "being", "-", "equal", "to", "the")
_BETWEEN_NAMES = (*OPERATORS, "(", ")", ",", "being", "the", "on", "LDT")
_WAYS = ("way", "manner", "proportion", "basis")
_LOOSE_WORDS = ("follows", "accordingly", "inversely", "proportionately", "proportionally")
_BEFORE_SIZE = ("from", "to", "be", "become", "becomes", "of")
_RATIO_GOES_ON = (":", "FOR_EVERY", "for", "to", "new", "per")
_PARTS = {"half": 2, "third": 3, "quarter": 4, "fifth": 5, "sixth": 6, "eighth": 8, "ninth": 9, "tenth": 10}
_USUAL_SIZE = 100


class Factor(NamedTuple):
    """The words for a factor. With no `name`, `figures` or `line`, they are loose or were not understood."""

    span: Span
    name: str | None = None
    figures: str | None = None
    terms: tuple[Term, ...] = ()
    """The figures that it accounts for."""
    line: Calculation | None = None
    pointer: Pointer | None = None
    is_inverted: bool = False
    is_loose: bool = False
    """True for words such as "accordingly", and for a new size, which may only be the example's."""
    is_plain: bool = False
    """True where the words are a name or a formula that can hide no instruction."""

    @property
    def is_percentage(self) -> bool:
        return [term.kind for term in self.terms] == ["PERCENT"]


class FactorReader:
    """`line_at` has the line of arithmetic that each term is part of, if any."""

    def __init__(self, words: Words, line_at: Mapping[int, Calculation]) -> None:
        self._words, self._kind, self._line_at = words, words.kind, line_at

    def after(self, start: int, end: int, limit: int, is_next: bool, has_verb: bool) -> Factor | None:
        """Read the factor that follows a verb, if need be after other words such as "on the ex-date".

        The clause stops at `end`, and its sentence at `limit`.
        """
        for at in [start] * is_next + [at + 1 for at in range(start, end) if self._kind(at) in BY]:
            found = self.at(at, end, limit)
            # A bare figure is a factor only in "multiplied by 4", and not in "closed at 4".
            if found and (found.name or found.line or (has_verb and (at == start or self._kind(at - 1) == "by"))):
                return found
        return None

    def loose(self, start: int, end: int, scaled: str, has_verb: bool) -> Factor | None:
        """Read "from 100 to 105" as the factor for a size, and "accordingly" as whichever factor fits."""
        kind, words = self._kind, self._words
        sizes = [at for at in range(start, end) if kind(at) == "NUMBER" and kind(at - 1) in _BEFORE_SIZE]
        if scaled == "contract_size" and len(sizes) in (1, 2) and kind(sizes[-1] - 1) != "from":
            *old, new = (plain(words.terms[at].amount.value) for at in sizes)
            figures = f"{new} / {old[0] if old else _USUAL_SIZE}"
            return Factor(words.span(sizes[0], sizes[-1] + 1), figures=figures, is_loose=True)
        at = next((at for at in range(start, end) if kind(at) in _LOOSE_WORDS and has_verb), None)
        return (
            Factor(words.span(at, at + 1), pointer="next" if kind(at) == "follows" else "way", is_loose=True)
            if at
            else None
        )

    def in_words(self, start: int, end: int) -> Factor | None:
        """Read "will be a quarter of what they were" or "are increased four times"."""
        for at in range(start + 1, end - 1):
            term, following = self._words.terms[at], self._kind(at + 1)
            count = plain(term.amount.value) if term.kind in ("COUNT", "NUMBER") else "1" if term.kind == "a" else None
            if self._kind(at - 1) not in ("be", "INCREASE", "to") or count is None or at in self._line_at:
                continue
            span = self._words.span(at, at + 2)
            if (parts := _PARTS.get(following.removesuffix("s"))) and self._kind(at + 2) == "of":
                return Factor(span, figures=f"{count} / {parts}", terms=(term,))
            if self._words.printed(at + 1, at + 2).lower() == "times" and not self._words.name_at(at + 3):
                return Factor(span, figures=count, terms=(term,))
        return None

    def at(self, start: int, end: int, limit: int) -> Factor | None:
        """Read a factor whose words start here."""
        words, kind, at = self._words, self._kind, start + (self._kind(start) == ":")
        while kind(at) in BEFORE_FACTOR and at not in self._line_at:
            at += 1
        before = set(re.findall(r"\w+", words.printed(start, at + 1).lower())) if at < len(words.terms) else set()
        is_inverted = not before.isdisjoint(("inverse", "reciprocal"))
        name = words.name_at(at) if at < end and at not in self._line_at else None
        if name and (name.quantity not in (None, "ratio", *FACTORS) or name.token == "dividend"):
            return None
        stop = given = name.end if name else at
        while name and kind(given) in _AFTER_NAME and given not in self._line_at:
            given += 1
        line = self._line_at.get(given)
        # After a name, the next line is that factor only where a word such as "being" says so.
        is_tied = not name or (given > stop and kind(stop) != ":")
        if line and given <= limit and line.quantity not in NEW_VALUES.values() and is_tied:
            return Factor(line.span, line=line, is_inverted=is_inverted, is_plain=not name and self._is_plain(line))
        if given < limit and (found := self._figures(given - (bool(name) and kind(given - 1) == "("), bool(name))):
            return found._replace(name=name.token if name else None)
        if name:
            stop += 3 * (kind(stop) == "(" and words.is_abbreviation(stop + 1) and kind(stop + 2) == ")")
            # "The same factor" is one term, and the forms need to see its first word.
            span = words.span(at, stop)
            span = Span(span.start + len("same ") * words.printed(at, stop).lower().startswith("same "), span.end)
            pointer = self._pointer(before, stop, end)
            return Factor(
                span, name.token, pointer=pointer, is_inverted=is_inverted, is_plain=words.is_plain_span(span)
            )
        return self._pronoun(at, end, before, is_inverted)

    def _is_plain(self, line: Calculation) -> bool:
        """Tell whether a formula can stand as one slot, with no figure or word in it left unchecked."""
        named = {
            at
            for name in line.names
            if self._words.is_plain(name.start, name.end)
            for at in range(name.start, name.end)
        }
        return all(at in named or self._kind(at) in _BETWEEN_NAMES for at in range(line.start, line.end))

    def _pronoun(self, at: int, end: int, before: Set[str], is_inverted: bool) -> Factor | None:
        """Read "by it", "by its inverse" or "in the same way"."""
        if self._kind(at) in _WAYS and "same" in before:
            pointer: Pointer = "futures" if self._pointer(before, at + 1, end) == "futures" else "way"
            return Factor(self._words.span(at, at + 1), "factor", pointer=pointer)
        if self._kind(at) == "it" or (is_inverted and (at >= end or not self._words.is_word(at))):
            at -= self._kind(at) != "it"
            return Factor(
                self._words.span(at, at + 1), "factor", pointer="previous", is_inverted=is_inverted, is_plain=True
            )
        return None

    def _pointer(self, before: Set[str], after: int, end: int) -> Pointer | None:
        """Return where words such as "this" or "the following" say that a factor is to be found."""
        following = set(map(self._kind, range(after, min(end, after + 7))))
        if before & {"following", "below"} or following & {"below", "follows"}:
            return "next"
        if "same" in before:
            return "futures" if following & {"futures", "future"} else "same"
        if self._kind(after) == ":" and "above" not in before:
            return "next"
        return "previous" if before & {"this", "that", "above"} or "above" in following else None

    def _figures(self, index: int, follows_name: bool) -> Factor | None:
        words, kind = self._words, self._kind
        if kind(index) == "COUNT":
            term = words.terms[index]
            is_factor = not words.is_word(index + 1) or kind(index + 1) in ("and", "while", "so", "as", "with")
            return Factor(term.span, figures=plain(term.amount.value), terms=(term,)) if is_factor else None
        expression = read_expression(words, index, names=False)
        if expression is None or index in self._line_at or expression.figures[0].kind == "MONEY":
            return None
        # In "by the ratio of 5:1", the figures are a ratio. In "by the factor 3. CFDs", the 3 numbers a heading.
        after = kind(expression.end)
        is_counted = after in KINDS or (words.is_abbreviation(expression.end) and not words.opens_line(expression.end))
        is_ratio = after in _RATIO_GOES_ON[: None if follows_name else 2] or is_counted
        is_heading = (
            follows_name and kind(index - 1) not in _AFTER_NAME and after == STOP and expression.tokens[0].isdigit()
        )
        if is_ratio or is_heading:
            return None
        return Factor(words.span(index, expression.end), figures=" ".join(expression.tokens), terms=expression.figures)
