"""Reads a notice's header: number, markets, date, subject and signatory."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.found import EvidenceLog, Found
from jse_notices.extract.notice.boundaries import (
    DATE_LABEL,
    MAIL_LABEL,
    NUMBER_LABEL,
    RELATES_LABEL,
    TITLE,
    Extent,
)
from jse_notices.extract.notice.header_text import read_signatory, read_subject
from jse_notices.extract.notice.markets import MARKET_NAME, read_markets
from jse_notices.extract.sentences import split_sentences
from jse_notices.model.record import Notice, Signatory
from jse_notices.model.text import Span
from jse_notices.values.dates import DATE, read_date
from jse_notices.values.notice_numbers import LEGACY_NUMBER, NUMBER_WITH_YEAR, canonical_number
from jse_notices.values.patterns import pattern

_SECOND_NUMBER = pattern(rf" ?(?:[/,&;(-]|and)? ?(?P<number>{NUMBER_WITH_YEAR}|{LEGACY_NUMBER})\b")
_LEGACY_PAIR = pattern(rf"(?P<number>{LEGACY_NUMBER})(?=/)")
_LOOSE_NUMBER = pattern(rf"(?<![\w/+]) ?(?P<number>{NUMBER_WITH_YEAR})(?![\w/])")
_EXCHANGE = pattern(r"\bJSE\b|johannesburg stock exchange|\bsafex\b|\byield-?x\b")
_REACH_WITHOUT_SUBJECT = 400


@dataclass(frozen=True)
class Header:
    """What a notice's header says, and where the notice's other parts lie in the cleaned text."""

    notice: Notice
    is_market_notice: bool
    subject: Span
    body: Span
    whole: Span
    """The notice, from its title to its last line."""
    cover: Span
    """The lines above its title."""
    flat: str

    @cached_property
    def sentences(self) -> list[Span]:
        """The sentences of the body."""
        return split_sentences(self.flat, self.body)


def read_header(text: Cleaned, extent: Extent, evidence_log: EvidenceLog) -> Header:
    """Reads the header's fields, and works out whether this is a market notice and where its body starts."""
    flat, (start, end) = text.flat, extent.span
    subject = read_subject(text, extent)
    name, designation, header_end = read_signatory(text, Span(start, end), subject.span.end if subject else None)
    labelled = NUMBER_LABEL.match(flat, start) or RELATES_LABEL.match(flat, start) or TITLE.match(flat, start)
    zones = _zones(extent, subject, header_end) if labelled else []
    dated = _date(flat, zones, start)
    year = dated.value.year if dated else None
    numbers = [Found(canonical_number(n.value, year), n.span) for n in _numbers(flat, zones)]
    numbers.sort(key=lambda number: "/" not in (number.value or ""))
    relates = next(filter(None, (RELATES_LABEL.search(flat, *zone) for zone in zones)), None)
    markets_zone = next((Span(relates.end(), z.end) for z in zones if relates and z.end >= relates.end()), None)
    notice = Notice(
        number=evidence_log.cite("notice.number", numbers[0] if numbers and numbers[0].value else None),
        other_numbers=[
            n for i, found in enumerate(numbers[1:]) if (n := evidence_log.cite(f"notice.other_numbers[{i}]", found))
        ],
        date=evidence_log.cite("notice.date", dated),
        subject=evidence_log.cite("notice.subject", subject),
        markets=evidence_log.cite("notice.markets", read_markets(flat, markets_zone) if markets_zone else None),
    )
    if name or designation:
        notice.signatory = Signatory(
            name=evidence_log.cite("notice.signatory.name", name),
            designation=evidence_log.cite("notice.signatory.designation", designation),
        )
    names_markets = bool(markets_zone and MARKET_NAME.search(flat, *markets_zone))
    titled = bool(zones and (subject or (dated and numbers)) and _is_titled(flat, extent.span, bool(numbers)))
    is_market_notice = names_markets or titled
    body_start = (
        max([header_end, *(found.span.end for found in (subject, dated) if found)]) if is_market_notice else start
    )
    body = Span(body_start, max(body_start, extent.whole.end))
    subject_span = subject.span if subject else Span(start, start)
    return Header(notice, is_market_notice, subject_span, body, extent.whole, extent.cover, flat)


def _is_titled(flat: str, extent: Span, numbered: bool) -> bool:
    """Tells whether the text calls itself a notice near its top, and names the exchange."""
    top = Span(max(0, extent.start - 300), extent.start + 40)
    has_title = TITLE.search(flat, *top) or (numbered and "notice" in flat[top.start : top.end].casefold())
    return bool(has_title and _EXCHANGE.search(flat, top.start, extent.end))


def _zones(extent: Extent, subject: Found[str] | None, header_end: int) -> list[Span]:
    """Gives the header without its subject, whose own dates and numbers are not the notice's."""
    start, end = extent.span
    if subject is None:
        return [Span(start, min(end, max(header_end, start) + _REACH_WITHOUT_SUBJECT))]
    return [
        Span(start, (extent.subject_label or subject.span).start),
        Span(subject.span.end, min(end, max(header_end, subject.span.end + 40))),
    ]


def _numbers(flat: str, zones: list[Span]) -> list[Found[str]]:
    """Finds the notice's numbers as printed. Older notices have one for each market."""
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
    """Finds the notice's date: after its label, or else the first date in the header."""
    if not zones:
        return None
    places = [Span(label.end(), zone.end) for zone in zones if (label := DATE_LABEL.search(flat, *zone))]
    above = Span(max(0, start - 60), start)
    if not places and not MAIL_LABEL.search(flat, max(0, start - 400), start) and DATE_LABEL.search(flat, *above):
        places = [above]
    match = next(filter(None, (DATE.search(flat, *place) for place in places or zones[:1])), None)
    day = read_date(match).day if match else None
    return Found(day, Span(*match.span())) if match and day else None
