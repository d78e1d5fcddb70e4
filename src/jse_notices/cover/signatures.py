"""Recognises the lines of a signature: a name, a job title, a firm, an address and ways to get in touch."""

from collections.abc import Sequence

import regex

from jse_notices.cover import forms
from jse_notices.extract.coverage.open_slots import is_common_word
from jse_notices.values.dates import DATE
from jse_notices.wording.notation import all_words, singular, words_of
from jse_notices.wording.spelling import is_english

_WORD = regex.compile(r"\p{L}{2,}")
_LOWER_CASE_WORD = regex.compile(r"(?<!\S)(?!(?:of|and|for|the|at|van|der?|du|le)\b)\p{Ll}{2,}(?=[\s,.!?]*(?:\s|$))")
_PARTICIPLE = regex.compile(
    r"\b(?!limit|charter|regist|authori|licen|certif|unit|incorp|list|struct|shar|m[ou]ham|fix)\w{4,}ed\b", regex.I
)
# A name has no word that builds a clause, and does not open with a preposition or state an amount.
_CLAUSE_WORD = regex.compile(
    r"\b(?:is|are|was|were|has|been|must|this|that|only|unless|until|if|please|(?-i:It)|to(?! the))\b|!|"
    r"(?<!\w)R ?\d+[.,]\d|(?<![\w/])\d{1,4}/20\d\d(?![\w/])|"
    r"^\W*(?:do|for|on|under|awaiting|see)\b(?! behalf| and)",
    regex.I,
)
_ADDRESS_NUMBER = regex.compile(r"\d{3}|^\d+\w* \p{L}")
_SEGMENT_END = regex.compile(r"[,|:/(–—]| - |\b(?:of|for|at)\b")
# These are the endings of "manager", "director", "analyst" and "accountant".
_OCCUPATION = regex.compile(r"\p{L}{4,}(?:(?<!e)er|or|[iy]st|ant)")
_FIRMS = ("bank", "security", "plc")
# A first name or a surname may be a common word, such as Brown, but it seldom has one of these endings.
_NOT_A_SURNAME = regex.compile(r"(?:[ts]ion|ment|ary|ive|ial|ing|ed|ly)$")
_LONGEST_INITIALS = 4
_MOST_NAMES = 3
_MOST_LINES = 12


def is_name_like(line: str) -> bool:
    """Tell whether a line has the grammar of a name: capitalised words that make no statement."""
    words = forms.ADDRESS.sub(" ", line)
    signs = (_LOWER_CASE_WORD, _PARTICIPLE, _CLAUSE_WORD, forms.NEGATION, forms.SIGN, DATE)
    return not (any(sign.search(words) for sign in signs) or forms.speaks_of_notice(line))


def is_signature_line(line: str, below: Sequence[str], people: str, is_first: bool) -> bool:
    """Tell whether a line that stands below a sign-off belongs to the signature.

    Grammar cannot tell "Fund Accounting" from "Test Copy". So the line must show whose or what it is, or stand above
    one that does. `people` is the text of the mail headers, and `is_first` is true for the place of the sender's name.
    """
    if not is_name_like(line):
        return False
    words = _WORD.findall(line.lower())
    if _shows_workplace(line) or all(_is_in_headers(word, people.lower()) for word in words):
        return True
    # Capitals make a stamp of common words.
    if line.isupper() and any(len(word) > _LONGEST_INITIALS or is_common_word(word) for word in words):
        return False
    if is_first and not any(map(has_meaning, words)):
        return True
    if len(words) > 1 and not all(map(is_english, words)) and not any(map(has_meaning, words)):
        return True
    # "Options Exempt" is made wholly of a notice's own words, so the line below it cannot vouch for it.
    if all(has_meaning(word) and word not in words_of("ADDRESS_PART") for word in words):
        return False
    for later in below[:_MOST_LINES]:
        if not is_name_like(later) or _shows_workplace(later):
            return is_name_like(later)
    return False


def opens_signature(line: str, next_line: str) -> bool:
    """Tell whether a signature starts here without a sign-off: a person's full name, and then a job or an address."""
    words = _WORD.findall(line.lower())
    is_full_name = 1 < len(words) <= _MOST_NAMES and line.istitle() and is_name_like(line)
    return is_full_name and is_name_like(next_line) and _shows_workplace(next_line) and not any(map(has_meaning, words))


def has_meaning(word: str) -> bool:
    """Tell whether a word is one that notices and cover notes use, and so is unlikely to be a name."""
    is_known = word in forms.WORDS or singular(word) in all_words() or _NOT_A_SURNAME.search(word)
    return bool(is_known) and word not in words_of("ALSO_A_NAME") and is_common_word(singular(word))


def _is_in_headers(word: str, people: str) -> bool:
    # A firm's name runs together in its domain, so part of a word will do. "Hold" in "Holdings" will not.
    return word in people and (word in _WORD.findall(people) or not has_meaning(word))


def _shows_workplace(line: str) -> bool:
    """Tell whether the line has an address, or a part that ends in the noun for a job, a department or a firm."""
    if forms.CONTACT.search(line) or _ADDRESS_NUMBER.search(line):
        return True
    nouns = {*words_of("ROLE"), *words_of("UNIT"), *words_of("FIELD_WORD"), *_FIRMS}
    segments = [[singular(word) for word in _WORD.findall(segment.lower())] for segment in _SEGMENT_END.split(line)]
    return any(
        words[-1] in nouns or _OCCUPATION.fullmatch(words[-1]) or words[-2:] == ["corporate", "action"]
        for words in segments
        if words
    )
