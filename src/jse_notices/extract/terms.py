"""Cuts sentences into terms, which are dates, amounts, numbers, signs and words, and indexes them by kind."""

import re
from bisect import bisect
from collections import defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal
from operator import itemgetter
from typing import NamedTuple

from jse_notices.model.text import Span
from jse_notices.values.dates import DATE, MONTHS, PrintedDate, read_date
from jse_notices.values.figures import (
    CURRENCY_CODE,
    CURRENCY_CODES,
    MONEY,
    NUMBER,
    NUMBER_WORDS,
    Amount,
    read_money,
    read_number,
)
from jse_notices.values.patterns import pattern

STOP = "STOP"
FIGURES = ("NUMBER", "MONEY")
PAYOUTS = ("SPECIAL", "CASH", "CAPITAL")

_CURRENCIES = frozenset(code.lower() for code in CURRENCY_CODES)
_SIGNS = {"–": "-", "—": "-", "×": "*", "x": "*", "÷": "/", "≈": "=", "[": "(", "]": ")"}
_SPECIAL_WORDS = {*NUMBER_WORDS, *_SIGNS, *_CURRENCIES, *(code + "zar" for code in _CURRENCIES)}

# The standard library's engine is the quicker one for a pattern this plain that runs on every word.
_WORD_OR_SIGN = re.compile(r"[^\W\d_][^\W_]*+(?:'[sS]\b|(?:://|@|(?<=[wW]{3})\.)\S++)?|\d++|\S")
_NOT_A_FIGURE = pattern(
    r"(?:[01]?\d|2[0-3])(?:h[0-5]\d|:[0-5]\d(?<=(?:at|by|from|before|after|until|the) \d\d?:\d\d)| ?[ap]m)\b|"
    r"\d{1,4}[a-z]?/20\d\d\b|\d++(?:\.\d++){2,}+|\d++(?:st|nd|rd|th)\b|"
    r"(?<=(?:section|rule|paragraph|clause|item|number|no\.?) )\d++(?:\.\d++)?"
)
_PAIR = pattern(rf"(?P<base>{CURRENCY_CODE}) ?[/:-]? ?(?P<quote>{CURRENCY_CODE})\b")
_NUMBER = pattern(NUMBER)
# Most figures match this, and need none of the other tests.
_PLAIN_FIGURE = re.compile(r"[0-9]{1,9}\.[0-9]{1,20}(?= ?[=*/+–)]| - |\.?$)")
_SCALED = pattern(r" ?(?:million|billion|bn|m(?! ?=))\b")
_PERCENT = pattern(r" ?(?:%|per ?cent\b)")
_LETTERS = pattern(r"[a-wyz][a-z\d]*+")
_DIGITS = re.compile(r"\d+")
_LONGEST_PREFIX = len("Wednesday., the 1")
# A date or an amount may start before its first digit, with a weekday, a month or a currency.
_PREFIX = re.compile(
    rf"(?<![^\W_])(?:(?:{'|'.join(MONTHS)}|mon|tue|wed|thu|fri|sat|sun)[a-z]{{0,6}}[., ]{{0,2}}(?:the )?|"
    rf"(?:{CURRENCY_CODE}|zac|usc|gbx|euro|r|[a-z]{{0,2}} ?[$]|[€£¥.]) ?)$",
    re.I,
)
_AFTER_SIGN = {f"{sign} " for sign in "=*/+-–"}
_IN_WORD = re.compile(r"(?<=[^\W\d_])(?<![\W\d][xX])")
_ADDRESS = re.compile(r"://|@|www\.", re.I)
_SURE_DECIMAL_COMMA = re.compile(r",(?<=\d,)(?:\d\d|\d{4,})\b")
_DECIMAL_POINT = re.compile(r"\d\.\d\d")


class Term(NamedTuple):
    """A word, phrase, date, figure or sign. `kind` is a class in capitals, a sign, or a word in lower case."""

    kind: str
    start: int
    end: int
    amount: Amount = Amount(Decimal(0))
    date: PrintedDate = PrintedDate(None, None)

    @property
    def span(self) -> Span:
        return Span(self.start, self.end)


def is_word(term: Term) -> bool:
    return term.kind.islower()


def kind_at(terms: list[Term], index: int) -> str:
    """Returns the kind of the term at an index, and STOP beyond either end."""
    return terms[index].kind if 0 <= index < len(terms) else STOP


def uses_decimal_comma(flat: str, within: Span) -> bool:
    """Tells whether the notice writes 1,50 more often than 1.50."""
    commas = len(_SURE_DECIMAL_COMMA.findall(flat, *within))
    return commas > 0 and commas > len(_DECIMAL_POINT.findall(flat, *within))


