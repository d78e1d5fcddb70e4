"""Cuts a sentence whose slots are filled in into the tokens that the forms match.

Punctuation is skipped and list markers fit anywhere, so this module also keeps either from hiding a meaning.
"""

import re
from typing import NamedTuple

from jse_notices.values.figures import NUMBER_WORDS
from jse_notices.wording.notation import all_words, singular, words_of
from jse_notices.wording.spelling import is_english

# A named group becomes the token of that name, such as <url>.
_PIECE = re.compile(
    r"(?P<url>‹?\b(?:https?://|www\.)\S*[\w/]>?|\bjse\.co\.za\b)|"
    r"(?P<email>‹?(?:mailto:)?[\w.+-]{1,64}@[\w.-]*\w>?)|"
    r"(?P<phone>(?:\+\s?27|\(?\b0(?=\d\d\)?\s))[\d\s()-]{3,15}\d)|"
    r"(?P<five_pm>\b(?:5(?:[:.]00)?\s?p\.?m\b|17[h:]00))|"
    r"(?P<reference>\bx\d+\b|\b\d+/\d+/\d+\b)|(?P<percent>\d[\d.,]*+\s?%)|(?P<zero>\br?0+(?:[.,]0+)?\b(?![.,]\d))|"
    r"(?P<item>\b\d\d?(?:\.\d)?\b(?![.,]\d))|(?P<number>\b\d+\b(?![.,]\d))|(?P<unknown>\d[\w.,]*\w)|"
    # A cross or a tick box may say that its line does not apply, so it is no bullet.
    r"(?P<box>[☐-☒✕-✘⊠⍰🗷🗹\uf0fb\uf0fd]|\[\s?x?\s?\])|"
    r"(?P<mark>[¹²³†•·▪●◦‣¨£√■□▣▢◻◼✓✔❏-❒✅\uf000-\uf0ff])|"
    # "T.B.C." and "D R A F T" are words, and not rows of list markers.
    r"<[a-z_]+>(?:'s\b)?|\b(?:[a-z](?:\.[a-z])+|e-mail(?:ed)?|[a-z](?:\s[a-z]){2,}(?![.)]))\b|[\w\ufffd]+(?:'s\b)?|\S",
    re.I,
)
_SKIPPED = ".,;:()\"'–—-"
# These are a figure's sign, and a bracket that changes what is multiplied.
_MEANINGFUL_MARK = re.compile(r"(?<= )[-–]<figure>|(?:(?<=\*)|(?<=\* ))\([a-z]", re.I)
# Square brackets mark a term as provisional, unless they group part of a sum.
_GROUPING_BRACKETS = re.compile(r"\[[^\[\]]*[-–+*×/÷][^\[\]]*\]")
_OPERATOR = re.compile(r"[+*×/÷]")
# The digit of "LDT - 1" or of "factor * 2" is part of a sum, and not the number of the next section.
_ENDS_IN_OPERATOR = re.compile(r"[\w>)][\s,(]*(?:[-–—*×]|\sx)[\s(]*$", re.I)
# "60 cents a share" is per share, and "per A share" names a class.
_NO_ARTICLE = re.compile(r"(?P<per>(?<=<figure>\s)a\sshare)|(?<=per\s)a\b", re.I)
_DOUBLED = re.compile(r"(?!no|never)([a-z]+)\s\1\b")
# OCR reads the I of "I.e." as an l.
_SAME = {"×": "*", "x": "*", "÷": "/", "≈": "=", "–": "-", "&": "and", "l.e": "ie"}
_OPERATOR_REACH = 8


class Token(NamedTuple):
    """A word or a sign as the forms spell it, with its place in the sentence."""

    word: str
    start: int
    end: int
    may_open: bool
    """Whether a new form may start here. None does in brackets, in a sum, or at a lower-case word that runs on."""


def tokens_of(sentence: str) -> list[Token]:
    """Gives the sentence's tokens, without its punctuation, its filler words and any word typed twice."""
    tokens: list[Token] = []
    has_case, after_word = sentence != sentence.lower(), False
    opening: tuple[int, bool] | None = None
    grouping = _grouping_brackets(sentence) if "[" in sentence else set()
    for piece in _PIECE.finditer(sentence):
        text, start = f"<{piece.lastgroup}>" if piece.lastgroup else piece[0], piece.start()
        in_brackets = bool(tokens) and sentence[start - 1] == "(" and len(piece[0]) > 2
        runs_on = in_brackets or (after_word and has_case and text[0].islower()) or _is_in_sum(piece)
        after_word = text[-1].isalpha()
        if start in grouping or (text in _SKIPPED and not _MEANINGFUL_MARK.match(sentence, start)):
            continue
        opening = opening or (start, not runs_on)
        article = _NO_ARTICLE.match(sentence, start)
        word = ("per" if article["per"] else "<letter>") if article else _word(text, has_case)
        if word not in words_of("FILLER") and not _DOUBLED.match(sentence, start):
            tokens.append(Token(word, opening[0], piece.end(), opening[1]))
            opening = None
    return tokens


def _grouping_brackets(sentence: str) -> set[int]:
    """Gives the offsets of the square brackets that hold a sum and have an operator next to them."""
    offsets = set()
    for match in _GROUPING_BRACKETS.finditer(sentence):
        start, end = match.span()
        if _OPERATOR.search(sentence[:start].rstrip()[-1:] + sentence[end:].lstrip()[:1]):
            offsets |= {start, end - 1}
    return offsets


def _is_in_sum(piece: re.Match[str]) -> bool:
    if piece[0] == "×":
        return True
    start = piece.start()
    return piece.lastgroup == "item" and bool(
        _ENDS_IN_OPERATOR.search(piece.string, max(0, start - _OPERATOR_REACH), start)
    )


def _word(text: str, has_case: bool) -> str:
    """Spells a piece as the forms do. A word that they do not have becomes its class, such as <proper>."""
    if text in _SAME:
        return _SAME[text]
    word = singular(re.sub(r"(?<=\w)[-.\s]", "", text.lower().removesuffix("'s")))
    if word in _SAME or not word[0].isalpha() or word == "a":
        return _SAME.get(word, word)
    if len(word) == 1:
        return "<letter>"
    if word in NUMBER_WORDS and word != "one":
        return "<count>"
    if word in all_words():
        return word
    return "<proper>" if text[0].isupper() or not has_case else "<unknown>" if is_english(text) else "<fragment>"
