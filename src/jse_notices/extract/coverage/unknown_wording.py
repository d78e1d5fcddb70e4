"""Reports the stretches that no form fits, each with the wording under which a person may accept it."""

import re

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.coverage.slots import Slot
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.boundaries import closing_end
from jse_notices.extract.notice.header import Header
from jse_notices.extract.terms import Term
from jse_notices.model.event import DIVIDEND_NAMES, WEEKDAYS, Event
from jse_notices.model.findings import Finding
from jse_notices.model.text import Span
from jse_notices.values.dates import MONTH_NAMES
from jse_notices.wording.notation import all_words

# The values of `Finding.wording_group`.
PAGE_FOOTER, SIGNATURE = "page footer", "signature"

_OWN_TERMS = (
    *("name", "code", "new_name", "new_code"),
    *("ldt", "ex_date", "close_out_date", "notice_date", "notice", "link"),
)
# Whoever accepts a sentence as harmless has also answered these findings about it.
_ANSWERED_BY_ACCEPTING = ("unread_instruction", "unexplained_figure", "unclear_condition")
_WORD = re.compile(r"(?<![\w{/@.])[^\W\d_]{4,}(?![\w@/])")
# No form needs these words, but none of them says anything new.
_EVERYDAY_WORDS = frozenset(
    {*MONTH_NAMES, *map(str.lower, WEEKDAYS), "cents", "http", "https", "about", "here", "some", "such", "than"}
    | {"them", "they", "very", "were", "what", "when", "whom", "whose", "would", "your"}
)
_WORD_OR_PAGE_BREAK = re.compile(r"[\w\f]")
_LONGEST_QUOTE = 600
_MOST_NEW_WORDS = 8


def own_terms(slots: list[Slot], terms: list[Term], events: list[Event]) -> list[Slot]:
    """Gives the places that become slots in an accepted sentence: notice numbers, and the event's own terms."""
    amounts = {(d.amount, d.currency): str(DIVIDEND_NAMES[d.type]) for event in events for d in event.dividends}
    amounts |= {(event.price.amount, event.price.currency): "price" for event in events if event.price}
    amounts |= {(amount, None): name for (amount, _), name in amounts.items()}
    figures = [Slot(amounts[t.amount], t.span) for t in terms if t.kind in ("MONEY", "NUMBER") and t.amount in amounts]
    return sorted([slot for slot in slots if slot.value in _OWN_TERMS] + figures, key=lambda slot: slot.span)


def flag_unknown(unknown: list[Span], own: list[Slot], evidence_log: EvidenceLog) -> None:
    """Reports each unknown stretch of the notice's own text."""
    earlier = [finding for finding in evidence_log.findings if finding.code in _ANSWERED_BY_ACCEPTING]
    for stretch in unknown:
        finding = unknown_wording(evidence_log.flat, stretch, own, "The notice has")
        finding.field = evidence_log.next_passage()
        evidence_log.spans[finding.field] = stretch
        evidence_log.findings.append(finding)
        for other in earlier:
            if (place := evidence_log.spans.get(other.field or "")) and place.overlaps(stretch):
                other.wording = finding.wording


def unknown_wording(text: str, stretch: Span, own: list[Slot], place: str) -> Finding:
    """Makes the finding for one stretch. `place` opens its message, as in "The notice has"."""
    wording, at = "", stretch.start
    for name, span in own:
        if at <= span.start and span.end <= stretch.end:
            wording, at = f"{wording}{text[at : span.start]}{{{name}}}", span.end
    wording = " ".join(f"{wording}{text[at : stretch.end]}".split())
    words = dict.fromkeys(_WORD.findall(wording))
    new_words = [word for word in words if word.lower() not in all_words() and word.lower() not in _EVERYDAY_WORDS]
    quote = " ".join(text[stretch.start : stretch.end].split())[:_LONGEST_QUOTE]
    message = f"{place} wording that is not known: “{quote}”."
    if 0 < len(new_words) <= _MOST_NEW_WORDS:
        message += f" New {'words' if new_words[1:] else 'word'}: {', '.join(new_words)}."
    return Finding(code="unknown_wording", severity="error", message=message, wording=wording, new_words=new_words)


def group_wordings(text: Cleaned, header: Header, evidence_log: EvidenceLog) -> None:
    """Groups the unknown lines of a signature, and those of a footer that was not taken out as stationery."""
    unknown = [
        (evidence_log.spans[finding.field], finding)
        for finding in evidence_log.findings
        if finding.code == "unknown_wording" and finding.field and finding.field in evidence_log.spans
    ]
    if not unknown:
        return
    signature = closing_end(text.flat, text.layout, header.body)
    footer = [removal.in_source for removal in text.removals("letterhead", "stationery")]
    # A footer's lines touch each other, so it grows downwards and then upwards from the lines that are known.
    for span, finding in [*unknown, *reversed(unknown)]:
        in_source = text.mapped.source_span(span)
        if span.start >= signature:
            finding.wording_group = SIGNATURE
        elif span.start >= header.body.start and any(_touch(text.source.text, in_source, line) for line in footer):
            finding.wording_group = PAGE_FOOTER
            footer.append(in_source)


def _touch(source: str, one: Span, other: Span) -> bool:
    """Tells whether two spans are on the same or on neighbouring lines, with no words between them."""
    start, end = min(one.end, other.end), max(one.start, other.start)
    return not _WORD_OR_PAGE_BREAK.search(source, start, end) and source.count("\n", start, end) <= 1