def literals(sentence: str, notice_date: date | None, decimal_comma: bool) -> Iterator[Term]:
    """Yields the dates and the figures of a sentence."""
    position = 0
    for digits in _DIGITS.finditer(sentence):
        at = digits.start()
        if at < position or _ADDRESS.search(sentence, sentence.rfind(" ", 0, at) + 1, at):
            continue
        is_operand = sentence[at - 2 : at] in _AFTER_SIGN
        prefix = None if is_operand else _PREFIX.search(sentence, max(position, at - _LONGEST_PREFIX), at)
        term = _literal(sentence, prefix.start(), notice_date, decimal_comma) if prefix else None
        if term is None and not _IN_WORD.match(sentence, at):
            term = _literal(sentence, at, notice_date, decimal_comma)
        if term:
            position = term.end
            yield term


def words_and_signs(text: str) -> list[Term]:
    """Cuts up the text that stands between the dates and figures."""
    terms: list[Term] = []
    for piece in _WORD_OR_SIGN.finditer(text):
        word = piece[0].lower()
        if terms and piece.start() < terms[-1].end:
            continue
        if word.isalpha() and word not in _SPECIAL_WORDS:
            terms.append(Term(word, *piece.span()))
        elif term := _word_or_sign(text, word, piece):
            terms.append(term)
    return _with_counts_joined(terms)


def _literal(flat: str, start: int, notice_date: date | None, decimal_comma: bool) -> Term | None:
    if plain := _PLAIN_FIGURE.match(flat, start):
        return Term("NUMBER", start, plain.end(), Amount(Decimal(plain[0])))
    if match := DATE.match(flat, start):
        return Term("DATE", start, match.end(), date=read_date(match, notice_date))
    if match := _NOT_A_FIGURE.match(flat, start):
        return Term("word", start, match.end())
    if match := MONEY.match(flat, start):
        kind, amount = "MONEY", read_money(match, decimal_comma)
    elif match := _NUMBER.match(flat, start):
        kind, amount = "NUMBER", Amount(read_number(match[0], decimal_comma))
    else:
        return None
    if tail := _PERCENT.match(flat, match.end()):
        return Term("PERCENT", start, tail.end(), Amount(amount.value.scaleb(-2)))
    if tail := _SCALED.match(flat, match.end()) or _LETTERS.match(flat, match.end()):
        return Term("word", start, tail.end())
    return Term(kind, start, match.end(), amount)


def _word_or_sign(flat: str, word: str, piece: re.Match[str]) -> Term | None:
    start, end = piece.span()
    if word in NUMBER_WORDS:
        return Term("COUNT", start, end, Amount(Decimal(NUMBER_WORDS[word])))
    if word[:3] in _CURRENCIES and (pair := _PAIR.match(flat, start)):
        foreign = pair["quote"] if pair["base"].upper() == "ZAR" else pair["base"]
        return Term("PAIR", start, pair.end(), Amount(Decimal(0), foreign.upper()))
    joins_words = word == "-" and flat[start - 1 : start].isalpha() and flat[end : end + 1].isalpha()
    if joins_words or word in ".\"'":
        return None
    if word.isdigit():
        return Term("GARBLED", start, end)
    return Term(_SIGNS.get(word, word.removesuffix("'s")), start, end)


def _with_counts_joined(terms: list[Term]) -> list[Term]:
    """Makes one count of "twenty two" and of "one hundred"."""
    joined: list[Term] = []
    for term in terms:
        if term.kind != "COUNT" or not joined or joined[-1].kind != "COUNT":
            joined.append(term)
            continue
        first, second = joined[-1].amount.value, term.amount.value
        if second >= 100 > first:
            joined[-1] = Term("COUNT", joined[-1].start, term.end, Amount(first * second))
        elif first >= 20 and first % 10 == 0 and second < first:
            joined[-1] = Term("COUNT", joined[-1].start, term.end, Amount(first + second))
        else:
            joined.append(term)
    return joined


class Terms(list[Term]):
    """The terms of some sentences, each of which ends in a STOP. The list must not be changed once it is made."""

    def __init__(self, terms: Iterable[Term]) -> None:
        super().__init__(terms)
        self.kinds: tuple[str, ...] = tuple(map(itemgetter(0), self))
        places = defaultdict(list)
        for index, kind in enumerate(self.kinds):
            places[kind].append(index)
        self._places, self._stops = places, [-1, *places[STOP]]

    def places_of(self, *kinds: str) -> list[int]:
        """Returns the index of each term of these kinds, in text order."""
        return sorted([index for kind in kinds for index in self._places.get(kind, ())])

    def of_kind(self, *kinds: str) -> list[Term]:
        """Returns the terms of these kinds, in text order."""
        return [self[index] for index in self.places_of(*kinds)]

    def sentences_at(self, places: Iterable[int]) -> list[tuple[int, int]]:
        """Returns the index of the first term and of the STOP of each sentence that holds one of these places."""
        stops = self._stops
        return [(stops[number - 1] + 1, stops[number]) for number in sorted({bisect(stops, at) for at in places})]

    def in_sentences(self, *kinds: str) -> Iterator[tuple[list[Term], int]]:
        """Yields each term of these kinds as its sentence, without the STOP, and its index in that sentence."""
        places = self.places_of(*kinds)
        for start, stop in self.sentences_at(places):
            sentence = self[start:stop]
            for index in places[bisect(places, start - 1) : bisect(places, stop)]:
                yield sentence, index - start
