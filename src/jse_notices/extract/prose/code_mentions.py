"""Finds each place where the body names a share or a contract series by its code."""

from dataclasses import dataclass, field

import regex

from jse_notices.extract.cues import Cues
from jse_notices.extract.found import Found, pattern
from jse_notices.extract.shares import CODE, COMPANY_FORM, bracketed_codes, could_be_code, is_mixed_case
from jse_notices.model.event import LEGACY_ENDINGS
from jse_notices.model.text import Span

_CODE = rf"\(?(?P<code>(?!R\d+\b){CODE})\b(?![.,]\d)\)?"
_CODES = rf"{_CODE}(?:(?:, and |, | and | & | or | ?/ ?){_CODE}){{0,8}}"
_SCOPE_SENTENCE = pattern(
    rf"\b(?:where|which|with|have|having) (?:either )?{_CODES} (?:is|are|as) (?:the|an|its|their) underlying|"
    rf"\bunderlying(?: share| instrument)? is {_CODES}"
)
_HELD = pattern(
    rf"\b(?:to|of|on|in|all|open|existing|the|adjust|every|each) {_CODES}(?: open)? "
    r"(?:positions?|contracts?|futures?|options?|derivatives|single stock)\b|"
    r"\b(?:positions?|contracts|futures|options|derivatives) (?:held )?(?:in|"
    rf"on) {_CODES}(?! \p{{L}}+ {COMPANY_FORM}\b)|"
    rf"\b(?:closing price of(?! \d)|contract codes?(?: are|:)) {_CODES}"
)
_NEW_CODE = pattern(
    rf"\bnew (?:\w+ ){{0,2}}(?:code|ticker|underlying)(?: \w+){{0,3}}?[ :,]{{1,2}}{_CODE}|"
    rf"\b(?:code|ticker) (?:\w+ ){{0,2}}chang(?:e|es|ed|ing) (?:from {CODE} )?to {_CODE}|"
    rf"\bunder (?:the )?(?:\w+ )?(?:code|ticker) {_CODE}"
)
_MOVED_TO = pattern(
    rf"\b(?:moved?|transferred|transfer|converted|migrated|renamed|rolled|switched|re-?booked|replaced|opened)\b"
    r"(?: \S+){0,12}? (?:to|into|in|under|with|by|as) (?:(?:the|new|equivalent|corresponding|same|"
    rf"code) ){{0,3}}{_CODE}"
)
_LEGACY_SERIES = pattern(r"\b(?P<code>[A-Z0-9]{2,7}[QF])\b")
_DECLARES = pattern(r",? (?:has|have) (?:\w+ )?(?:declared|proposed)|,? (?:declared|declares|will pay|is paying)\b")
_AFTER_COMPANY = pattern(rf"(?r)\b{COMPANY_FORM}\.?,? ?")
_BEFORE_VERB = pattern(r",? (?:has|have|is|will|announced|intends|shareholders)\b")


@dataclass
class CodeMentions:
    shares: list[Found[str]] = field(default_factory=list)
    """Each `Name (CODE)`."""
    declaring: set[Span] = field(default_factory=set)
    """Those of `shares` that declare a dividend."""
    scope_sentences: list[Found[str]] = field(default_factory=list)
    held: list[Found[str]] = field(default_factory=list)
    """Codes in which positions are said to be held."""
    new: list[Found[str]] = field(default_factory=list)


def read_code_mentions(flat: str, sentences: list[Span], subject_codes: set[str]) -> CodeMentions:
    mentions = CodeMentions()
    if not sentences:
        return mentions
    cues = Cues(flat, sentences)
    mixed_case = is_mixed_case(flat, Span(sentences[0].start, sentences[-1].end))

    def find(wording: regex.Pattern[str], stems: str) -> list[Found[str]]:
        return [code for sentence in cues.sentences_with(stems) for code in _codes(wording, flat, sentence, mixed_case)]

    for sentence in cues.sentences_with("(|code"):
        _add_shares(flat, sentence, subject_codes, mentions)
    mentions.scope_sentences = find(_SCOPE_SENTENCE, "underlying")
    mentions.new = find(_NEW_CODE, "new |code|ticker")
    known = subject_codes | {code.value for code in mentions.shares + mentions.new}
    moved_to = find(_MOVED_TO, "move|transfer|convert|migrat|renamed|rolled|switched|booked|replaced|opened")
    mentions.new += [
        code for code in moved_to if code not in mentions.new and _is_likely(code.value, known, mixed_case)
    ]
    held = {
        code
        for code in find(_HELD, "position|contract|future|option|derivatives|single|closing")
        # "JSE futures" are anyone's, unless the JSE's own share is the underlying.
        if (code.value != "JSE" or "JSE" in known) and _is_likely(code.value, known, mixed_case)
    }
    if series := {code + ending for code in known for ending in LEGACY_ENDINGS}:
        held.update(code for code in find(_LEGACY_SERIES, "|".join(series).lower()) if code.value in series)
    mentions.held = sorted(held.difference(mentions.scope_sentences), key=lambda code: code.span)
    return mentions


def _add_shares(flat: str, sentence: Span, subject_codes: set[str], mentions: CodeMentions) -> None:
    for code in bracketed_codes(flat, sentence):
        start, end = code.span
        if _DECLARES.match(flat, end):
            mentions.declaring.add(code.span)
        is_company = _AFTER_COMPANY.match(flat, sentence.start, start) or _BEFORE_VERB.match(flat, end)
        names_exchange = flat[max(0, start - 9) : start].lower() == "exchange "
        if code.value in subject_codes or code.span in mentions.declaring or (is_company and not names_exchange):
            mentions.shares.append(code)


def _is_likely(code: str, known: set[str], mixed_case: bool) -> bool:
    """A number is a code only if it is known. So is a longer word, where capitals tell nothing."""
    if code.isdigit():
        return code in known
    return (
        mixed_case
        or len(code) <= 3
        or code[:-1] in known
        or code in known
        or code[3:] in LEGACY_ENDINGS
        or not code.isalpha()
    )


def _codes(wording: regex.Pattern[str], flat: str, sentence: Span, mixed_case: bool) -> list[Found[str]]:
    return [
        Found(flat[start:end].upper(), Span(start, end))
        for match in wording.finditer(flat, *sentence)
        for start, end in match.spans("code")
        if could_be_code(flat[start:end], mixed_case)
    ]
