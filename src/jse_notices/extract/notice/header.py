"""Reads a notice's header: number, markets, date, subject and signatory."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

import regex

from jse_notices.clean.characters import LINE, PARAGRAPH
from jse_notices.clean.cleaned import Cleaned
from jse_notices.clean.tables import UNREADABLE_BOX
from jse_notices.extract.found import EvidenceLog, Found
from jse_notices.extract.notice.boundaries import (
    DATE_LABEL,
    HEADER_REACH,
    MAIL_LABEL,
    NUMBER_LABEL,
    RELATES_LABEL,
    TITLE,
    Extent,
)
from jse_notices.extract.sentences import split_sentences
from jse_notices.model.record import Market, Notice, Signatory
from jse_notices.model.text import Span
from jse_notices.values.dates import DATE, read_date
from jse_notices.values.notice_numbers import LEGACY_NUMBER, NUMBER_WITH_YEAR, canonical_number
from jse_notices.values.patterns import pattern

_SECOND_NUMBER = pattern(rf" ?(?:[/,&;(-]|and)? ?(?P<number>{NUMBER_WITH_YEAR}|{LEGACY_NUMBER})\b")
_LEGACY_PAIR = pattern(rf"(?P<number>{LEGACY_NUMBER})(?=/)")
_LOOSE_NUMBER = pattern(rf"(?<![\w/+]) ?(?P<number>{NUMBER_WITH_YEAR})(?![\w/])")
_EXCHANGE = pattern(r"\bJSE\b|johannesburg stock exchange|\bsafex\b|\byield-?x\b")
_REACH_WITHOUT_SUBJECT = 400

_NAME_LABEL = pattern(
    r"\bname (?:and|&) surname\b ?:?|\b(?:(?<!(?:of|in|new|company|member|'s) )name|from|signatory) ?:"
)
_DESIGNATION_LABEL = pattern(r"\bdesignation\b ?:?")
_AFTER_SUBJECT = pattern(
    rf"{_NAME_LABEL.pattern}|{_DESIGNATION_LABEL.pattern}|{RELATES_LABEL.pattern}|\bnumber ?:|"
    rf"(?:{DATE_LABEL.pattern})(?<=:)"
)
_LABEL = pattern(rf"{_AFTER_SUBJECT.pattern}|\bsubject ?:")
_BODY_OPENING = pattern(
    r"\b(?:dear\b|members'? (?:notice|attention|are)|please\b|(?-i:The|This|We|An?|In|With) (?-i:[a-zJ]))"
)
_SENTENCE = regex.compile(r"\b(?:has|have|will|is|are) [a-z]")
_UNLABELLED_SUBJECT = pattern(r"(?<=\d )(?:re: ?)?treatment\b")
_CAPITALS = regex.compile(r"(?:[^\sa-z]++(?: |$))++")
_VALUE_REACH = 400

_BOXES: dict[str, tuple[str, tuple[Market, ...]]] = {
    "combined": (
        r"interest rates? (?:and|&) currenc(?:y|ies)(?: derivatives?)?",
        ("interest_rate_derivatives", "currency_derivatives"),
    ),
    "equity_derivatives": (r"equity derivatives?", ("equity_derivatives",)),
    "equity": (r"equit(?:y|ies)", ("equity",)),
    "commodity": (r"(?:commodity|agricultural) derivatives?", ("commodity_derivatives",)),
    "currency": (r"currency derivatives?", ("currency_derivatives",)),
    "interest_rate": (r"interest rates? derivatives?", ("interest_rate_derivatives",)),
    "bond_etp": (r"bonds? etp", ("bond_etp",)),
    "bond": (r"bonds?", ("bond",)),
}
MARKET_NAME = pattern(
    r"(?:" + "|".join(f"(?P<{name}>{wording})" for name, (wording, _) in _BOXES.items()) + r")\b(?: markets?)?"
)
# Wingdings boxes arrive as private-use characters, or as the Latin letters at the same codes.
_TICKED = regex.compile(r"[☒☑✓✔✗✘✅⊠■◼▣🗹🗷√\uf0fb-\uf0fe\uf078\uf050-\uf054þýüûÞÝÜÛ]|\b[xXRST]\b")
_EMPTY = regex.compile(r"[☐□◻▢❏❐❑❒\uf0a8\uf06f-\uf072\uf0a3¨£]|\[ ?\]|\b[oOq]\b")
_MARK_REACH = 5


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
    subject = _read_subject(text, extent)
    name, designation, header_end = _read_signatory(text, Span(start, end), subject.span.end if subject else None)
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
        markets=evidence_log.cite("notice.markets", _read_markets(flat, markets_zone) if markets_zone else None),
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


def _read_subject(text: Cleaned, extent: Extent) -> Found[str] | None:
    """Reads the subject, which ends at the next label or where the body starts."""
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


def _read_signatory(
    text: Cleaned, extent: Span, subject_end: int | None
) -> tuple[Found[str] | None, Found[str] | None, int]:
    """Gives the signatory's name and designation, and the offset at which the header ends."""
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
        # Unless each label starts a line, the designation's end is a guess, and the body must not lose words to it.
        is_laid_out = all(
            text.layout[label.start() - 1] != " " for label in _LABEL.finditer(flat, extent.start + 1, stop)
        )
        end = stop if is_laid_out and text.layout[stop : stop + 1] in (LINE, PARAGRAPH) else role_label.end()
    return name, designation, end


def _line_value_end(text: Cleaned, start: int, limit: int) -> int:
    """Finds the end of a value that no label follows: its line's end, or a last word or two wrapped below."""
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


def _read_markets(flat: str, within: Span) -> Found[list[Market]] | None:
    """Gives the ticked markets, or None where the ticks were lost. A box may stand before or after its market."""
    names = list(MARKET_NAME.finditer(flat, *within))
    if not names:
        return None
    starts = [within.start, *(name.end() for name in names)]
    ends = [*(name.start() for name in names), min(within.end, names[-1].end() + _MARK_REACH)]
    gaps = [flat[start:end] for start, end in zip(starts, ends, strict=True)]
    if any(UNREADABLE_BOX in gap for gap in gaps):
        return None
    marked = [bool(_TICKED.search(gap) or _EMPTY.search(gap)) for gap in gaps]
    if not any(marked):
        # The form lists four markets or more. A shorter list is the choice itself.
        chosen = names if len(names) <= 2 else []
    else:
        # Only the nearest box counts: another in the same gap belongs to a market that we do not know.
        after = marked[-1] and not marked[0]
        marks = [_EMPTY.split(gap)[0] for gap in gaps[1:]] if after else [_EMPTY.split(gap)[-1] for gap in gaps[:-1]]
        chosen = [name for name, mark in zip(names, marks, strict=True) if _TICKED.search(mark)]
        if all(_EMPTY.search(gap) for gap in (gaps[1:] if after else gaps[:-1])) and not chosen:
            return Found([], Span(names[0].start(), names[-1].end()))
    if not chosen:
        return None
    markets = [market for name in chosen for market in _BOXES[name.lastgroup or ""][1]]
    return Found(list(dict.fromkeys(markets)), Span(chosen[0].start(), chosen[-1].end()))
