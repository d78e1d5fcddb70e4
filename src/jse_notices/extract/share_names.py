"""Finds the shares that are named as `Company Name (CODE)`, and where each name starts."""

import re
from difflib import SequenceMatcher
from functools import lru_cache
from typing import NamedTuple

import regex

from jse_notices.clean.characters import PARAGRAPH
from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.found import Found
from jse_notices.model.kinds import EventType
from jse_notices.model.text import Span
from jse_notices.values.figures import CURRENCY_CODES
from jse_notices.values.patterns import pattern
from jse_notices.wording.notation import singular, words_of

CODE = r"[A-Z0-9]{2,8}"
# A company's suffix, such as "Ltd". The short ones may be written with full stops, as in "N.V".
COMPANY_FORM = "(?:{})".format(
    "|".join(r"\.?".join(word) if len(word) < 4 else f"{word}s?" for word in sorted(words_of("COMPANY_WORD")))
)

# This follows a bracket that is part of a name, as in: Safari Investments (RSA) Ltd (SAR)
_REST_OF_NAME = rf"(?: \(\w+\))?(?: {COMPANY_FORM}\b\.?)+ ?\("
_BRACKETED = pattern(
    rf"""\( ?(?:(?:JSE )?(?:share |alpha )?(?:code|ticker):? |JSE: ?)?["']?(?P<code>{CODE})["']? ?\)"""
    rf"""(?!{_REST_OF_NAME})"""
)
_BRACKETED_OR_LABELLED = pattern(
    rf"{_BRACKETED.pattern}|,? (?:JSE|share|alpha) code:? (?P<code>{CODE})\b(?<={COMPANY_FORM}\.?,? \w+ code:? \w+)"
)
_NAME_WORDS = 9
_PUNCTUATED = re.compile(r"[-–—]|.*[:;,]|\d+\.")
_SUBJECT_LEAD = pattern(r".*\btreatment(?: of| for)?:? (?:[-–—] )?")
_BREAK_IN_SUBJECT = pattern(r":| [-–—] |corporate action")
_ONLY_SUFFIXES = pattern(rf"(?:{COMPANY_FORM}\.? ?)+")
# A short name may stand before the code, as in: Acme Limited ("Acme" or "the Company") (ACM)
_ALIAS = pattern(r"""(?r)\((?:the )?["'][^()]{1,80}\) ?""")
_COUNTED = pattern(r"(?r)(?<= )\d[\d.,]* (?=[^\d()]+\(\w+\) (?:ordinary )?shares?\b)")
_JOINERS = ("of", "and", "&", "the", "de", "du", "la", "van")
_WORD = regex.compile(r"\S+")
_SENTENCE_END = pattern(rf"(?!(?:{COMPANY_FORM}|cie|st|[a-z](?:\.[a-z])*)\.$).*[.!?]\W?|.*\)")
_IN_NAME = pattern(rf"\(\w+\)(?:{_REST_OF_NAME}|(?<=\((?:rf|pty|sa|uk)\)))")


def bracketed_codes(flat: str, within: Span) -> list[Found[str]]:
    """Returns each share code that stands in brackets or after "share code". Its span takes in the brackets."""
    # The pattern that may start at any space is many times slower.
    wording = _BRACKETED_OR_LABELLED if " code" in flat[within.start : within.end].lower() else _BRACKETED
    return [
        Found(match["code"].upper(), Span(*match.span()))
        for match in wording.finditer(flat, *within)
        if (match["code"] == match["code"].upper() or not is_mixed_case(flat, within))
        and (not _is_abbreviation(match["code"]) or _is_underlying(flat, match["code"]))
    ]


def _is_underlying(flat: str, word: str) -> bool:
    """Tells whether the notice uses a word as its underlying, which makes ADR a code and no abbreviation."""
    return any(f" {word} {words}" in flat for words in ("PHY", "CSH", "is the underlying"))


@lru_cache(maxsize=256)
def could_be_code(word: str, mixed_case: bool) -> bool:
    """Tells whether a word with no brackets round it could be a share code."""
    if mixed_case and word != word.upper():
        return False
    return not (_is_abbreviation(word) or _is_among("PLAIN_WORD", word) or (word.isdigit() and len(word) < 4))


def _is_abbreviation(word: str) -> bool:
    is_year = word.isdigit() and (len(word) == 2 or (len(word) == 4 and word.startswith("20")))
    return is_year or word.upper() in CURRENCY_CODES or _is_among("NOT_A_CODE", word)


def _is_among(rule: str, word: str) -> bool:
    return not words_of(rule).isdisjoint((word.lower(), singular(word.lower())))


