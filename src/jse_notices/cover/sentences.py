"""Cuts a cover note into sentences, and sets aside its mail headers, signatures and small print."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import regex

from jse_notices.clean.characters import CELL, LINE, PARAGRAPH
from jse_notices.clean.cleaned import clean
from jse_notices.cover import forms
from jse_notices.model.text import SourceText

_SENTENCE_END = regex.compile(r"(?<=[.!?])(?<!\b(?:Mr|Mrs|Ms|Dr|No|Reg|EX|Ex|\p{Lu})\.) (?=\p{Lu})")
_LOWER_CASE_WORD = regex.compile(r"(?<!\S)(?!(?:of|and|for|the|at|van|der?|du|le)\b)\p{Ll}{2,}(?=[\s,.!?]*(?:\s|$))")
_SUBJECT_TAG = regex.compile(r"^subject ?:(?:\s*(?:(?:re|fwd?):|\[(?:ext\w*|caution)[^\]]{0,9}\]))*\s*", regex.I)
# What cleaning leaves of a letterhead: a caption that names the exchange, or scraps of a telephone number.
_LETTERHEAD = regex.compile(r"(?!SUBJECT)\p{Lu}{5,}: .*\bJSE\b|[\d +]{7,}[.\w]{0,6}$")
_PARTICIPLE = regex.compile(
    r"\b(?!limit|charter|regist|authori|licen|certif|unit|incorp|list|struct|shar|m[ou]ham|fix)\w{4,}ed\b", regex.I
)
_WHOLE_LINES = (forms.HEADER, forms.SIGN_OFF, forms.QUOTE_LEAD)
_FULL_LINE = 55
_SMALL_PRINT_WORDS = 7


class Note(NamedTuple):
    """`people` is the text of its From and To lines."""

    subjects: list[str]
    sentences: list[str]
    people: str


def read_note(text: str, ends_in_letterhead: bool = False) -> Note:
    layout = clean(SourceText(text)).layout.replace(CELL, " ")
    lines = [line.strip() for line in layout.replace(PARAGRAPH, LINE * 2).split(LINE)]
    if ends_in_letterhead:
        lines = [line for line in lines if not _LETTERHEAD.match(line) or _touches_notice(line)]
    subjects: list[str] = []
    sentences: list[str] = []
    people = ""
    for is_header, group in groupby(_unwrapped(lines), key=lambda line: bool(forms.HEADER.match(line))):
        block = list(group)
        if is_header and len(block) > 1 and any(line.lower().startswith("from") for line in block):
            subjects += [_SUBJECT_TAG.sub("", line) for line in block if _SUBJECT_TAG.match(line)]
            people += " ".join(line for line in block if not _SUBJECT_TAG.match(line)) + " "
        else:
            sentences += _message_sentences(block, people)
    return Note(subjects, sentences, people)


def _unwrapped(lines: list[str]) -> list[str]:
    joined = [""]
    for line in lines:
        last = joined[-1]
        runs_on = len(last) > _FULL_LINE or (line[:1].islower() and not forms.CONTACT.search(line))
        stands_alone = any(form.match(text) for form in _WHOLE_LINES for text in (last, line))
        if last and line and runs_on and not stands_alone:
            joined[-1] += f" {line}"
        else:
            joined.append(line)
    return joined


def _message_sentences(lines: list[str], people: str) -> Iterator[str]:
    in_signature = False
    for line in lines:
        sign_off = forms.SIGN_OFF.match(line)
        in_signature |= bool(sign_off or forms.CONTACT.search(line) or (len(line) > 2 and line in people))
        rest = line[sign_off.end() :].strip() if sign_off else line
        if not (forms.QUOTE_LEAD.match(line) or (in_signature and _is_label(rest))):
            sentences = [part for part in _SENTENCE_END.split(rest) if not _is_signed(part)]
            # One plain sentence among several of small print is more of the same.
            is_legal = sum(bool(forms.SMALL_PRINT.search(sentence)) for sentence in sentences) > 1
            yield from (sentence for sentence in sentences if not _is_small_print(sentence, is_legal))


def _is_signed(sentence: str) -> bool:
    sign_off = forms.SIGN_OFF.match(sentence)
    return bool(sign_off and _is_label(sentence[sign_off.end() :]))


def _is_label(line: str) -> bool:
    """A name, a job title or an address."""
    return not (_LOWER_CASE_WORD.search(line) or _PARTICIPLE.search(line) or _touches_notice(line))


def _touches_notice(line: str) -> bool:
    return bool(forms.MATTER.search(line) or forms.FATE.search(line))


def _is_small_print(sentence: str, is_among_more: bool) -> bool:
    # "Trading is prohibited on that day" only sounds like it.
    if forms.TRADING.search(sentence) and not forms.OF_THE_MESSAGE.search(sentence):
        return False
    if not forms.SMALL_PRINT.search(sentence) or (len(sentence.split()) < _SMALL_PRINT_WORDS and ":" in sentence):
        return is_among_more and not _touches_notice(sentence)
    # "If you received this in error, disregard it" is about a stray copy, not about the notice.
    is_supposed = regex.search(r"(?i)\b(?:if|should|unless)\b.*\b(?:receiv|recipient|addressee|wish)", sentence)
    return not forms.MATTER.search(sentence) and bool(is_supposed or not forms.FATE.search(sentence))
