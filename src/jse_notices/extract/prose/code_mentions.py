"""Finds each place where the body names a share or a contract series by its code."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import lru_cache

from jse_notices.extract.found import Found
from jse_notices.extract.share_names import COMPANY_FORM, bracketed_codes, could_be_code, is_mixed_case
from jse_notices.model.event import LEGACY_ENDINGS, Contract
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.notation import all_words
from jse_notices.wording.search import Search

_CAPITALS = re.compile(r"[A-Z0-9](?<![\w.,].)[A-Z0-9]{1,7}\b(?![.,]\d)(?<! 20\d\d)")
_capitals_in = lru_cache(maxsize=256)(_CAPITALS.findall)
_LEGACY_SERIES = re.compile(r"\b[A-Z0-9]{2,7}[QF]\b", re.I)
_BASKET = re.compile(r"\b(?:BSK|bsk)[0-9]{1,5}(?=[QFqf]?\b)")
_AFTER_COMPANY = pattern(rf"(?r)\b{COMPANY_FORM}\.?,? ?")
_BEFORE_VERB = pattern(r",? (?:has|have|is|will|announced|intends|shareholders)\b")


@dataclass
class CodeMentions:
    """The codes in a notice's body, by the way in which each is used."""

    shares: list[Found[str]] = field(default_factory=list)
    """These are written as `Name (CODE)`."""
    declaring: set[Span] = field(default_factory=set)
    """These are the places of the `shares` that declare a dividend."""
    scope_sentences: list[Found[str]] = field(default_factory=list)
    held: list[Found[str]] = field(default_factory=list)
    """Positions are said to be held in these."""
    new: list[Found[str]] = field(default_factory=list)
    baskets: list[Found[str]] = field(default_factory=list)
    listed: list[Found[str]] = field(default_factory=list)
    """These stand in the contract table, and are none of the shares. They may be new codes, or typos."""

    def all(self, in_subject: list[Found[str]]) -> list[Found[str]]:
        return [*in_subject, *self.shares, *self.scope_sentences, *self.held, *self.new]

    def masked(self, flat: str, subject_codes: list[Found[str]]) -> str:
        """Returns the text with the subject's codes blanked out, so that "OCT positions" names no month."""
        own = {code for code, _ in subject_codes if code.lower() in all_words()}
        for code, (start, end) in self.scope_sentences + self.held if own else ():
            if code in own:
                flat = flat[:start] + "Q" * (end - start) + flat[end:]
        return flat


def read_code_mentions(
    flat: str, sentences: list[Span], subject_codes: set[str], rows: list[Found[Contract]]
) -> CodeMentions:
    mentions = CodeMentions()
    if not sentences:
        return mentions
    mixed_case = is_mixed_case(flat, Span(sentences[0].start, sentences[-1].end))

    # Most sentences have no word that could be a code.
    sentences = [span for span in sentences if not mixed_case or _has_code(flat[slice(*span)], subject_codes)]

    def find(rule: str) -> list[Found[str]]:
        hits = [hit for sentence in sentences for hit in Search(rule).matches(flat, sentence)]
        return _codes(flat, [span for hit in hits for span in hit.codes], mixed_case, subject_codes)

    for sentence in sentences:
        _add_shares(flat, sentence, subject_codes, mentions)
    mentions.scope_sentences = find("CODE_IN_SCOPE")
    mentions.new = find("NEW_CODE")
    known = subject_codes | {code.value for code in mentions.shares + mentions.new}
    moved_to = find("MOVED_TO_CODE")
    mentions.new += [
        code for code in moved_to if code not in mentions.new and _is_likely(code.value, known, mixed_case)
    ]
    held = {
        code
        for code in find("CODE_HELD")
        # "JSE futures" are anyone's, unless the JSE's own share is the underlying.
        if (code.value != "JSE" or "JSE" in known)
        and _is_likely(code.value, known, mixed_case)
        and (code.value in known or not _is_word_of_heading(flat, code))
    }
    shares = subject_codes | {code.value for code in mentions.shares}
    named = [Found(code[0].upper(), Span(*code.span())) for code in _BASKET.finditer(flat)]
    mentions.baskets = named or [
        c for c in find("BASKET_NAMED") if c.value not in shares and c.value[:-1] not in shares and mixed_case
    ]
    baskets = {code for code, _ in mentions.baskets}
    mentions.new = [code for code in mentions.new if code.value not in baskets]
    held = {code for code in held if code.value not in baskets}
    mentions.listed = [
        Found(code, span) for row, span in rows if (code := row.underlying) and code not in shares | baskets
    ]
    series = {code + ending for code in known for ending in LEGACY_ENDINGS}
    naming = (span for span in sentences if any(map(flat[span.start : span.end].upper().__contains__, series)))
    words = (Span(*match.span()) for sentence in naming for match in _LEGACY_SERIES.finditer(flat, *sentence))
    held.update(code for code in _codes(flat, words, mixed_case, subject_codes) if code.value in series)
    mentions.held = sorted(held.difference(mentions.scope_sentences), key=lambda code: code.span)
    return mentions


def _add_shares(flat: str, sentence: Span, subject_codes: set[str], mentions: CodeMentions) -> None:
    for code in bracketed_codes(flat, sentence):
        start, end = code.span
        if Search("DECLARING").fits(flat[end : end + 40]):
            mentions.declaring.add(code.span)
        is_company = _AFTER_COMPANY.match(flat, sentence.start, start) or _BEFORE_VERB.match(flat, end)
        names_exchange = flat[max(0, start - 9) : start].lower() == "exchange "
        if code.value in subject_codes or code.span in mentions.declaring or (is_company and not names_exchange):
            mentions.shares.append(code)


def _is_likely(code: str, known: set[str], mixed_case: bool) -> bool:
    """Tells whether a word is likely to be a code. A number has to be known, as has a long word in one-case text."""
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


def _is_word_of_heading(flat: str, code: Found[str]) -> bool:
    """Tells whether a word is in capitals only because its line is, as in "ALLOCATION OF EXTRA CONTRACTS"."""
    before, after = flat[max(0, code.span.start - 3) : code.span.start], flat[code.span.end : code.span.end + 3]
    return code.value.lower() in all_words() and before.isupper() and (after.isupper() or not after[1:].isalpha())


def _has_code(sentence: str, subject_codes: set[str]) -> bool:
    return any(word in subject_codes or could_be_code(word, True) for word in _capitals_in(sentence))


def _codes(flat: str, spans: Iterable[Span], mixed_case: bool, subject_codes: set[str]) -> list[Found[str]]:
    """Keeps the words that could be codes. AND is one where the subject has it and it stands out in capitals."""
    words = (Found(flat[span.start : span.end], span) for span in spans)
    return [
        Found(word.upper(), span)
        for word, span in words
        if could_be_code(word, mixed_case) or (mixed_case and word in subject_codes)
    ]
