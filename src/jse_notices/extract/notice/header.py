"""Reads a notice's header: number, markets, date, subject and signatory."""

from dataclasses import dataclass
from datetime import date

import regex

from jse_notices.clean.characters import LINE, PARAGRAPH
from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.dates import DATE, read_date
from jse_notices.extract.found import Found, Notebook, pattern
from jse_notices.extract.notice.boundaries import (
    DATE_LABEL,
    HEADER_REACH,
    MAIL_LABEL,
    NUMBER_LABEL,
    RELATES_LABEL,
    TITLE,
    Extent,
)
from jse_notices.extract.notice.markets import MARKET_NAME, read_markets
from jse_notices.extract.notice.numbers import LEGACY_NUMBER, NUMBER_WITH_YEAR, canonical_number
from jse_notices.model.record import Notice, Signatory
from jse_notices.model.text import Span

_NAME_LABEL = pattern(r"\bname (?:and|&) surname\b ?:?|\b(?:name|from|signatory|contact person) ?:")
_DESIGNATION_LABEL = pattern(r"\bdesignation\b ?:?")
_AFTER_SUBJECT = pattern(
    rf"{_NAME_LABEL.pattern}|{_DESIGNATION_LABEL.pattern}|{RELATES_LABEL.pattern}|\bnumber ?:|"
    rf"(?:{DATE_LABEL.pattern})(?<=:)"
)
_BODY_OPENING = pattern(
    r"\b(?:dear\b|members'? (?:notice|attention|are)|please\b|(?-i:The|This|We|An?|In|With) (?-i:[a-zJ]))"
)
_SECOND_NUMBER = pattern(rf" ?(?:[/,&;(-]|and)? ?(?P<number>{NUMBER_WITH_YEAR}|{LEGACY_NUMBER})\b")
_LEGACY_PAIR = pattern(rf"(?P<number>{LEGACY_NUMBER})(?=/)")
_LOOSE_NUMBER = pattern(rf"(?<![\w/+]) ?(?P<number>{NUMBER_WITH_YEAR})(?![\w/])")
_SENTENCE = regex.compile(r"\b(?:has|have|will|is|are) [a-z]")
_EXCHANGE = pattern(r"\bJSE\b|johannesburg stock exchange|\bsafex\b|\byield-?x\b")
_UNLABELLED_SUBJECT = pattern(r"(?<=\d )(?:re: ?)?treatment\b")
_CAPITALS = regex.compile(r"(?:[^\sa-z]++(?: |$))++")
_VALUE_REACH = 400


@dataclass(frozen=True)
class Header:
    notice: Notice
    is_market_notice: bool
    subject: Span
    body: Span


def read_header(text: Cleaned, extent: Extent, notebook: Notebook) -> Header:
    flat, (start, end) = text.flat, extent.span
    subject = _subject(text, extent)
    name, designation, header_end = _signatory(text, Span(start, end), subject.span.end if subject else None)
    labelled = NUMBER_LABEL.match(flat, start) or RELATES_LABEL.match(flat, start) or TITLE.match(flat, start)
    zones = _zones(extent, subject, header_end) if labelled else []
    dated = _date(flat, zones, start)
    year = dated.value.year if dated else None
    numbers = [Found(canonical_number(n.value, year), n.span) for n in _numbers(flat, zones)]
    numbers.sort(key=lambda number: "/" not in (number.value or ""))
    relates = next(filter(None, (RELATES_LABEL.search(flat, *zone) for zone in zones)), None)
    markets_zone = next((Span(relates.end(), z.end) for z in zones if relates and z.end >= relates.end()), None)
    notice = Notice(
        number=notebook.cite("notice.number", numbers[0] if numbers and numbers[0].value else None),
        other_numbers=[
            n for i, found in enumerate(numbers[1:]) if (n := notebook.cite(f"notice.other_numbers[{i}]", found))
        ],
        date=notebook.cite("notice.date", dated),
        subject=notebook.cite("notice.subject", subject),
        markets=notebook.cite("notice.markets", read_markets(flat, markets_zone) if markets_zone else None),
    )
    if name or designation:
        notice.signatory = Signatory(
            name=notebook.cite("notice.signatory.name", name),
            designation=notebook.cite("notice.signatory.designation", designation),
        )
    names_markets = bool(markets_zone and MARKET_NAME.search(flat, *markets_zone))
    titled = bool(zones and (subject or (dated and numbers)) and _is_titled(flat, extent.span, bool(numbers)))
    is_market_notice = names_markets or titled
    body_start = (
        max([header_end, *(found.span.end for found in (subject, dated) if found)]) if is_market_notice else start
    )
    return Header(notice, is_market_notice, subject.span if subject else Span(start, start), Span(body_start, end))


def _is_titled(flat: str, extent: Span, numbered: bool) -> bool:
    top = Span(max(0, extent.start - 300), extent.start + 40)
    has_title = TITLE.search(flat, *top) or (numbered and "notice" in flat[top.start : top.end].casefold())
    return bool(has_title and _EXCHANGE.search(flat, top.start, extent.end))


