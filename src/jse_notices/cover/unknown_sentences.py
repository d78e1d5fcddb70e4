"""Finds the sentences of a cover note that say more than "here is the notice"."""

from collections.abc import Sequence
from decimal import Decimal

import regex

from jse_notices.cover import forms
from jse_notices.cover.sentences import Sentence, read_note
from jse_notices.cover.signatures import has_meaning
from jse_notices.model.event import WEEKDAYS
from jse_notices.model.record import Record
from jse_notices.values.dates import DATE, read_date
from jse_notices.wording.spelling import is_english

_WORD = regex.compile(r"[\p{L}\p{N}]+")
_LETTERS = regex.compile(r"\p{L}+")
_AMOUNT = regex.compile(
    r"(?<![\w.,/])(?P<currency>R|ZAR|USD|EUR|GBP|[$€£])? ?(?P<figure>[0-9]{1,9}(?:[.,][0-9]{1,9})?)"
    r"(?P<cents> ?c(?:ents|ps)?)?\b",
    regex.I,
)
_CURRENCY_SIGNS = {"R": "ZAR", "$": "USD", "€": "EUR", "£": "GBP"}
_DIVIDEND_LABEL = regex.compile(r"\b(special|cash)\b(?!.*(?:\b(?:special|cash|and)\b|\d))", regex.I)
_DATE_LABEL = regex.compile(r"(?:\b(?P<ex>ex)(?:\W{0,2}date)?|\bLDT|to trade)(?:\W|\b(?:is|of|on)\b)*$", regex.I)
_CAPTION = regex.compile(r"\[image:([^\[\]]*+)\]", regex.I)
_DEADLINE = regex.compile(r"\bby $", regex.I)
_LABEL_REACH = 40


def unknown_sentences(text: str, notices: Sequence[Record]) -> list[Sentence]:
    """Return each sentence of a cover note that says more than that these notices come with it."""
    if not forms.SAMPLE_LINE.sub("", text).strip():
        return []
    note = read_note(text)
    return unknown_among(note.sentences, notices, note.people)


def unknown_among(sentences: Sequence[Sentence], notices: Sequence[Record], people: str = "") -> list[Sentence]:
    """Return the sentences that have more than harmless words, these people's names and these notices' own terms."""
    if not sentences:
        return []
    names = {word.lower() for word in _LETTERS.findall(people) if not forms.WARNING_WORD.search(word)}
    words = forms.WORDS.union(*map(_own_words, notices))
    return [
        sentence
        for sentence in sentences
        if (sentence.place != "annotation" or _makes_statement(sentence.text))
        and not _is_known(sentence, words, names, notices)
    ]


def _makes_statement(annotation: str) -> bool:
    """Tell a remark from a label. Templates are full of comments and captions such as "Header" and "Our logo"."""
    words = forms.ADDRESS.sub(" ", annotation)
    return any(sign.search(words) for sign in (forms.WARNING_WORD, forms.STATEMENT, forms.NEGATION, DATE))


def _is_known(sentence: Sentence, words: frozenset[str], names: set[str], notices: Sequence[Record]) -> bool:
    if any(map(_makes_statement, _CAPTION.findall(sentence.text))):
        return False
    clauses = forms.CLAUSE_END.split(_without_set_parts(sentence.text, notices))
    return all(_is_known_clause(clause, words, names) for clause in clauses)


def _own_words(record: Record) -> set[str]:
    """Return the words by which a cover note may describe this notice."""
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
    """Take out the notices' own dates and amounts, set phrases and the greeting. Any other date leaves a figure."""
    rest = DATE.sub(lambda match: " " if _is_own_date(match, notices) else " 0 ", sentence)
    rest = forms.PHRASE.sub(" ", rest)
    rest = _AMOUNT.sub(lambda match: " " if _is_own_amount(match, notices) else match[0], rest)
    rest = forms.GREETING.sub(lambda match: "" if _greets_a_name(match[0]) else match[0], rest)
    return forms.NAME_PLACE.sub(lambda match: "" if _is_name(match[0]) else match[0], rest)


def _greets_a_name(greeting: str) -> bool:
    """Tell "Hi Sarah" and "Dear Valued Client" from "Hi Team Hold Everything"."""
    unlisted = [word for word in _LETTERS.findall(greeting.lower())[1:] if word not in (*forms.WORDS, "valued", "day")]
    return not (
        forms.WARNING_WORD.search(greeting) or forms.NEGATION.search(greeting) or any(map(has_meaning, unlisted))
    )


def _is_known_clause(clause: str, words: frozenset[str], names: set[str]) -> bool:
    if forms.SIGN.search(clause):
        return False
    unknown = [
        word
        for word in _WORD.finditer(clause)
        if word[0].lower() not in words and not (word[0].istitle() and word[0].lower() in names)
    ]
    opening = forms.OPENING.match(clause) if unknown else None
    if opening is None:
        return not unknown
    if forms.STATEMENT.search(clause, opening.end()) or forms.WARNING_WORD.search(clause):
        return False
    slots = [span for match in forms.OPEN_SLOT.finditer(clause, overlapped=True) for span in match.spans("slot")]
    return all(
        any(start <= word.start() < end for start, end in [opening.span(), *slots])
        and not (forms.QUALIFIER.search(word[0]) or forms.NOTICE_TERM.search(word[0]))
        for word in unknown
    )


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
    """Tell whether a notice declares this amount, with the currency and the kind of dividend that the note gives."""
    amount = Decimal(match["figure"].replace(",", ".")).scaleb(-2 if match["cents"] else 0)
    sign = (match["currency"] or "").upper()
    label = _DIVIDEND_LABEL.search(match.string[max(0, match.start() - _LABEL_REACH) : match.start()])
    return any(
        paid.amount == amount
        and (not sign or paid.currency == _CURRENCY_SIGNS.get(sign, sign))
        and (not label or paid.type == label[1].lower())
        for record in notices
        for event in record.events
        for paid in event.dividends
    )


def _is_name(word: str) -> bool:
    return not (forms.WARNING_WORD.search(word) or is_english(word))
