"""Repairs a typo or a lost ligature, where the word can be no other."""

import re
from collections.abc import Iterator
from functools import cache, lru_cache
from typing import TYPE_CHECKING

from jse_notices.model.text import Span
from jse_notices.wording.notation import all_words, singular

if TYPE_CHECKING:
    from spellchecker import SpellChecker

_LIGATURE = re.compile(r"(tti|ffi|t[tif]|f[tifl])")
_WORD = re.compile(r"(?<![\w<])(?:[A-Za-z]{2,20}-[A-Za-z]{2,20}|[A-Za-z]{5,20})\b")
# After one of these nouns, "off" before a further word can only be a slip for "of".
_OFF_FOR_OF = re.compile(r"(?:(?<=close )|(?<=price )|(?<=value )|(?<=number )|(?<=calculation ))off(?= [a-z])", re.I)
# A rival this much rarer than the word that fits is not what was meant.
_RARER = 100
_HEADER_CHARACTERS = 1500


@cache
def _dictionary() -> "SpellChecker":
    from spellchecker import SpellChecker  # This takes a third of a second, so it waits until it is needed.

    return SpellChecker(distance=1)


def is_english(word: str) -> bool:
    return word.lower() in _dictionary()


def typos(text: str, within: Span) -> Iterator[tuple[Span, str]]:
    """Finds each known word with a stray hyphen, and each non-word that is one slip from just one known word."""
    yield from ((Span(*match.span()), "of") for match in _OFF_FOR_OF.finditer(text, *within))
    for match in _WORD.finditer(text, *within):
        word = match[0].lower()
        if "-" in word and word.replace("-", "") in all_words() and not all_words().issuperset(word.split("-")):
            yield Span(*match.span()), match[0].replace("-", "")
        if "-" in word or word in all_words() or is_english(word):
            continue
        near = _dictionary().edit_distance_1(word)
        ours = near & all_words()
        if meant := max(ours, key=lambda found: (_dictionary()[found], found), default=None):
            others = {other for other in near if _dictionary()[other] * _RARER > _dictionary()[meant]}
            if _letters(word) == _letters(meant):  # Two are swapped, or one is doubled or single.
                others = {other for other in others if _letters(other) == _letters(word)}
            if {singular(rival) for rival in ours | others} <= {singular(meant), meant + "d", meant[:-1]}:
                yield Span(*match.span()), _cased(meant, match[0])


def lost_ligatures(text: str) -> list[tuple[Span, str]]:
    """Restores the ligatures of a text that has lost them throughout. Only in such a text can "me" be "time"."""
    if len(re.findall(r"ti(?:on|ve|ng|ce)", text)) > 1:
        return []
    # Capitals have no ligatures, so the subject still spells the company's name.
    capitals = {word.lower() for word in re.findall(r"\b[A-Z]{4,20}\b", text[:_HEADER_CHARACTERS])}
    words = {*all_words(), "http", "https", *capitals}
    found = [
        (match, word)
        for word in words
        if len(word) > 3 and _LIGATURE.search(word)
        for match in _broken(word).finditer(text)
    ]
    repairs, end = [], 0
    for match, word in sorted(found, key=lambda pair: (pair[0].start(), -pair[0].end(), len(pair[1]), pair[1])):
        printed = match[0]
        is_other_word = words.issuperset(printed.lower().split()) or (len(printed) > 2 and is_english(printed))
        is_name = word in capitals and word not in all_words() and printed[0].isupper()
        is_sound = printed.isupper() or printed.lower() == word or (is_other_word and not is_name)
        if match.start() >= end and not is_sound:
            repairs.append((Span(*match.span()), _cased(word, match[0])))
            end = match.end()
    return repairs


@lru_cache(maxsize=1024)
def _broken(word: str) -> re.Pattern[str]:
    """Matches the ways in which a font with no map of its ligatures prints the word."""
    shape = _LIGATURE.sub(lambda pair: rf"(?:{pair[0]}|{'.' if pair.start() else '[^ ]'}?)", word)
    return re.compile(rf"(?<![^\W\d]){shape}(?![^\W\d])", re.I)


def _letters(word: str) -> list[str]:
    return sorted(re.sub(r"(.)\1", r"\1", word))


def _cased(word: str, like: str) -> str:
    """Gives the word the letter case of the one that it replaces."""
    if like.isupper():
        return word.upper()
    return word.capitalize() if like[0].isupper() and like[0].lower() == word[0] else word
