"""Tells a text layer that spells words from one whose font lost its character map, in any language of Latin letters."""

import regex

_BROKEN = regex.compile(r"\(cid:\d+\)|[\x00-\x08\x0e-\x1f\x7f-\x9f\ufffd\p{Co}\p{Cn}]")
# A lost ligature stands in a word, and a bullet ahead of one.
_LOST_DIGIT = regex.compile(rf"(?<!\p{{L}})(?:{_BROKEN.pattern}){{2}}")
_ENOUGH_LOST_DIGITS = 10
_PLAIN_ENGLISH = (" the ", " of ", " and ", " to ")
# Shorter words, and those with digits, may be codes.
_LONG_WORD = regex.compile(r"(?<!\w)\p{L}{5,}+(?!\w)")
_ENOUGH_LETTERS = 100
# These are about two thirds of English, Afrikaans, French or German, and under half of any shifted alphabet.
_COMMON_LETTERS = "aeilnorst"
# A word, figure or code is letters and digits with single signs between them, and the usual signs around it.
_WELL_FORMED_TOKEN = regex.compile(
    r"""[\p{Ps}\p{Pi}\p{Sc}"'<+-]{0,2}\w++(?:[-–.,:/'’&@()=*]\w++)*+[\p{P}>^]{0,3}|(.)\1*"""
)
_ENOUGH_TOKENS = 10


def is_garbage(text: str) -> bool:
    """Whether the text is too garbled to be words and figures."""
    if "\ufffd" in text or "(cid:" in text or not text.replace("\n", "").replace("\t", "").isprintable():
        if sum(map(len, _BROKEN.findall(text))) > len(text) / 5:
            return True
        # Some fonts lose only their digits.
        if not any(map(str.isdigit, text)) and len(_LOST_DIGIT.findall(text)) > _ENOUGH_LOST_DIGITS:
            return True
    if sum(map(text.count, _PLAIN_ENGLISH)) > len(text) / 400:
        return False
    tokens = text.split()
    if sum(not _WELL_FORMED_TOKEN.fullmatch(token) for token in tokens) > max(_ENOUGH_TOKENS, len(tokens) / 3):
        return True
    # Each word counts once, so that a name repeated down a table decides nothing.
    letters = "".join(set(_LONG_WORD.findall(text.lower())))
    return len(letters) >= _ENOUGH_LETTERS and sum(map(letters.count, _COMMON_LETTERS)) < 0.48 * len(letters)
