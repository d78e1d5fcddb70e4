"""Splits a notice's body into sentences, and sets the standard paragraphs aside."""

from jse_notices.extract.cues import Cues
from jse_notices.extract.dates import DATE
from jse_notices.extract.found import pattern
from jse_notices.extract.kinds import find_kinds
from jse_notices.model.text import Span

_ABBREVIATIONS = (
    r"ltd|inc|corp|co|no|nr|ex|e\.g|i\.e|eg|ie|n\.v|s\.a|u\.s|adj|approx|ref|vs|mr|ms|dr|"
    r"jan|feb|mar|apr|jun|jul|aug|sept?|oct|nov|dec|mon|tues?|wed|thu|thurs|fri"
)
_FULL_STOP_WORDING = rf"""[.!?](?<!\b(?:{_ABBREVIATIONS})\.)(?=["')]?(?: |$))|\.(?= (?:the|this|all|it) )"""

_FULL_STOP = pattern(_FULL_STOP_WORDING)
_STANDARD_WORDING = pattern(
    r"\b(?:reserves the right|such events|implication of this|extraordinary corporate event|contract specifications?|"
    r"(?:manner|way) (?:that )?it (?:deems|sees|thinks|considers)|from time to time|at its discretion|"
    r"may (?:be )?(?:adjust|amend|make adjustments))"
)
_STANDARD_STEMS = "reserves|event|implication|specification|manner|way |time to|discretion|may "
_GENERIC_LIST = pattern(r"\b(?:for example|such as|e\.g\.|includ(?:e|es|ing)|among them|examples?|like|covers?)\b")
# The standard paragraphs only claim a power. A sentence that also uses it is about this notice.
_USES_THE_POWER = pattern(r" (?:(?:will|shall) not|ha(?:s|ve) (?:been )?(?:cancell?ed|postponed|withdrawn))\b")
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
    sentences = split_sentences(flat, body)
    cues = Cues(flat, sentences)
    standard = {s for s in cues.sentences_with(_STANDARD_STEMS) if _STANDARD_WORDING.search(flat, *s)}
    # A list of kinds has one that is no dividend.
    lists = cues.sentences_with("merger|take|unbundl|issue|offer|split|consolidat")
    kinds = {sentence: find_kinds(flat, sentence) for sentence in lists if sentence not in standard}
    for sentence, named in kinds.items():
        count = len({kind.value for kind in named})
        if count >= 2 and (_GENERIC_LIST.search(flat, *sentence) or (count >= 3 and flat.count(",", *sentence))):
            standard.add(sentence)
    return [s for s in sentences if s not in standard or _is_specific(flat, s)]


def _is_specific(flat: str, sentence: Span) -> bool:
    if _USES_THE_POWER.search(flat, *sentence):
        return True
    if not any(sign in flat[sentence.start : sentence.end] for sign in "(=0123456789"):
        return False
    return bool(_SPECIFIC.search(flat, *sentence) or DATE.search(flat, *sentence))
