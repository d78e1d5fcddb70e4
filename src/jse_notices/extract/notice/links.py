"""Reads whether a notice replaces or withdraws another. A mere reference does neither."""

from dataclasses import dataclass, field
from typing import Literal

from jse_notices.extract.cues import Cues
from jse_notices.extract.dates import DATE, read_date
from jse_notices.extract.found import DASH, Found, Notebook, pattern
from jse_notices.extract.notice.header import Header
from jse_notices.extract.notice.numbers import LEGACY_NUMBER, NOTICE_NUMBER, NUMBER_WITH_YEAR, canonical_number
from jse_notices.model.record import Notice, serial_and_year
from jse_notices.model.text import Span

Link = Literal["replaces", "withdraws"]

_REFERENCE = pattern(
    rf"\bnotices?(?: (?:no|nr|number)s?\b\.?)?[ :#(]{{1,3}}(?!{DATE.pattern})(?P<number>{NOTICE_NUMBER})"
    rf"(?:(?:, | and | & )(?:(?:market )?notice )?(?P<number>{NUMBER_WITH_YEAR}|{LEGACY_NUMBER})\b)*"
    r"|(?<![\w/])(?P<number>\d{1,3}[A-Z]?/20\d\d)(?![\w/])"
)
_REPLACE = (
    r"replac(?:es?|ing|ement)|super[sc]ed(?:es?|ing)|correct(?:s|ing|ion)|amend(?:s|ing|ments?)|updat(?:es?|ing)|"
    r"revis(?:es|ing|ion)|re-?issue[sd]?|erratum|in place|instead|takes the place|overrides"
)
_WITHDRAW = r"withdraw(?:s|ing|al)?|cancel(?:s|ling|lation)?|retract(?:s|ing|ion)?|rescinds?|revokes?|disregard|ignore"
_BETWEEN = (
    rf"(?:[ ,:(]|{DASH}|\b(?:of|to|on|for|the|our|its|in|full|entirety|jse|market|earlier|previous|previously|original|"
    r"issued|published|hereby|and|with|immediate|effect)\b){0,24}"
)
_VERB_BEFORE = pattern(rf"\b(?:(?P<replaces>{_REPLACE})|(?P<withdraws>{_WITHDRAW})){_BETWEEN}$")
# "corrects the ex-date given in Notice 12/2020"
_PART_CORRECTED = pattern(
    r"\b(?:corrects|amends|updates|revises|replaces|correction to|amendment to) .{0,70}\b(?:in|of) (?:the |jse |"
    r"market ){0,3}$"
)
_TREATMENT_WITHDRAWN = pattern(
    rf"\b(?:{_WITHDRAW}) (?:of )?the (?:treatment|adjustments?) (?:\w+ ){{0,3}}in (?:jse |market ){{0,2}}$"
)
_DISREGARD = pattern(r"\b(?:disregard|ignore)")
_VERB_AFTER = pattern(
    r"(?:.{0,160}?\b(?:is|are|been|be|stands)(?: (?:hereby|now|therefore|accordingly|herewith)){0,2} |[ :–-]{1,3})"
    r"(?:(?P<withdraws>withdrawn|cancell?ed|retracted|rescinded|revoked|disregarded|ignored)|"
    r"(?P<replaces>replaced|super[sc]eded|corrected|amended|updated|revised))\b(?P<and_replaced> and (?:is )?replaced)?"
)
# What stands between a number and its verb must not bring a subject of its own.
_OTHER_SUBJECT = pattern(r"[;]|\b(?:positions|contracts|orders|trades|strikes|margins?|fees?|rates?|will|not|never)\b")
_LAPSES = pattern(r"[^;]{0,60}? (?:(?:is |will )?no longer (?:appl|valid|in force|stands?)|falls? away|is void)")
_PART_OF_NOTICE = pattern(r"\b(?:circular|attachment|annexure|appendix|schedule|form|link|document)\b")
_THAT_NOTICE = pattern(r"\b(?:that|the (?:said|above|earlier|previous|original)) (?:market )?notice\b")
_THIS_VERB_IT = pattern(rf"\b(?:(?P<replaces>{_REPLACE})|(?P<withdraws>{_WITHDRAW})) (?:it\b|{_THAT_NOTICE.pattern})")
_RETRACTED = pattern(
    r"\b(?:(?:incorrectly|wrongly|erroneously|mistakenly|previously) (?:gave|stated|showed|listed|given|shown|quoted)|"
    r"(?:which|that) (?:gave|stated|showed|quoted)|instead of|rather than|and not)\b"
    r"(?:(?! (?:instead of|rather than|but|should|and not|whereas)\b)[^;]){1,200}+(?!.*\b(?:instead of|rather than))"
)
_IN_ITS_PLACE = pattern(r"replac|\binstead\b|\bin its place\b|\b(?:use|see|refer to) this\b")
_NEGATED = pattern(r"\b(?:not|neither|nor|never|no)\b(?: \w+){0,3} $")
_SUBJECT_SAYS_UPDATE = pattern(
    r"\b(?:updated?|revised|revision|amended|amendment|corrected|correction|replacement|erratum|re-?issued?|"
    r"withdrawal|withdrawn|cancell(?:ed|ation)|retraction)\b"
)
_BODY_SAYS_UPDATE = pattern(
    r"\b(?:ex.?date|dividend|adjustment|corporate action)\b.{0,90}\b(?:has been|is) (?:postponed|cancell?ed)|"
    rf"\bthis (?:market )?notice (?:hereby )?(?:{_REPLACE}|{_WITHDRAW}) (?:\w+ ){{0,4}}(?:notice|one|version)\b|"
    r"\bthis is an? (?:updated?|revised|amended|correction|corrected|replacement)|"
    r"\b(?<!\ban? (?:further )?)(?:updated|revised|amended|corrected) (?:market )?notice\b|"
    rf"\b(?:{_REPLACE}|{_WITHDRAW}) (?:to )?(?:the|our|all|any) (?:earlier|previous|original) (?:market )?notice"
)