def _zones(extent: Extent, subject: Found[str] | None, header_end: int) -> list[Span]:
    """The header without its subject, whose own dates and numbers are not the notice's."""
    start, end = extent.span
    if subject is None:
        return [Span(start, min(end, max(header_end, start) + _VALUE_REACH))]
    return [
        Span(start, (extent.subject_label or subject.span).start),
        Span(subject.span.end, min(end, max(header_end, subject.span.end + 40))),
    ]


def _numbers(flat: str, zones: list[Span]) -> list[Found[str]]:
    for zone in zones:
        label = NUMBER_LABEL.search(flat, *zone)
        if label is None:
            continue
        match = (
            label if label["number"] else _LEGACY_PAIR.match(flat, label.end() + 1) or _LOOSE_NUMBER.search(flat, *zone)
        )
        numbers: list[Found[str]] = []
        while match and len(numbers) < 4:
            numbers.append(Found(match["number"], Span(*match.span("number"))))
            match = _SECOND_NUMBER.match(flat, match.end())
        return numbers
    return []


def _date(flat: str, zones: list[Span], start: int) -> Found[date] | None:
    if not zones:
        return None
    places = [Span(label.end(), zone.end) for zone in zones if (label := DATE_LABEL.search(flat, *zone))]
    above = Span(max(0, start - 60), start)
    if not places and not MAIL_LABEL.search(flat, max(0, start - 400), start) and DATE_LABEL.search(flat, *above):
        places = [above]
    match = next(filter(None, (DATE.search(flat, *place) for place in places or zones[:1])), None)
    day = read_date(match[0]).day if match else None
    return Found(day, Span(*match.span())) if match and day else None


def _subject(text: Cleaned, extent: Extent) -> Found[str] | None:
    if extent.subject_label is None:
        heading = _UNLABELLED_SUBJECT.search(text.flat, extent.span.start, extent.span.start + _VALUE_REACH)
        if heading is None:
            return None
        end = _first_gap(text, heading.start(), min(extent.span.end, heading.start() + _VALUE_REACH), PARAGRAPH)
        opening = _BODY_OPENING.search(text.flat, heading.start(), end)
        return _value(text.flat, heading.start(), opening.start() if opening else end)
    start = extent.subject_label.end
    start += text.flat.startswith(" ", start)
    limit = min(extent.span.end, start + _VALUE_REACH)
    label = _AFTER_SUBJECT.search(text.flat, start, limit)
    if label and not _SENTENCE.search(text.flat, start, label.start()):
        return _value(text.flat, start, label.start())
    capitals = _CAPITALS.match(text.flat, start, limit)
    if capitals and len(capitals[0]) > 20 and not text.flat[start : limit + 200].isupper():
        # A subject in capitals runs on over line ends, up to the line where ordinary text starts.
        last_line_end = max(text.layout.rfind(gap, start, capitals.end()) for gap in (LINE, PARAGRAPH))
        limit = last_line_end if last_line_end > start else capitals.end()
        return _value(text.flat, start, _first_gap(text, start, limit, PARAGRAPH))
    return _value(text.flat, start, _line_value_end(text, start, limit))


def _signatory(
    text: Cleaned, extent: Span, subject_end: int | None
) -> tuple[Found[str] | None, Found[str] | None, int]:
    """The name, the designation, and where the header ends."""
    flat = text.flat
    limit = min(extent.end, extent.start + HEADER_REACH if subject_end is None else subject_end + 120)
    name_label = _NAME_LABEL.search(flat, extent.start, limit)
    if name_label:
        limit = min(extent.end, max(limit, name_label.end() + 100))
    role_label = _DESIGNATION_LABEL.search(flat, extent.start, limit)
    name = designation = None
    end = extent.start
    if name_label:
        before_role = role_label.start() if role_label and role_label.start() >= name_label.end() else None
        name = _value(flat, name_label.end(), before_role or _line_value_end(text, name_label.end() + 1, limit))
        end = name_label.end()
    if role_label:
        stop = _line_value_end(text, role_label.end() + 1, min(extent.end, role_label.end() + 120))
        designation = _value(flat, role_label.end(), stop)
        # Unless it has a line to itself, the designation's end is a guess, and the body must not lose words to it.
        has_own_line = text.layout[role_label.start() - 1] != " " and text.layout[stop : stop + 1] in (LINE, PARAGRAPH)
        end = stop if has_own_line else role_label.end()
    return name, designation, end


def _line_value_end(text: Cleaned, start: int, limit: int) -> int:
    """Where a value that no label follows ends: at its line's end, or at a last word or two wrapped below."""
    if opening := _BODY_OPENING.search(text.flat, start + 1, limit):
        limit = opening.start() - 1
    end = _first_gap(text, start, limit, LINE, PARAGRAPH)
    if end < limit and text.layout[end] == LINE and _BODY_OPENING.match(text.flat, limit + 1) and limit - end < 25:
        return limit
    return end


def _first_gap(text: Cleaned, start: int, limit: int, *gaps: str) -> int:
    return min([limit, *(at for gap in gaps if (at := text.layout.find(gap, start, limit)) >= 0)])


def _value(flat: str, start: int, end: int) -> Found[str] | None:
    raw = flat[start:end]
    value = raw.strip()
    start += len(raw) - len(raw.lstrip())
    return Found(value, Span(start, start + len(value))) if value else None
