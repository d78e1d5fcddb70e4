"""Splits a notice's body into sentences, and sets the standard paragraphs aside."""

import re
from functools import lru_cache

from jse_notices.model.text import Span
from jse_notices.values.dates import DATE
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search, names_found

_ABBREVIATIONS = (
    r"ltd|inc|corp|co|no|nr|ex|eg|ie|[a-z]\.[a-z]|adj|approx|ref|vs|mrs?|ms|dr|prof|adv|"
    r"jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec|mon|tues?|wed|thu|thurs|fri"
)
_STOP = re.compile(r"""[.!?](?=["')]?(?: |$))""")
_ABBREVIATED = pattern(rf"(?<=\b(?:{_ABBREVIATIONS}))\.(?! (?:the|this|all|it) )")
# A lone capital is an initial only where a name is expected. Elsewhere it may number a section.
_INITIAL = pattern(
    r"(?<=\b(?:dr|mrs?|ms|prof|adv|regards|sincerely|faithfully|contact|or)[.,]?(?: (?-i:[A-Z])\.){0,2} (?-i:[A-Z]))\."
)
# Neither pattern looks further back than this.
_STOP_REACH = len(" faithfully, A. B. C")
_STANDARD_WORDING, _GENERIC_LIST = Search("STANDARD_WORDING"), Search("GENERIC_LIST")
_USES_THE_POWER = Search("USES_THE_POWER")
_SPECIFIC = pattern(r"\([a-z0-9]{3,8}\)|\d ?(?:cents|c)\b|\d[.,]\d\d|=")


def split_sentences(flat: str, within: Span) -> list[Span]:
    """Cuts at each full stop, question mark or exclamation mark, but not after an abbreviation or an initial."""
    sentences, start = [], within.start
    stops = (stop.end() for stop in _STOP.finditer(flat, *within) if _ends_sentence(flat, stop.start()))
    for stop in [*stops, within.end]:
        start += flat[start:stop].startswith(" ")
        if stop > start:
            sentences.append(Span(start, stop))
        start = stop
    return sentences


def _ends_sentence(flat: str, stop: int) -> bool:
    return not _is_abbreviated(flat[max(0, stop - _STOP_REACH) : stop], flat[stop : stop + len(". this ")])


@lru_cache(maxsize=256)
def _is_abbreviated(before: str, from_stop: str) -> bool:
    return any(wording.match(before + from_stop, len(before)) for wording in (_ABBREVIATED, _INITIAL))


def operative_sentences(flat: str, sentences: list[Span]) -> list[Span]:
    """Leaves out the standard paragraphs, which name mergers and rights issues in every notice."""
    return [span for span in sentences if not _is_standard(flat[span.start : span.end])]


@lru_cache(maxsize=256)
def _is_standard(sentence: str) -> bool:
    kinds = len(names_found("kind", sentence))
    is_list = kinds >= 2 and (_GENERIC_LIST.fits(sentence) or (kinds >= 3 and "," in sentence))
    if not (is_list or _STANDARD_WORDING.fits(sentence)):
        return False
    return not (_USES_THE_POWER.fits(sentence) or _SPECIFIC.search(sentence) or DATE.search(sentence))


def around(flat: str, sentences: list[Span], holes: list[Span]) -> list[Span]:
    """Gives what is left of the sentences once the holes, which must be in text order, are cut out."""
    pieces = []
    for start, end in sentences:
        for hole in holes:
            if hole.start < end and start < hole.end:
                pieces.append(Span(start, hole.start))
                start = hole.end + (hole.end < end and flat[hole.end] == " ")
        pieces.append(Span(start, end))
    return [piece for piece in pieces if piece.end > piece.start]
