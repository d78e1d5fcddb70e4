"""Cuts a sentence whose slots are filled in into the tokens that the forms match."""

import re
from typing import NamedTuple

from jse_notices.values.figures import NUMBER_WORDS
from jse_notices.wording.notation import all_words, singular, words_of
from jse_notices.wording.spelling import is_english

_PIECE = re.compile(
    r"(?P<url>‹?\b(?:https?://|www\.)\S*[\w/](?:\s\S*[%/]\S*\w|\s\S+\.(?:pdf|aspx|html?)\b)*>?|\bjse\.co\.za\b)|"
    r"(?P<email>‹?(?:mailto:)?[\w.+-]{1,64}@[\w.-]*\w>?)|"
    r"(?P<phone>(?:\+\s?27|\(?\b0(?=\d\d\)?\s))[\d\s()-]{3,15}\d)|"
    r"(?P<five_pm>\b(?:5(?:[:.]00)?\s?p\.?m\b|17[h:]00))|"
    r"(?P<reference>\bx\d+\b|\b\d+/\d+/\d+\b)|(?P<percent>\d[\d.,]*+\s?%)|(?P<zero>\br?0+(?:[.,]0+)?\b(?![.,]\d))|"
    r"(?P<item>\b\d\d?(?:\.\d)?\b(?![.,]\d))|(?P<number>\b\d+\b(?![.,]\d))|(?P<unknown>\d[\w.,]*\w)|"
    r"(?P<mark>[¹²³†•·▪●◦‣¨£√⊠■□▣▢◻◼☐-☒✓-✘❏-❒✅🗷🗹\uf000-\uf0ff])|"
    r"<[a-z_]+>(?:'s\b)?|\b(?:i\.e|e\.g|n\.b|e-mail(?:ed)?|n\.v|s\.a)\b|[\w\ufffd]+(?:'s\b)?|\S",
    re.I,
)
_SKIPPED = ".,;:()[]\"'–—-"
# A figure's sign, and a bracket that changes what is multiplied.
_MEANINGFUL_MARK = re.compile(r"(?<= )-<figure>|(?:(?<=\*)|(?<=\* ))\([a-z]", re.I)
# "60 cents a share" is per share, and "per A share" names a class.
_NO_ARTICLE = re.compile(r"(?P<per>(?<=<figure>\s)a\sshare)|(?<=per\s)a\b", re.I)
_DOUBLED = re.compile(r"(?!no|never)([a-z]+)\s\1\b")
_SAME = {"×": "*", "x": "*", "÷": "/", "≈": "=", "&": "and"}


class Token(NamedTuple):
    """`may_open` is False in brackets, and for a word in lower case that runs on. No new form starts there."""

    word: str
    start: int
    end: int
    may_open: bool


def tokens_of(sentence: str) -> list[Token]:
    tokens: list[Token] = []
    has_case, after_word = sentence != sentence.lower(), False
    opening: tuple[int, bool] | None = None
    for piece in _PIECE.finditer(sentence):
        text, start = f"<{piece.lastgroup}>" if piece.lastgroup else piece[0], piece.start()
        in_brackets = bool(tokens) and sentence[start - 1] == "(" and len(piece[0]) > 2
        runs_on, after_word = in_brackets or (after_word and has_case and text[0].islower()), text[-1].isalpha()
        if text in _SKIPPED and not _MEANINGFUL_MARK.match(sentence, start):
            continue
        opening = opening or (start, not runs_on)
        article = _NO_ARTICLE.match(sentence, start)
        word = ("per" if article["per"] else "<letter>") if article else _word(text, has_case)
        if word not in words_of("FILLER") and not _DOUBLED.match(sentence, start):
            tokens.append(Token(word, opening[0], piece.end(), opening[1]))
            opening = None
    return tokens


def _word(text: str, has_case: bool) -> str:
    word = singular(re.sub(r"(?<=\w)[.-]", "", text.lower().removesuffix("'s")))
    if word in _SAME or not word[0].isalpha() or word == "a":
        return _SAME.get(word, word)
    if len(word) == 1:
        return "<letter>"
    if word in NUMBER_WORDS and word != "one":
        return "<count>"
    if word in all_words():
        return word
    return "<proper>" if text[0].isupper() or not has_case else "<unknown>" if is_english(text) else "<fragment>"
