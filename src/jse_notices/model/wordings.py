"""Defines how accepted sentences and pictures are spelt, compared and identified."""

import hashlib
from collections.abc import Iterable
from functools import lru_cache
from itertools import product

import regex

COVER_NOTE_PREFIX = "In a cover note: "

_NOTICE_SLOT = "{notice}"
_TOKEN = regex.compile(r"\{[a-z_]+\}|\w+|[^\w\s]")
# This may match too much, since the slot that replaces it only ever meets a number that the parser took for a notice's.
_POSSIBLE_NOTICE_NUMBER = regex.compile(r"\b((?:[A-Z] ?)?\d+(?: ?[A-Z])?(?:(?: ?/ ?|-| of )\d+[A-Z]?)?)\b")
_MOST_NUMBERS = 6

_OPENING = "Picture in a page's head or foot, fingerprint "
_DIGITS = 16


def wording_key(wording: str) -> str:
    """Returns the spelling by which wordings are compared. It ignores case, spacing and a closing full stop."""
    return " ".join(_TOKEN.findall(wording.casefold().rstrip(" .")))


def wording_id(wording: str) -> str:
    """Returns a wording's short id, which is the same in every archive."""
    return hashlib.sha256(wording_key(wording).encode()).hexdigest()[:8]


def accepted_keys(accepted: Iterable[str]) -> set[str]:
    """Returns the keys of all the wordings that these accepted ones clear."""
    return {wording_key(spelling) for wording in accepted for spelling in spellings_of(wording)}


@lru_cache(maxsize=4096)
def spellings_of(accepted: str) -> frozenset[str]:
    """Returns an accepted sentence as it is, and with slots in place of its notice numbers.

    Release 1.0.0 kept a notice's number in the sentence, and what was accepted then must stay accepted.
    """
    # The odd pieces are the numbers.
    pieces = _POSSIBLE_NOTICE_NUMBER.split(accepted, maxsplit=_MOST_NUMBERS)
    choices = ((piece, _NOTICE_SLOT) if index % 2 else (piece,) for index, piece in enumerate(pieces))
    return frozenset(map("".join, product(*choices)))


def picture_wording(fingerprint: str) -> str:
    """Returns the line that is listed, accepted and exported for a picture. Archives store it, so it never changes."""
    return _OPENING + fingerprint[:_DIGITS]


def is_picture(wording: str) -> bool:
    """Whether a finding's `wording` stands for a picture or a drawing, and not for a sentence."""
    return wording.startswith(_OPENING)
