"""Reads whether a notice replaces or withdraws another. A mere reference does neither."""

import re
from dataclasses import dataclass, field
from typing import Literal

import regex

from jse_notices.extract.found import EvidenceLog, Found
from jse_notices.extract.notice.header import Header
from jse_notices.model.record import Notice, serial_and_year
from jse_notices.model.text import Span
from jse_notices.values.dates import DATE, read_date
from jse_notices.values.notice_numbers import LEGACY_NUMBER, NOTICE_NUMBER, NUMBER_WITH_YEAR, canonical_number
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

Link = Literal["replaces", "withdraws"]

_ANCHOR = re.compile(r"otice|OTICE|/20")
_REFERENCE = pattern(
    rf"\bnotices?(?: (?:no|nr|number)s?\b\.?)?[ :#(]{{1,3}}(?!{DATE.pattern})(?P<number>{NOTICE_NUMBER})"
    rf"(?:(?:, | and | & )(?:(?:market )?notice )?(?P<number>{NUMBER_WITH_YEAR}|{LEGACY_NUMBER})\b)*"
    r"|(?<![\w/])(?P<number>\d{1,3}[A-Z]?/20\d\d)(?![\w/])"
)


@dataclass
class Links:
    """What a notice says of other notices. `found` are those that it ends, and `cited` all that it names."""

    found: list[tuple[Link, Found[str]]] = field(default_factory=list)
    cited: list[Found[str]] = field(default_factory=list)
    sentences: list[Span] = field(default_factory=list)
    """These are the sentences that state the links."""
    retracted: list[Span] = field(default_factory=list)
    """These words in them quote the earlier notice's mistake."""
    calls_itself_update: Span | None = None


def read_links(flat: str, header: Header, sentences: list[Span], gives_treatment: bool) -> Links:
    """Finds each notice that is named, and whether its sentence replaces or withdraws it."""
    links = Links()
    referred = links.cited
    references = _references(flat, Span(header.subject.start, header.body.end))
    for sentence in [header.subject, *sentences] if references else ():
        before = len(links.found)
        for reference in (match for match in references if sentence.start <= match.start() < sentence.end):
            numbers = _numbers(flat, reference.spans("number"), header.notice)
            referred += numbers
            if link := _link(flat, sentence, Span(*reference.span())):
                # "Disregard that notice", with a treatment to follow, replaces it.
                link = "replaces" if gives_treatment and Search("DISREGARD").first(flat, sentence) else link
                links.found += [(link, number) for number in numbers]
        if referred and len(links.found) == before and (link := _link_to_that_notice(flat, sentence)):
            links.found.append((link, referred[-1]))
        if len(links.found) > before:
            links.sentences.append(sentence)
            links.retracted += _quoted_mistake(flat, sentence)
    updates = [("SUBJECT_SAYS_UPDATE", header.subject), *(("BODY_SAYS_UPDATE", sentence) for sentence in sentences)]
    links.calls_itself_update = next(filter(None, (Search(rule).first(flat, span) for rule, span in updates)), None)
    return links


def _references(flat: str, within: Span) -> list[regex.Match[str]]:
    """Finds the notice numbers. The full pattern is slow, so it runs only near the word "notice" or a year."""
    found: list[regex.Match[str]] = []
    for anchor in _ANCHOR.finditer(flat, *within):
        start = max(anchor.start() - 4, found[-1].end() if found else within.start)
        if (
            match := _REFERENCE.search(flat, start, min(within.end, anchor.end() + 200))
        ) and match.start() < anchor.end():
            found.append(match)
    return found


def _numbers(flat: str, spans: list[tuple[int, int]], notice: Notice) -> list[Found[str]]:
    """Gives each printed number its year, and leaves out the notice's own."""
    numbers = []
    for start, end in spans:
        printed = flat[start:end]
        dated = DATE.search(flat, end, end + 45)
        day = read_date(dated, notice.date).day if dated and "dated" in flat[end : dated.start()].lower() else None
        year = day.year if day else notice.date.year if notice.date else None
        number = canonical_number(printed, year)
        own, other = serial_and_year(notice.number), serial_and_year(number)
        if not day and len(printed) <= 3 and own and other and other > own:
            number = canonical_number(printed, own[1] - 1)  # An earlier notice with a higher serial is last year's.
        if number and number != notice.number:
            numbers.append(Found(number, Span(start, end)))
    return numbers


def _link(flat: str, sentence: Span, reference: Span) -> Link | None:
    lead = flat[max(sentence.start, reference.start - 130) : reference.start]
    if Search("REPLACES_NEXT").fits(lead):
        return "replaces"
    if Search("WITHDRAWS_NEXT").fits(lead):
        return "replaces" if Search("IN_ITS_PLACE").first(flat, sentence) else "withdraws"
    link = None if Search("NOT_THE_SUBJECT").fits(lead) else _passive_link(flat[reference.end : sentence.end])
    return None if link == "withdraws" and Search("PART_OF_NOTICE").fits(lead) else link


def _passive_link(rest: str) -> Link | None:
    clause = rest.partition(";")[0]
    if Search("IS_REPLACED").fits(clause):
        return "replaces"
    return "withdraws" if Search("IS_WITHDRAWN").fits(clause) else None


def _link_to_that_notice(flat: str, sentence: Span) -> Link | None:
    """Reads a sentence such as "That notice is withdrawn", which refers back to the last number."""
    if Search("REPLACES_IT").first(flat, sentence):
        return "replaces"
    if Search("WITHDRAWS_IT").first(flat, sentence):
        return "withdraws"
    that = Search("NAMES_THAT_NOTICE").first(flat, sentence)
    return _passive_link(flat[that.end : sentence.end]) if that else None


def _quoted_mistake(flat: str, sentence: Span) -> list[Span]:
    """Finds the words that quote the earlier notice's mistake. In "which gave A instead of B", they are B's."""
    for quote in Search("QUOTES_MISTAKE").matches(flat, sentence)[-1:]:
        end = Search("ENDS_MISTAKE").first(flat, Span(quote.span.end, sentence.end))
        return [Span(quote.span.start, end.start if end else sentence.end)]
    return []


def record_links(links: Links, notice: Notice, evidence_log: EvidenceLog) -> None:
    """Writes the links into the notice's header fields, with their evidence."""
    replaced = {number.value: number for link, number in reversed(links.found) if link == "replaces"}
    withdrawn = {n.value: n for link, n in reversed(links.found) if link == "withdraws" and n.value not in replaced}
    notice.replaces = evidence_log.cite("notice.replaces", min(replaced.values(), key=lambda n: n.span, default=None))
    notice.withdraws = evidence_log.cite(
        "notice.withdraws", min(withdrawn.values(), key=lambda n: n.span, default=None)
    )
    notice.cites = list(dict.fromkeys(number.value for number in links.cited))
    for _, number in links.found:
        if number.value not in (notice.replaces, notice.withdraws, *notice.also_ends):
            evidence_log.cite(f"notice.also_ends[{len(notice.also_ends)}]", number)
            notice.also_ends.append(number.value)


def flag_unnamed_predecessor(links: Links, evidence_log: EvidenceLog, treats_event: bool) -> None:
    """Reports a notice that calls itself an update and does not say of what."""
    if links.calls_itself_update and not links.found:
        message = "This reads as an update ({}), yet no other notice is named as replaced. Find the one it changes."
        evidence_log.flag(
            "unnamed_predecessor", message, links.calls_itself_update, "error" if treats_event else "warning"
        )
