"""Tells a text layer that spells words from one whose font lost its character map."""

from itertools import islice

import regex

_BROKEN = regex.compile(r"\(cid:\d+\)|[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffd\p{Co}\p{Cn}]")
_COMMON_WORD = regex.compile(
    r"\b(?:the|and|for|will|this|with|are|any|from|not|all|per|jse|market|notice|date|page|code|name|contracts?|"
    r"futures?|options?|price|stock|dividend|index|margin|limited|ltd|phy|csh|jan|mar|jun|sep|dec|january|march|june)\b",
    regex.I,
)
_SOUND_TOKEN = regex.compile(r"[(\[]?(?:R?[\d.,:/%-]+|[A-Z0-9]{1,8}|[A-Z]?[a-z]*[aeiouy][a-z]*|[-–=*/+|])[)\].,:;]*")
_ENOUGH_TO_JUDGE = 80
_ENOUGH_LOST_DIGITS = 20
_PROSE_WORDS = 25


def is_garbage(text: str) -> bool:
    suspect = "(cid:" in text or not text.replace("\r", "").replace("\n", "").isprintable() or "\ufffd" in text
    broken = sum(map(len, _BROKEN.findall(text))) if suspect else 0
    # Some fonts lose only their digits.
    if broken > len(text) / 5 or (broken > _ENOUGH_LOST_DIGITS and not any(map(str.isdigit, text))):
        return True
    enough = min(len(text) // 800, 5) + 1
    if len(text) < _ENOUGH_TO_JUDGE or len(list(islice(_COMMON_WORD.finditer(text), enough))) == enough:
        return False
    # With next to no common words it is a table of codes and figures, or prose in a shifted alphabet.
    tokens = text.split()
    unsound = sum(len(token) for token in tokens if not _SOUND_TOKEN.fullmatch(token))
    prose_words = sum(token.isalpha() and token.islower() for token in tokens)
    return unsound > sum(map(len, tokens)) / 4 or prose_words > _PROSE_WORDS
