"""Looks for a rule anywhere in plain text, with regular expressions. An ordinary notice so never loads spaCy."""

import re
from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import accumulate
from typing import NamedTuple

import regex

from jse_notices.model.text import Span
from jse_notices.wording.notation import Node, all_words, both_numbers, named, rules, rules_of, words_of

_WORD = re.compile(r"(\w+)")
_MOST_HITS = 50
_GAP = r"\W{0,4}"
_SPECIAL_WORDS = {
    "^": "^",
    "$": r"\W*+$",
    "_": rf"{_GAP}\m\w++",
    "<number>": rf"{_GAP}\m\d++(?:[.,]\d++)?\b",
    "<code>": rf"{_GAP}\m(?P<code>\w{{2,8}})\b(?![.,]\d)",
}


class Hit(NamedTuple):
    """A place where a rule matched, with the places of its `<code>` slots."""

    span: Span
    codes: list[Span]


class Search(NamedTuple):
    """A search for the rule of this name."""

    name: str

    def matches(self, flat: str, within: Span) -> list[Hit]:
        """Returns the hits in text order, none inside another."""
        shape, edges = _shape(flat[within.start : within.end])
        hits = []
        for hit in _hits(self.name, shape):
            whole, *codes = [Span(within.start + edges[start], within.start + edges[end]) for start, end in hit]
            hits.append(Hit(whole, codes))
        return hits

    def first(self, flat: str, within: Span) -> Span | None:
        hits = self.matches(flat, within)
        return hits[0].span if hits else None

    def fits(self, text: str) -> bool:
        return bool(_hits(self.name, _shape(text)[0]))

    def in_any(self, flat: str, spans: Iterable[Span]) -> bool:
        return any(self.fits(flat[start:end]) for start, end in spans)


def names_found(sort: str, text: str) -> list[str]:
    """Returns the names of the rules of this sort that fit somewhere in the text."""
    return _names_found(sort, _shape(text)[0])


@lru_cache(maxsize=1024)
def _names_found(sort: str, shape: str) -> list[str]:
    return [rule.name for rule in rules_of(sort) if _hits(rule.name, shape)]


@lru_cache(maxsize=256)
def _shape(text: str) -> tuple[str, list[int]]:
    """Returns the text with a stand-in for each word that no rule tells apart, and the offset of each gap and word.

    Names, dates and figures change from notice to notice, but a standard sentence keeps its shape. So its hits can be
    cached.
    """
    pieces, stand_ins = _WORD.split(text), _stand_ins()
    edges = list(accumulate(map(len, pieces), initial=0))
    pieces[1::2] = [stand_ins.get(word) or _stand_in(word) for word in map(str.lower, pieces[1::2])]
    return "".join(pieces), edges


@cache
def _stand_ins() -> dict[str, str]:
    return {word: word for word in all_words()} | dict.fromkeys(words_of("MONTH") - {"may"}, "june")


def _stand_in(word: str) -> str:
    """Returns the stand-in for a word that no rule has: one for a number, one for a possible code, one for the rest."""
    is_number = word.removeprefix("r").rstrip("stndrhc").isdigit()
    return "22" if is_number and word[0] != "r" else "qq" if 1 < len(word) < 9 and not is_number else "q"


@lru_cache(maxsize=4096)
def _hits(name: str, shape: str) -> list[list[tuple[int, int]]]:
    """Returns, for each hit, the pieces of the text that it and each of its codes run over."""
    words = _words_in(shape)
    found = [m for line in _options(named(name)) if _may_fit(line, words) for m in _compiled(line).finditer(shape)]
    if not found or any(_compiled(line).search(shape) for line in rules()[name].exceptions):
        return []
    found.sort(key=lambda match: (match.start(), -match.end()))
    return [
        [
            (2 * len(_WORD.findall(shape, 0, start)) + shape[start].isalnum(), 2 * len(_WORD.findall(shape, 0, end)))
            for start, end in [match.span(), *(match.spans("code") if "code" in match.re.groupindex else [])]
        ]
        for index, match in enumerate(found[:_MOST_HITS])
        if index == 0 or match.end() > found[index - 1].end()
    ]


@lru_cache(maxsize=8)
def _words_in(shape: str) -> frozenset[str]:
    return frozenset(_WORD.findall(shape))


@cache
def _options(node: Node) -> list[Node]:
    return [option for part in node.parts for option in _options(part)] if node.op == "choice" else [node]


def _may_fit(node: Node, words: frozenset[str]) -> bool:
    """Tells whether the text has the words that the pattern needs, in any order. Most searches stop here."""
    if (needed := _one_of(node)) is not None:
        return not words.isdisjoint(needed)
    if node.op == "name":
        return _may_fit(named(node.text), words)
    fits = (_may_fit(part, words) for part in node.parts)
    return any(fits) if node.op == "choice" else node.op != "sequence" or all(fits)


@cache
def _one_of(node: Node) -> frozenset[str] | None:
    """Returns the spellings of a word or of a choice among words, and None for any other pattern."""
    words = node.parts if node.op == "choice" else [node]
    if all(word.op == "word" and word.text.isalnum() for word in words):
        return frozenset(spelling for word in words for spelling in both_numbers(word.text))
    return None


@cache
def _compiled(line: Node) -> regex.Pattern[str]:
    return regex.compile(rf"(?:^|\m|(?=[^\w\s(\"'])){_as_regex(line)}")


def as_regex(name: str) -> str:
    """Returns a rule as part of a regular expression, with only a space or a hyphen between its words."""
    return rf"(?=[^ -]){_as_regex(named(name))}".replace(_GAP, "[ -]?")


def _as_regex(node: Node) -> str:
    """Translates a pattern. Up to four spaces or marks may stand between its words."""
    if words := _one_of(node):
        return rf"{_GAP}\m(?:{'|'.join(sorted(words))})\M"
    if node.op == "name":
        return _as_regex(named(node.text))
    if node.op == "word":
        return _SPECIAL_WORDS.get(node.text) or f" ?{regex.escape(node.text)}"
    inner = ("|" if node.op == "choice" else "").join(map(_as_regex, node.parts))
    return {
        "repeat": f"(?:{inner}){{0,{node.most}}}{'?' * (node.most > 1)}",
        "any_but": f"(?!{inner}){_SPECIAL_WORDS['_']}",
        "not_before": f"(?!{inner})",
        "not_after": f"(?<!{inner}{_GAP})",
    }.get(node.op, f"(?:{inner})")
