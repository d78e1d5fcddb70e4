"""Finds where each notice in a text starts, past any e-mail lines above it."""

from typing import NamedTuple

import regex

from jse_notices.model.text import Span
from jse_notices.values.notice_numbers import NOTICE_NUMBER
from jse_notices.values.patterns import pattern

HEADER_REACH = 900
_TITLE_REACH = 120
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
    whole: Span
    """From its title to its last line."""
    preambles: list[Span]
    """What stands above the file's first title, wherever it stands."""


def find_notices(flat: str, layout: str) -> list[Extent]:
    """At least one extent, even where the text has no header at all."""
    starts: list[tuple[int, Span | None]] = []
    floor = 0
    for label in SUBJECT_LABEL.finditer(flat):
        start = _header_start(flat, max(floor, label.start() - HEADER_REACH), label.start(), strict=bool(starts))
        if start is not None:
            starts.append((start, Span(*label.span())))
        floor = label.end()
    starts = starts or [_broken_header(flat)]
    ends = [*(start for start, _ in starts[1:]), len(flat)]
    tops = [*(_top(flat, layout, start, index == 0) for index, (start, _) in enumerate(starts)), len(flat)]
    above = flat[: tops[0]].strip()
    preambles = [Span(*match.span()) for match in regex.finditer(regex.escape(above), flat)] if above else []
    return [
        Extent(Span(start, ends[index]), label, Span(tops[index], tops[index + 1]), preambles)
        for index, (start, label) in enumerate(starts)
    ]


def _top(flat: str, layout: str, header: int, is_first: bool) -> int:
    """Where the title's own sentence starts, as "DRAFT" may. Below an e-mail or another notice, its own line."""
    floor = max(flat.rfind(". ", 0, header) + 2, header - HEADER_REACH) if ". " in flat[:header] else 0
    if is_first and not MAIL_LABEL.search(flat, 0, header):
        return floor
    title = _last(TITLE, flat, max(floor, header - _TITLE_REACH), header + len("market notice"))
    start = title.start() if title and not MAIL_LABEL.search(flat, title.end(), header) else header
    line = max(layout.rfind("\n", 0, start), layout.rfind("\v", 0, start)) + 1
    return max(line, floor) if start - line < 40 and not SUBJECT_LABEL.search(flat, line, start) else start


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


def _broken_header(flat: str) -> tuple[int, Span | None]:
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
