"""Gives each character one spelling, and each gap one character."""

import re
import unicodedata

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import Span

# The gaps that a cleaned text has, beside the plain space.
CELL, LINE, PARAGRAPH = "\t", "\n", "\v"

_ODD = re.compile(r"[^ -~\t\n]")
_LINE_END = regex.compile(r"\r\n?|[\x85\u2028\u2029\v]")
# A right-to-left override stays, because it makes the page show "0871" as "1780".
_INVISIBLE = regex.compile(r"\xad[ \t]*+\n[ \t\f]*+(?=\p{Ll}|\p{Lu}{2})|(?:(?!\u202e)[\p{Cf}\ufe00-\ufe0f\x00\x1a])+")
# Raised digits are left out here. NFKC would turn the footnote mark of "60¹" into a digit of the amount.
_COMPATIBILITY_FORM = regex.compile(
    r"\p{L}\p{Mn}{1,4}|[\ufb00-\ufb06\uff01-\uff5e\u02b0-\u02e4\u1d2c-\u1d6aⁿ…ℎ\U0001d400-\U0001d7ff]"
)
# Word often gives each letter of an equation twice.
_MATH_LETTER = "[ℎ\U0001d400-\U0001d6a3]"
_DOUBLED_MATH_WORD = regex.compile(rf"(?<!{_MATH_LETTER})(?:({_MATH_LETTER})\1|ℎ)++(?!{_MATH_LETTER})")
_LOOK_ALIKES = {
    **dict.fromkeys("\ufffe\x02\u2010\u2011\u2012\u2212\uf02d", "-"),
    **dict.fromkeys("‘’ʼ", "'"),
    **dict.fromkeys("“”„", '"'),
    **dict.fromkeys("∗⋅", "*"),
    **dict.fromkeys("∕⁄", "/"),
    # The Symbol font's operators, brackets and digits, which Word leaves in the private use area.
    **{chr(0xF000 + ord(sign)): sign for sign in " %()*+,./0123456789:<=>[]"},
    **{"\uf0b4": "×", "\uf0b8": "÷", "\uf0d7": "*", "\uf0bb": "≈", "\uf0b7": "•"},
}
# Word gives Calibri's ligatures the letters whose numbers their glyphs have.
_LIGATURES = {"Ɵ": "ti", "Ʃ": "tt", "Ō": "ft", "ƞ": "tf", "ƫ": "tti"}
# Ghostscript gives each letter of a ligature as the high byte of a character, and adds up the last two of three.
_LIGATURES |= {"琀": "t", "椀": "i", "昀": "f", "氀": "l", "케": "fi", "툀": "fl"}
_LIGATURE = regex.compile(r"[ƟƩƞƫ]|(?<=[A-Za-z])Ō|[琀昀][琀椀昀氀케툀]")
_WRAPPED_AT_HYPHEN = regex.compile(r"-(?=\s)(?<=([A-Za-z]{1,20})-)[ \t]*+\n\s*+(?=([A-Za-z]{1,20}))")
_BROKEN_WORD = regex.compile(
    r"dividends?|special|ordinary|capital|reduction|adjust(?:ed|ments?)|positions?|contracts?|underlying|closing|"
    r"factor|options?|futures?|declared|(?:sept|nov|dec)ember|october|(?:jan|febr)uary|august|approval|corporate|"
    r"consolidation|unbundling|capitali[sz]ation|(?:mon|tues|wednes|thurs|fri)day|limited|holdings|multiplied",
    regex.I,
)
# These two scan every text, and the standard library is twice as quick at it.
_GAP = re.compile(r"\s(?:\s++|(?<![ \t\n]))")
_LOOK_ALIKE = re.compile(f"[{''.join(_LOOK_ALIKES)}]")
_SPACES = re.compile("   *")


def normalise_characters(text: MappedText) -> None:
    """Removes invisible characters, and spells out ligatures and the look-alikes of plain characters."""
    # Most texts need few of the passes, and their odd characters show which.
    odd = "".join(set(_ODD.findall(text.text)))
    if _LINE_END.search(odd):
        text.substitute(_LINE_END, LINE)
    if _INVISIBLE.search(odd):
        text.substitute(_INVISIBLE, "")
    if any(unicodedata.combining(character) or _COMPATIBILITY_FORM.match(character) for character in odd):
        text.substitute(_DOUBLED_MATH_WORD, lambda match: regex.sub(r"(.)\1", r"\1", match[0]))
        text.substitute(_COMPATIBILITY_FORM, lambda match: unicodedata.normalize("NFKC", match[0]))
    if not _LIGATURES.keys().isdisjoint(odd):
        text.substitute(_LIGATURE, lambda match: "".join(_LIGATURES[character] for character in match[0]))
    if _LOOK_ALIKE.search(odd):
        text.replace((Span(*sign.span()), _LOOK_ALIKES[sign[0]]) for sign in _LOOK_ALIKE.finditer(text.text))


def rejoin_hyphenated_words(text: MappedText) -> None:
    """Closes up each word that a line break parts at a hyphen. The hyphen stays unless the word is a known one."""
    text.substitute(_WRAPPED_AT_HYPHEN, lambda match: "" if _BROKEN_WORD.fullmatch(match[1] + match[2]) else "-")


def collapse_gaps(text: MappedText) -> None:
    """Turns each run of white space into one space, CELL, LINE or PARAGRAPH."""
    text.replace((Span(*gap.span()), _one_gap(gap[0])) for gap in _GAP.finditer(text.text))


def join_gaps(text: MappedText) -> None:
    """Collapses the gaps that an edit left next to each other. It is the quicker way once they were all collapsed."""
    runs = (Span(*run.span()) for run in _SPACES.finditer(flattened(text.text)))
    text.replace([(run, _one_gap(text.text[run.start : run.end])) for run in runs])


def flattened(layout: str) -> str:
    """Gives a text whose gaps are collapsed with a plain space for each of them."""
    return layout.replace(CELL, " ").replace(LINE, " ").replace(PARAGRAPH, " ")


def _one_gap(gap: str) -> str:
    if PARAGRAPH in gap or (gap.count(LINE) > 1 and "\f" not in gap):
        return PARAGRAPH
    if LINE in gap or "\f" in gap:
        return LINE
    return CELL if CELL in gap or len(gap) > 2 else " "
