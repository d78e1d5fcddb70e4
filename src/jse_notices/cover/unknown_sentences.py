"""Finds the sentences of a cover note that say more than "here is the notice"."""

from collections.abc import Sequence
from decimal import Decimal

import regex

from jse_notices.cover import forms
from jse_notices.cover.sentences import read_note
from jse_notices.model.event import WEEKDAYS
from jse_notices.model.record import Record
from jse_notices.values.dates import DATE, read_date
from jse_notices.wording.spelling import is_english

_WORD = regex.compile(r"[\p{L}\p{N}]+")
_LETTERS = regex.compile(r"\p{L}+")
_AMOUNT = regex.compile(
    r"(?<![\w.,/])(?:R|ZAR|USD|EUR|GBP|[$€£])? ?(?P<figure>[0-9]{1,9}(?:[.,][0-9]{1,9})?)(?P<cents> ?c(?:ents|ps)?)?\b",
    regex.I,
)
_DATE_LABEL = regex.compile(r"(?:\b(?P<ex>ex)(?:\W{0,2}date)?|\bLDT|to trade)(?:\W|\b(?:is|of|on)\b)*$", regex.I)
_DEADLINE = regex.compile(r"\bby $", regex.I)
# A sign such as ❌ can say as much as a word.
_SIGN = regex.compile(r"(?![☐☑☒©®™°🙂😊👍])\p{So}|≠")
_LABEL_REACH = 40
_FOOTER_TRIES = 30


def unknown_sentences(text: str, notices: Sequence[Record], ends_in_letterhead: bool = False) -> list[str]:
    """A clause is known if it has only harmless words, names and these notices' own terms, or a harmless opening."""
    note = read_note(text, ends_in_letterhead)
    names = {word.lower() for word in _LETTERS.findall(note.people) if not forms.FATE.search(word)}
    words = forms.WORDS.union(*map(_own_words, notices))
    return [
        sentence
        for sentence in dict.fromkeys(note.subjects + note.sentences)
        if not all(
            _is_known(clause, words, names, is_subject=sentence not in note.sentences)
            for clause in forms.CLAUSE_END.split(_without_set_parts(sentence, notices))
        )
    ]


def footer_start(text: str) -> int:
    """Where a message's own ending starts, below a notice in its body: a sign-off, a signature, small print."""
    lines = regex.finditer(r"[^\s>][^\r\n]*+", text)
    starts = [line.start() for line in lines if _opens_footer(line[0].strip())]
    return next((start for start in starts[-_FOOTER_TRIES:] if not unknown_sentences(text[start:], [])), len(text))


def _opens_footer(line: str) -> bool:
    is_small_print = forms.SMALL_PRINT.search(line) and forms.OF_THE_MESSAGE.search(line)
    return bool(is_small_print or forms.SIGN_OFF.match(line) or forms.FOOTER.match(line))


def with_slots(sentence: str, notice: Record) -> str:
    """The sentence as it would stand above any notice, so that accepting it once is enough."""
    shares = [event.underlying for event in notice.events]
    slots = [("number", notice.notice.number), *(("name", s.name) for s in shares), *(("code", s.code) for s in shares)]
    for slot, value in slots:
        if value:
            sentence = regex.sub(rf"\b{regex.escape(value)}\b", f"{{{slot}}}", sentence)
    return sentence


def _own_words(record: Record) -> set[str]:
    notice = record.notice
    texts = [notice.subject, *(notice.signatory.model_dump().values() if notice.signatory else ())]
    for event in record.events:
        texts += [event.type, event.underlying.name, *(f"{paid.type} dividend dividends" for paid in event.dividends)]
        texts += [WEEKDAYS[day.weekday()] for day in (notice.date, event.ldt, event.ex_date) if day]
    codes = [notice.number, notice.replaces, notice.withdraws, *(event.underlying.code for event in record.events)]
    words = _LETTERS.findall(" ".join(filter(None, texts))) + _WORD.findall(" ".join(filter(None, codes)))
    # A file's name gives 359/2023 as 35923.
    words.append(regex.sub(r"/\d\d", "", notice.number or ""))
    return {word.lower() for word in words} | (forms.OF_REPLACEMENT if notice.replaces else set())


def _without_set_parts(sentence: str, notices: Sequence[Record]) -> str:
    """Takes out the notices' own dates and amounts, set phrases and the greeting. Any other date leaves a figure."""
    rest = DATE.sub(lambda match: " " if _is_own_date(match, notices) else " 0 ", sentence)
    rest = forms.PHRASE.sub(" ", rest)
    rest = _AMOUNT.sub(lambda match: " " if _is_own_amount(match, notices) else match[0], rest)
    rest = forms.GREETING.sub(lambda match: match[0] if forms.FATE.search(match[0]) else "", rest)
    return forms.NAMED.sub(lambda match: "" if _is_name(match[0]) else match[0], rest)


def _is_known(clause: str, words: frozenset[str], names: set[str], is_subject: bool) -> bool:
    if _SIGN.search(clause):
        return False
    unknown = [w for w in _WORD.findall(clause) if w.lower() not in words and not (w.istitle() and w.lower() in names)]
    if not unknown:
        return True
    opening = forms.OPENING.match(clause)
    if not (opening or is_subject) or forms.STATEMENT.search(clause, opening.end() if opening else 0):
        return False
    is_barred = any(form.search(word) for word in unknown for form in (forms.QUALIFIER, forms.MATTER))
    return not (is_barred or forms.FATE.search(clause))


def _is_own_date(match: regex.Match[str], notices: Sequence[Record]) -> bool:
    before = match.string[max(0, match.start() - _LABEL_REACH) : match.start()]
    label = _DATE_LABEL.search(before)
    for record in notices:
        ex_dates, ldts = [event.ex_date for event in record.events], [event.ldt for event in record.events]
        days = (ex_dates if label["ex"] else ldts) if label else [record.notice.date, *ex_dates, *ldts]
        if any(day and day == read_date(match, day).day for day in days):
            return True
    # The subject of a notice that treats no event may give any date.
    return bool(_DEADLINE.search(before)) or any(match[0] in (r.notice.subject or "") for r in notices if not r.events)


def _is_own_amount(match: regex.Match[str], notices: Sequence[Record]) -> bool:
    amount = Decimal(match["figure"].replace(",", ".")).scaleb(-2 if match["cents"] else 0)
    return any(paid.amount == amount for record in notices for event in record.events for paid in event.dividends)


def _is_name(word: str) -> bool:
    return not (forms.FATE.search(word) or is_english(word))