def is_mixed_case(flat: str, within: Span) -> bool:
    """Tells whether capitals carry meaning here. They do not in text saved all in one case, or in Title Case."""
    text = flat[within.start : min(within.end, within.start + 600)]
    return not (text.isupper() or text.islower() or text.istitle())


class Names(NamedTuple):
    """The names that a notice gives to one share code."""

    in_subject: Found[str] | None
    in_body: list[Found[str]]


def read_names(
    text: Cleaned,
    subject: Span,
    subject_codes: list[Found[str]],
    subject_kinds: list[Found[EventType]],
    sentences: list[Span],
    shares: list[Found[str]],
) -> dict[str, Names]:
    """Returns the names of each share, by its code."""
    others = [span for _, span in subject_kinds] + [span for _, span in subject_codes]
    names = {code: Names(_in_subject(text, subject, span, others), []) for code, span in reversed(subject_codes)}
    for code, span in shares:
        subject_name, in_body = names.setdefault(code, Names(None, []))
        earliest = next(sentence.start for sentence in sentences if sentence.overlaps(span))
        # In "45 Waterkant Ltd (WKL) shares", the number is no part of the name.
        if not subject_name and (counted := _COUNTED.search(text.flat, earliest, span.end + 20)):
            earliest = counted.end()
        in_body += filter(None, [_name_before(text, span, earliest, subject_name.value if subject_name else None)])
    return names


def _in_subject(text: Cleaned, subject: Span, code: Span, others: list[Span]) -> Found[str] | None:
    lead = _SUBJECT_LEAD.match(text.flat, subject.start, code.start)
    start = lead.end() if lead else subject.start
    name = text.flat[start : code.start].rstrip(" ,")
    # A dash is part of the name where the body has it too.
    is_whole = not _BREAK_IN_SUBJECT.search(name) or f"{name} (".lower() in text.flat[subject.end :].lower()
    if lead and name and is_whole and not any(other.overlaps(Span(start, code.start)) for other in others):
        return Found(name, Span(start, start + len(name)))
    return _name_before(text, code, start)


def _name_before(text: Cleaned, code: Span, earliest: int, subject_name: str | None = None) -> Found[str] | None:
    """Returns the name that ends at a bracketed code. `subject_name` is its spelling in the subject, if it has one."""
    if alias := _ALIAS.match(text.flat, max(earliest, code.start - 100), code.start):
        code = Span(alias.start(), code.end)
    words = list(_WORD.finditer(text.flat, max(earliest, code.start - 160), code.start))[-_NAME_WORDS:]
    start = _start_by_subject(words, subject_name) if subject_name else None
    if start is None:
        start = _start_by_wording(
            text, words, is_mixed_case(text.flat, Span(max(earliest, code.start - 300), code.end + 99))
        )
    name = "" if start is None else text.flat[start : code.start].rstrip(" ,")
    if start is None or _ONLY_SUFFIXES.fullmatch(name):
        return None
    return Found(name, Span(start, start + len(name)))


def _ends_sentence(word: regex.Match[str]) -> bool:
    return bool(_SENTENCE_END.fullmatch(word[0])) and not _IN_NAME.match(word.string, word.start())


def _start_by_subject(words: list[regex.Match[str]], subject_name: str) -> int | None:
    """Finds where a name starts, from the first word of its spelling in the subject."""
    subject_words = subject_name.casefold().split()
    # The subject's own length is tried first, so that "Gold & Gold Ltd" is not cut at its second "Gold".
    for index in sorted(range(len(words)), key=lambda index: abs(len(words) - index - len(subject_words))):
        word = words[index][0].casefold()
        alike = word == subject_words[0] or SequenceMatcher(None, word, subject_words[0]).ratio() >= 0.8
        if alike and not any(_ends_sentence(later) for later in words[index + len(subject_words) :]):
            return words[index].start()
    return None


def _start_by_wording(text: Cleaned, words: list[regex.Match[str]], mixed_case: bool) -> int | None:
    """Finds where a name starts, by going back from its code to the first word that cannot be part of it."""
    start = None
    for position, word in enumerate(reversed(words)):
        spelling = word[0]
        # The comma of "Acme, Inc." is part of the name.
        bare = spelling.rstrip(",") if position == 1 else spelling
        if _PUNCTUATED.fullmatch(bare) or _is_among("BEFORE_NAME", bare.replace("-", "")):
            break
        if position and (_ends_sentence(word) or text.layout[word.end()] == PARAGRAPH):
            break
        if spelling.casefold() in _JOINERS:
            continue
        if mixed_case and position and spelling.islower():
            break
        start = word.start()
    return start
