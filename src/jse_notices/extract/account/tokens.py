"""Cuts a sentence whose slots are filled in into the tokens that the forms match."""

import re
from typing import NamedTuple

from jse_notices.extract.account.spelling import is_english
from jse_notices.extract.matching.notation import all_words, singular, words_of
from jse_notices.extract.terms import NUMBER_WORDS

_PIECE = re.compile(
    r"(?P<url>‹?\b(?:https?://|www\.)\S*[\w/](?:\s\S*[%/]\S*\w|\s\S+\.(?:pdf|aspx|html?)\b)*>?|\bjse\.co\.za\b)|"
    r"(?P<email>‹?(?:mailto:)?[\w.+-]{1,64}@[\w.-]*\w>?)|"
    r"(?P<phone>(?:\+\s?27|\(?\b0(?=\d\d\)?\s))[\d\s()-]{3,15}\d)|"
    r"(?P<five_pm>\b(?:5(?:[:.]00)?\s?p\.?m\b|17[h:]00))|"
    r"<[a-z_]+>(?:'s\b)?|\b(?:i\.e|e\.g|n\.b|e-mail(?:ed)?|n\.v|s\.a)\b|[a-z]?\d(?:[\d/]|[.,]\d)*+%?(?![a-z])|"
    r"[\w\ufffd]+(?:'s\b)?|\S",
    re.I,
)
_SKIPPED = ".,;:()[]\"'–—-"
# A figure's sign, and a bracket that changes what is multiplied.
_MEANINGFUL_MARK = re.compile(r"(?<= )-<figure>|(?:(?<=\*)|(?<=\* ))\([a-z]", re.I)
_SAME = {"×": "*", "x": "*", "÷": "/", "≈": "=", "&": "and"}
_NUMERALS = {"<zero>": r"r?0+(?:[.,]0+)?", "<item>": r"\d\d?(?:\.\d)?", "<number>": r"\d+", "<percent>": r".*%"}
# Any other sign may mean something, as a question mark does.
_TICK_OR_BULLET = re.compile(r"[•·▪●◦‣¨£√⊠■□▣▢◻◼☐-☒✓-✘❏-❒✅🗷🗹\uf000-\uf0ff]")


class Token(NamedTuple):
    """`may_open` is False for a word in lower case that runs on from the last one. No new form starts there."""

    word: str
    start: int
    end: int
    may_open: bool


def tokens_of(sentence: str) -> list[Token]:
    tokens: list[Token] = []
    has_case = sentence != sentence.lower()
    opening: tuple[int, bool] | None = None
    for piece in _PIECE.finditer(sentence):
        text, start = f"<{piece.lastgroup}>" if piece.lastgroup else piece[0], piece.start()
        if text in _SKIPPED and not _MEANINGFUL_MARK.match(sentence, start):
            continue
        runs_on = text[0].islower() and has_case and sentence[:start].rstrip()[-1:].isalpha()
        opening = opening or (start, not runs_on)
        word = _word(
            text, sentence[max(0, start - 10) : start].lower(), sentence[piece.end() : piece.end() + 6], has_case
        )
        if word not in words_of("FILLER"):
            tokens.append(Token(word, opening[0], piece.end(), opening[1]))
            opening = None
    return tokens


def _word(text: str, before: str, after: str, has_case: bool) -> str:
    word = text.lower().removesuffix("'s")
    if word == "a" and before.endswith(("per ", "<figure> ")):
        return "per" if before.endswith("> ") and after.lower() == " share" else "<letter>" if "per" in before else word
    if word[0] == "<" or word in _SAME:
        return _SAME.get(word, word)
    if any(map(str.isdigit, word)):
        return next(
            (slot for slot, shape in _NUMERALS.items() if re.fullmatch(shape, word)),
            "<reference>" if re.fullmatch(r"x\d+|\d+/\d+/\d+", word) else "<unknown>",
        )
    word = singular(re.sub(r"(?<=\w)[.-]", "", word))
    if len(word) == 1 and word != "a":
        return "<letter>" if word.isalpha() else "<mark>" if _TICK_OR_BULLET.match(word) else word
    if word in NUMBER_WORDS and word != "one":
        return "<count>"
    if word in all_words():
        return word
    return "<proper>" if text[0].isupper() or not has_case else "<unknown>" if is_english(text) else "<fragment>"
