"""Finds the sender's own ending below a notice that was pasted into a message: a sign-off, a signature, small print."""

import regex

from jse_notices.cover import forms
from jse_notices.cover.small_print import opens_footer
from jse_notices.cover.unknown_sentences import unknown_sentences
from jse_notices.extract.notice.boundaries import RELATES_LABEL
from jse_notices.wording.search import Search

_LINE = regex.compile(r"[^\s>][^\r\n]*+")
# No footer is longer than this, and each possible start of one costs a reading of the rest.
_MOST_CHARACTERS = 20_000
_MOST_TRIES = 10
_CLOSING_REACH = 600
_NOTICE_HEADER = regex.compile(r"^\W*(?:(?:JSE )?market notice\W*$|(?:number|notice no)\W*\d+ ?/)", regex.I | regex.M)


def footer_start(text: str, is_message: bool = True) -> int:
    """Return the offset at which the footer starts, or the text's length if it has none.

    In a file that is no message, a sign-off may be the notice's own, and the forms must then judge what is under it.
    So there a footer has to follow the notice's closing lines, and to have a sender's small print in it.
    """
    lines = _LINE.finditer(text, text.rfind("\n", 0, max(0, len(text) - _MOST_CHARACTERS)) + 1)
    for start in [line.start() for line in lines if _may_start_footer(line[0].strip())][-_MOST_TRIES:]:
        above = " ".join(text[max(0, start - _CLOSING_REACH) : start].split())
        is_senders = is_message or (
            Search("CLOSING_LINES").fits(above) and any(map(_opens_small_print, _LINE.findall(text, start)))
        )
        if is_senders and not _may_hold_notice(text[start:]):
            return start
    return len(text)


def _may_hold_notice(ending: str) -> bool:
    if RELATES_LABEL.search(ending) or _NOTICE_HEADER.search(ending):
        return True
    return any(forms.NOTICE_TERM.search(sentence.text) for sentence in unknown_sentences(ending, []))


def _may_start_footer(line: str) -> bool:
    return bool(forms.SIGN_OFF.match(line)) or _opens_small_print(line)


def _opens_small_print(line: str) -> bool:
    return bool(forms.DEVICE_LINE.match(line) or opens_footer(line))
