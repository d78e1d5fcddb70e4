"""Splits a notice's body into sentences, and sets the standard paragraphs aside."""

from jse_notices.extract.dates import DATE
from jse_notices.extract.found import pattern
from jse_notices.extract.kinds import find_kinds
from jse_notices.model.text import Span

_ABBREVIATIONS = (
    r"ltd|inc|corp|co|no|nr|ex|e\.g|i\.e|eg|ie|n\.v|s\.a|u\.s|adj|approx|ref|vs|mr|ms|dr|"
    r"jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec|mon|tues?|wed|thu|thurs|fri"
)
FULL_STOP = rf"""[.!?](?<!\b(?:{_ABBREVIATIONS})\.)(?=["')]?(?: |$))|\.(?= (?:the|this|all|it) )"""

_FULL_STOP = pattern(FULL_STOP)
_STANDARD_WORDING = pattern(
    r"\b(?:reserves the right|such events|implication of this|extraordinary corporate event|contract specifications?|"
    r"(?:manner|way) (?:that )?it (?:deems|sees|thinks|considers)|from time to time|at its discretion|"
    r"may (?:be )?(?:adjust|amend|make adjustments))"
)
_GENERIC_LIST = pattern(r"\b(?:for example|such as|e\.g\.|includ(?:e|es|ing)|among them|examples?|like|covers?)\b")
_SPECIFIC = pattern(r"\([a-z0-9]{3,8}\)|\d ?(?:cents|c)\b|\d[.,]\d\d|=")


def split_sentences(flat: str, within: Span) -> list[Span]:
    sentences, start = [], within.start
    for stop in [*(match.end() for match in _FULL_STOP.finditer(flat, *within)), within.end]:
        start += flat[start:stop].startswith(" ")
        if stop > start:
            sentences.append(Span(start, stop))
        start = stop
    return sentences


def operative_sentences(flat: str, body: Span) -> list[Span]:
    """The sentences about this notice's own matter. The standard ones name mergers and rights issues every time."""
    return [sentence for sentence in split_sentences(flat, body) if not _is_standard(flat, sentence)]


def _is_standard(flat: str, sentence: Span) -> bool:
    if not _STANDARD_WORDING.search(flat, *sentence):
        least = 2 if _GENERIC_LIST.search(flat, *sentence) else 3
        # Only a list of kinds can be standard now, and a list has commas or is led in.
        if least == 3 and flat.count(",", *sentence) == 0:
            return False
        if len({kind.value for kind in find_kinds(flat, sentence)}) < least:
            return False
    return not (_SPECIFIC.search(flat, *sentence) or DATE.search(flat, *sentence))
