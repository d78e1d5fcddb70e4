"""Finds where each notice in a text starts and ends, and the cover note that stands above it."""

from typing import NamedTuple

import regex

from jse_notices.clean.characters import LINE, PARAGRAPH
from jse_notices.clean.letterhead import is_letterhead_scrap
from jse_notices.model.text import Span
from jse_notices.values.notice_numbers import NOTICE_NUMBER
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

# A header's fields, and its title, lie within this many characters of each other.
HEADER_REACH = 900
NUMBER_LABEL = pattern(
    rf"\b(?:(?:notice (?:no\b\.?|nr\b\.?|number)|market notice|number|(?:no\.?|ref|reference)(?= ?:)) ?:? ?"
    rf"(?P<number>{NOTICE_NUMBER})|number ?:|notice no\b\.?)"
)
RELATES_LABEL = pattern(r"\brelates? to\b ?(?::|(?=.{0,12}(?:equity|commodity|currency|interest|bond|date)))")
DATE_LABEL = pattern(r"\bdate(?<!(?:ex|record|effective|payment|expiry)\W{1,3}date)\b ?:?")
SUBJECT_LABEL = pattern(r"subject(?: ?:|(?<=(?-i:S)ubject)\b(?! (?:to|of)\b))")
MAIL_LABEL = pattern(r"\b(?:from|sent|cc|(?<!relates? )to) ?:")
TITLE = pattern(r"\bmarket notice\b")
_OWN_NUMBER = pattern(rf"\bnumber ?: ?{NOTICE_NUMBER}")
# A title is in capitals, or has its line to itself, or runs straight into the header. A mere mention does not.
_TITLE_IN_LAYOUT = pattern(
    r"(?-i:\bMARKET\sNOTICE\b)|(?<![^\n\v\t])(?:jse\s)?market\snotice(?![^\n\v\t])|"
    r"(?<!(?:the|this|attached|following)\s)\bmarket\snotice\s(?=number|no\b|nr\b|relates|\d)"
)
_DATE_LINE = pattern(r"(?<![^\n\v])date ?:?\s[^\n\v]{6,30}[\n\v]$")
_LINE_END = regex.compile(r"[\n\v]")
_LONGEST_TITLE_PREFIX = 40
_CLOSING_LINES = Search("CLOSING_LINES")
_REST_OF_CLOSING = regex.compile(r"[^\n\v]*+(?:\n(?=\p{Ll})[^\n\v]*+)*+\s?")


class Extent(NamedTuple):
    """The place of one notice in a text."""

    span: Span
    """From its first header field to its last line."""
    subject_label: Span | None
    """None where the header is broken."""
    whole: Span
    """From its title to its last line."""
    cover: Span
    """The lines above its title that belong to no earlier notice. It is often empty."""


def find_notices(flat: str, layout: str) -> list[Extent]:
    """Divides the whole text among its notices and their cover notes. A text with no header is one extent."""
    headers: list[tuple[int, Span | None]] = []
    floor = 0
    for label in SUBJECT_LABEL.finditer(flat):
        start = _header_start(flat, max(floor, label.start() - HEADER_REACH), label.start(), strict=bool(headers))
        if start is not None:
            headers.append((start, Span(*label.span())))
        floor = label.end()
    headers = headers or [_broken_header(flat)]
    covers: list[Span] = []
    floor = 0
    for start, subject_label in headers:
        top = _top(flat, layout, max(floor, start - HEADER_REACH), start)
        covers.append(Span(closing_end(flat, layout, Span(floor, top)) if covers else 0, top))
        floor = subject_label.end if subject_label else start
    ends = [*(cover.start for cover in covers[1:]), len(flat)]
    return [
        Extent(Span(start, end), subject_label, Span(cover.end, end), cover)
        for (start, subject_label), cover, end in zip(headers, covers, ends, strict=True)
    ]


def _top(flat: str, layout: str, floor: int, header: int) -> int:
    """Finds where a notice starts: at its title, or else at its first header field."""
    title = _last(_TITLE_IN_LAYOUT, layout, floor, min(len(layout), header + len("market notice number")))
    if title is None or title.start() > header or MAIL_LABEL.search(flat, title.end(), max(header, title.end())):
        date_line = None if MAIL_LABEL.search(flat, floor, header) else _DATE_LINE.search(layout, floor, header)
        start = date_line.start() if date_line else header
    else:
        start = title.start()
    # A word before the title on its line, such as "DRAFT", is part of the title.
    line = max(layout.rfind(LINE, 0, start), layout.rfind(PARAGRAPH, 0, start)) + 1
    if SUBJECT_LABEL.search(flat, line, start):
        return header
    prefix = flat[line:start]
    is_title = line >= floor and len(prefix) < _LONGEST_TITLE_PREFIX and ". " not in prefix
    return line if is_title and not is_letterhead_scrap(prefix) else start


def closing_end(flat: str, layout: str, notice: Span) -> int:
    """Finds the end of a notice's last closing line. With no closing lines, the notice runs up to the next title."""
    line_starts = [notice.start, *(gap.end() for gap in _LINE_END.finditer(layout, *notice))]
    end = notice.end
    for start in reversed(line_starts):
        if not MAIL_LABEL.match(flat, start) and _CLOSING_LINES.first(flat, Span(start, end)):
            rest = _REST_OF_CLOSING.match(layout, start, notice.end)
            return rest.end() if rest else end
        end = start
    return notice.end


def _header_start(flat: str, floor: int, subject: int, strict: bool) -> int | None:
    """Finds the first field of the header that a subject label belongs to.

    `strict` asks for more of the fields, since a notice's body may quote another notice's number and subject.
    """
    number = _last(_OWN_NUMBER, flat, floor, subject) or _last(NUMBER_LABEL, flat, floor, subject)
    relates = _last(RELATES_LABEL, flat, floor, subject)
    labels = [label for label in (number, relates) if label]
    if not labels:
        return None
    start = min(label.start() for label in labels)
    if not relates and (
        MAIL_LABEL.search(flat, start, subject) or (strict and not DATE_LABEL.search(flat, start, subject))
    ):
        return None
    return start


def _last(label: regex.Pattern[str], text: str, start: int, end: int) -> regex.Match[str] | None:
    matches = list(label.finditer(text, start, end))
    return matches[-1] if matches else None


def _broken_header(flat: str) -> tuple[int, Span | None]:
    """Finds the start and the subject label of a header that lacks some of its fields."""
    relates = RELATES_LABEL.search(flat)
    if relates:
        number = _last(NUMBER_LABEL, flat, max(0, relates.start() - HEADER_REACH), relates.start())
        start = (number or relates).start()
    elif number := _OWN_NUMBER.search(flat, 0, 2 * HEADER_REACH):
        start = number.start()
    else:
        title = TITLE.search(flat, 0, HEADER_REACH)
        start = title.start() if title and DATE_LABEL.search(flat, title.end(), title.end() + 200) else 0
    label = SUBJECT_LABEL.search(flat, start, start + HEADER_REACH)
    return start, Span(*label.span()) if label else None