@dataclass
class Links:
    found: list[tuple[Link, Found[str]]] = field(default_factory=list)
    sentences: list[Span] = field(default_factory=list)
    """The sentences that state the links."""
    retracted: list[Span] = field(default_factory=list)
    """The words in them that quote the earlier notice's mistake."""
    calls_itself_update: Span | None = None


def read_links(flat: str, header: Header, sentences: list[Span], gives_treatment: bool) -> Links:
    links = Links()
    referred: list[Found[str]] = []
    cued = Cues(flat, sentences).sentences_with("notice|/20| it|this is|postponed|cancel")
    for sentence in [header.subject, *cued]:
        before = len(links.found)
        for reference in _REFERENCE.finditer(flat, *sentence):
            numbers = _numbers(flat, reference.spans("number"), header.notice)
            referred += numbers
            if link := _link(flat, sentence, Span(*reference.span())):
                # "Disregard that notice", with a treatment to follow, replaces it.
                link = "replaces" if gives_treatment and _DISREGARD.search(flat, *sentence) else link
                links.found += [(link, number) for number in numbers]
        if referred and len(links.found) == before and (link := _link_to_that_notice(flat, sentence)):
            links.found.append((link, referred[-1]))
        if len(links.found) > before:
            links.sentences.append(sentence)
            links.retracted += [Span(*quote.span()) for quote in _RETRACTED.finditer(flat, *sentence)]
    update = _SUBJECT_SAYS_UPDATE.search(flat, *header.subject) or next(
        filter(None, (_BODY_SAYS_UPDATE.search(flat, *sentence) for sentence in cued)), None
    )
    links.calls_itself_update = Span(*update.span()) if update else None
    return links


def _numbers(flat: str, spans: list[tuple[int, int]], notice: Notice) -> list[Found[str]]:
    numbers = []
    for start, end in spans:
        printed = flat[start:end]
        dated = DATE.search(flat, end, end + 45)
        day = read_date(dated[0], notice.date).day if dated and "dated" in flat[end : dated.start()].lower() else None
        year = day.year if day else notice.date.year if notice.date else None
        number = canonical_number(printed, year)
        own, other = serial_and_year(notice.number), serial_and_year(number)
        if not day and len(printed) <= 3 and own and other and other > own:
            number = canonical_number(printed, own[1] - 1)  # An earlier notice with a higher serial is last year's.
        if number and number != notice.number:
            numbers.append(Found(number, Span(start, end)))
    return numbers


def _link(flat: str, sentence: Span, reference: Span) -> Link | None:
    lead_start = max(sentence.start, reference.start - 130)
    lead = flat[lead_start : reference.start]
    if verb := _VERB_BEFORE.search(lead):
        if _NEGATED.search(lead[: verb.start()]):
            return None
        replaced_too = _IN_ITS_PLACE.search(flat, *sentence)
        return "replaces" if verb["replaces"] or replaced_too else "withdraws"
    if _PART_CORRECTED.search(lead):
        return "replaces"
    if _TREATMENT_WITHDRAWN.search(lead):
        return "withdraws"
    if _PART_OF_NOTICE.search(lead):
        return None
    return _passive_link(flat, reference.end, sentence.end)


def _passive_link(flat: str, start: int, end: int) -> Link | None:
    if _LAPSES.match(flat, start, end):
        return "withdraws"
    verb = _VERB_AFTER.match(flat, start, end)
    if verb is None or _OTHER_SUBJECT.search(flat, start, verb.end()):
        return None
    return "withdraws" if verb["withdraws"] and not verb["and_replaced"] else "replaces"


def _link_to_that_notice(flat: str, sentence: Span) -> Link | None:
    if verb := _THIS_VERB_IT.search(flat, *sentence):
        return "replaces" if verb["replaces"] else "withdraws"
    that = _THAT_NOTICE.search(flat, *sentence)
    return _passive_link(flat, that.end(), sentence.end) if that else None


def record_links(links: Links, notice: Notice, notebook: Notebook, treats_event: bool) -> None:
    replaced = {number.value: number for link, number in reversed(links.found) if link == "replaces"}
    withdrawn = {n.value: n for link, n in reversed(links.found) if link == "withdraws" and n.value not in replaced}
    notice.replaces = notebook.cite("notice.replaces", min(replaced.values(), key=lambda n: n.span, default=None))
    notice.withdraws = notebook.cite("notice.withdraws", min(withdrawn.values(), key=lambda n: n.span, default=None))
    for _, number in links.found:
        if number.value not in (notice.replaces, notice.withdraws, *notice.also_ends):
            notebook.cite(f"notice.also_ends[{len(notice.also_ends)}]", number)
            notice.also_ends.append(number.value)
    if links.calls_itself_update and not links.found:
        message = "This reads as an update ({}), yet no other notice is named as replaced. Find the one it changes."
        notebook.flag("unnamed_predecessor", message, links.calls_itself_update, "error" if treats_event else "warning")
