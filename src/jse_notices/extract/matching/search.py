"""Looks for a rule anywhere in plain text. It needs no spaCy, so an ordinary notice never loads that."""

from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from jse_notices.extract.found import pattern
from jse_notices.extract.matching.notation import Node, both_numbers, named, rules
from jse_notices.model.text import Span

_GAP = r"\W{0,4}+"
_SPECIAL_WORDS = {
    "^": r"\G",
    "$": r"\W*+$",
    "_": rf"{_GAP}\w++",
    "<number>": rf"{_GAP}\d++(?:[.,]\d++)?(?:st|nd|rd|th|c)?\b",
    "<code>": rf"{_GAP}(?P<code>(?!R\d+\b)[A-Z0-9]{{2,8}})\b(?![.,]\d)",
}
_AS_WORDS = bytes(ord(c.lower()) if c.isascii() and c.isalnum() else 32 for c in map(chr, range(256)))


class Search(NamedTuple):
    name: str

    def matches(self, flat: str, within: Span) -> list[regex.Match[str]]:
        """In text order, none inside another."""
        words, rule = _words_in(flat[within.start : within.end]), rules()[self.name]
        found = [m for line in rule.lines if _may_fit(line, words) for m in _compiled(line).finditer(flat, *within)]
        if not found or any(_compiled(line).search(flat, *within) for line in rule.exceptions):
            return []
        found.sort(key=lambda match: (match.start(), -match.end()))
        return [match for index, match in enumerate(found) if index == 0 or match.end() > found[index - 1].end()]

    def first(self, flat: str, within: Span) -> Span | None:
        return next((Span(*match.span()) for match in self.matches(flat, within)), None)

    def fits(self, text: str) -> bool:
        return bool(self.matches(text, Span(0, len(text))))

    def in_any(self, flat: str, spans: Iterable[Span]) -> bool:
        return any(self.matches(flat, span) for span in spans)


@lru_cache(maxsize=512)
def _words_in(text: str) -> frozenset[bytes]:
    return frozenset(text.encode("ascii", "replace").translate(_AS_WORDS).split())


def _may_fit(line: Node, words: frozenset[bytes]) -> bool:
    return not any(map(words.isdisjoint, _needs(line)))


@cache
def _needs(node: Node) -> list[frozenset[bytes]]:
    """The prefilter: any text that fits has a word from each of these sets."""
    if node.op == "word" and node.text.isalnum():
        return [frozenset(map(str.encode, both_numbers(node.text)))]
    if node.op == "name":
        return _needs(named(node.text))
    needs = [_needs(part) for part in node.parts]
    if node.op == "choice" and all(needs):
        return [frozenset().union(*(max(need, key=lambda words: min(map(len, words))) for need in needs))]
    return [words for need in needs for words in need] if node.op == "sequence" else []


@cache
def _compiled(line: Node) -> regex.Pattern[str]:
    return pattern(rf"(?:\G|\b(?=\w)|(?=[^\w\s])(?![(\"'])){as_regex(line)}")


def as_regex(node: Node) -> str:
    """Words may be parted by any marks."""
    if node.op == "name":
        return as_regex(named(node.text))
    if node.op == "word" and node.text.isalnum():
        return rf"{_GAP}(?:{'|'.join(sorted(both_numbers(node.text)))})\b"
    if node.op == "word":
        return _SPECIAL_WORDS.get(node.text) or f" ?{regex.escape(node.text)}"
    inner = ("|" if node.op == "choice" else "").join(map(as_regex, node.parts))
    return {
        "repeat": f"(?:{inner}){{0,{node.most}}}{'?' * (node.most > 1)}",
        "but": f"(?!{inner}){_SPECIAL_WORDS['_']}",
        "before": f"(?!{inner})",
        "after": rf"(?<!\b{inner}\W{{0,4}})".replace(_GAP, r"\W{0,4}"),
    }.get(node.op, f"(?:{inner})")
