"""Finds where each notice in a text starts, past any e-mail lines above it."""

from typing import NamedTuple

import regex

from jse_notices.extract.found import pattern
from jse_notices.extract.notice.numbers import NOTICE_NUMBER
from jse_notices.model.text import Span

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


class Extent(NamedTuple):
    """One notice. `subject_label` is None where the header is broken."""

    span: Span
    subject_label: Span | None


def find_notices(flat: str) -> list[Extent]:
    """At least one extent, even where the text has no header at all."""
    starts: list[tuple[int, Span | None]] = []
    floor = 0
    for label in SUBJECT_LABEL.finditer(flat):
        start = _header_start(flat, max(floor, label.start() - HEADER_REACH), label.start(), strict=bool(starts))
        if start is not None:
            starts.append((start, Span(*label.span())))
        floor = label.end()
    if not starts:
        return [_broken_header(flat)]
    ends = [*(start for start, _ in starts[1:]), len(flat)]
    return [Extent(Span(start, end), label) for (start, label), end in zip(starts, ends, strict=True)]


def _header_start(flat: str, floor: int, subject: int, strict: bool) -> int | None:
    """`strict` asks for more, since a body may quote another notice's number and subject."""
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


def _last(label: regex.Pattern[str], flat: str, start: int, end: int) -> regex.Match[str] | None:
    matches = list(label.finditer(flat, start, end))
    return matches[-1] if matches else None


def _broken_header(flat: str) -> Extent:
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
    return Extent(Span(start, len(flat)), Span(*label.span()) if label else None)
