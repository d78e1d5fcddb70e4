"""Removes footnote marks, which would read as digits of a figure, and the routine footnotes that they point to."""

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span

_RAISED, _PLAIN = "⁰¹²³⁴⁵⁶⁷⁸⁹", "0123456789"
_RAISE, _LOWER = str.maketrans(_PLAIN, _RAISED), str.maketrans(_RAISED, _PLAIN, "⁽⁾")
_SIGNS = f"{_RAISED}†‡"
_MARK = regex.compile(rf"⁽?[{_SIGNS}]+⁾?")
# A PDF often prints the footnote's own mark as a plain digit.
_FOOTNOTE_OPENING = regex.compile(
    rf"(?<![^\n\f])[ \t]*+(?:(?P<mark>{_MARK.pattern})\s*\S|\(?(?P<mark>\d\d?)\)?[ \t]*\p{{Lu}}\p{{Ll}}*\b)"
)
_ROUTINE_FOOTNOTE = regex.compile(
    r"\n[ \t]*[¹²³1-9a-c*†] ?(?:(?:Gross|Before|Subject to) [\w ]{0,30}tax(?: of \d\d ?%)?|"
    r"(?:As announced|Source)[\w :]{0,30}SENS)\.?(?=(?:\n++[^\n\f]*+){0,4}\f)"
)


def raised(digits: str) -> str:
    """Spells the digits that markup raises as the raised characters, so that all footnote marks look alike."""
    return digits.translate(_RAISE)


def strip_footnotes(text: MappedText) -> None:
    """Takes out a footnote on tax or on a source. Any other footnote may matter, so it stays for the rules to judge.

    A mark that has no footnote is recorded as such. Either the footnote was lost, or the mark is a power.
    """
    has_marks = any(sign in text.text for sign in _SIGNS)
    if has_marks:
        footnotes = {opening["mark"].translate(_LOWER) for opening in _FOOTNOTE_OPENING.finditer(text.text)}
        lost = [mark for mark in _MARK.finditer(text.text) if mark[0].translate(_LOWER) not in footnotes]
        text.remove([Span(*mark.span()) for mark in lost], "lost_footnote")
    if PAGE_BREAK in text.text:
        text.substitute(_ROUTINE_FOOTNOTE, "", "stationery")
    if has_marks:
        text.substitute(_MARK, "", "markup")
