"""Tells whether a notice's subject names a share."""

from functools import cache
from typing import Literal

import regex

from jse_notices.wording import notation

Certainty = Literal["surely", "perhaps"]

_TOKEN = regex.compile(r"[\p{L}\p{N}]+|[():,;–—]|(?<= )-(?= )")
_BREAK = regex.compile(r"[():,;–—-]")
_IN_BRACKETS = regex.compile(r"\(.*?\)")
_CODE_IN_BRACKETS = regex.compile(r"\(\w{3,6}\)")
# These words may come straight after a whole name. Any other word may be part of another company's name.
_AFTER_NAME = frozenset("SPECIAL CORPORATE CAPITAL DIVIDEND RIGHTS SHARE NAME SCHEME UNBUNDLING DELISTING".split())  # noqa: SIM905
# Subjects use these share codes and names as ordinary words.
_EVERYDAY = frozenset("JSE ALL NEW NET OUT BID FOR NOT ONE DAY TOP CFD SSF IDX LDT AGM END".split())  # noqa: SIM905


def words_of(text: str) -> list[str]:
    """Returns the words and the dividing marks of a subject, without the words that any company's name may have."""
    return [word for word in _TOKEN.findall(text.upper().replace(".", "")) if word not in _generic_words()]


@cache
def _generic_words() -> set[str]:
    company_words = (spelling for word in notation.words_of("COMPANY_WORD") for spelling in notation.both_numbers(word))
    return {word.upper() for word in (*company_words, "the", "and")}


def name_words(name: str) -> list[str]:
    """Returns the words that tell a company's name from others."""
    return [word for word in words_of(_IN_BRACKETS.sub("", name)) if not _BREAK.match(word)]


def names_share(subject: str, code: str | None, names: list[str]) -> Certainty | None:
    """Tells how surely a subject names the share with this code and these spellings of its name."""
    words = words_of(subject)
    if code and (_positions(words, ["(", code, ")"]) or (code in words and code not in _EVERYDAY)):
        return "surely"
    found = {_match_name(subject, words, name) for name in names}
    return "surely" if "surely" in found else "perhaps" if "perhaps" in found else None


def _match_name(subject: str, words: list[str], name: str) -> Certainty | None:
    own = name_words(name)
    if _EVERYDAY.issuperset(own):
        return "perhaps" if own and " " in name and name.upper() in subject.upper() else None
    for start in _positions(words, own):
        following = words[start + len(own) :]
        if not following or _BREAK.match(following[0]) or following[0] in _AFTER_NAME:
            # Where another share's code follows the name, one of the two is a mistake.
            return "perhaps" if following[:1] == ["("] and following[2:3] == [")"] else "surely"
    if _CODE_IN_BRACKETS.search(subject):
        return None
    parts = [part.split() for part in _BREAK.split(" ".join(words))]
    is_shortened = any(part and set(part) <= set(own) and not _EVERYDAY.issuperset(part) for part in parts)
    return "perhaps" if is_shortened or _positions(words, own[:2]) else None


def _positions(words: list[str], wanted: list[str]) -> list[int]:
    return [start for start in range(len(words)) if words[start : start + len(wanted)] == wanted]
