"""Reports the unknown stretches, each with the wording under which a person may accept it."""

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.coverage.accounts import account_for
from jse_notices.extract.coverage.passages import Passage
from jse_notices.extract.coverage.slots import Slot, slots_by_text
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.terms import Term
from jse_notices.model.event import DIVIDEND_NAMES, Event
from jse_notices.model.findings import Finding
from jse_notices.model.text import Span
from jse_notices.model.wordings import ADVICE
from jse_notices.wording.fitting import Unknown

_OWN_TERMS = ("name", "code", "new_name", "new_code", "ldt", "ex_date", "close_out_date", "notice_date", "link")
_RUNNING = frozenset({"running"})
_REACH = 600


def own_terms(slots: list[Slot], terms: list[Term], events: list[Event]) -> list[Slot]:
    """The places of the event's own name, codes, dates and amounts."""
    amounts = {(d.amount, d.currency): str(DIVIDEND_NAMES[d.type]) for event in events for d in event.dividends}
    amounts |= {(event.price.amount, event.price.currency): "price" for event in events if event.price}
    amounts |= {(amount, None): name for (amount, _), name in amounts.items()}
    figures = [Slot(amounts[t.amount], t.span) for t in terms if t.kind in ("MONEY", "NUMBER") and t.amount in amounts]
    return sorted([slot for slot in slots if slot.value in _OWN_TERMS] + figures, key=lambda slot: slot.span)


def flag_unknown(unknown: list[Unknown], own: list[Slot], evidence_log: EvidenceLog) -> None:
    flat, earlier = evidence_log.flat, list(evidence_log.findings)
    for stretch in unknown:
        finding = _finding(flat, stretch, own, f"passages[{len(evidence_log.findings)}]")
        evidence_log.spans[finding.field or ""] = stretch.span
        evidence_log.findings.append(finding)
        # Whoever takes the sentence as harmless has answered what else it raised.
        for other in earlier:
            place = evidence_log.spans.get(other.field or "")
            if (
                place
                and place.overlaps(stretch.span)
                and other.code in ("unread_instruction", "unexplained_figure", "unclear_condition")
            ):
                other.wording = finding.wording


def flag_unknown_furniture(
    text: Cleaned, extent: Span, slots: list[Slot], facts: frozenset[str], evidence_log: EvidenceLog
) -> None:
    """What the cleaning took out as a page's head or foot is on the page all the same."""
    start, end = text.mapped.source_span(extent)
    lines = {
        line: span
        for line, span in reversed(text.set_aside)
        if start <= span.start and (span.start < end or extent.end == len(text.flat))
    }
    for line, span in lines.items():
        filled = slots_by_text(line, text.flat, slots)
        for stretch in account_for(line, [Passage(Span(0, len(line)), facts | _RUNNING)], filled).unknown:
            finding = _finding(line, stretch, own_terms(filled, [], []), f"passages[{len(evidence_log.findings)}]")
            if all(finding.wording != earlier.wording for earlier in evidence_log.findings):
                evidence_log.source_spans[finding.field or ""] = span
                evidence_log.findings.append(finding)


def _finding(text: str, stretch: Unknown, own: list[Slot], path: str) -> Finding:
    (start, end), odd = stretch
    wording, at = "", start
    for name, span in own:
        if at <= span.start and span.end <= end:
            wording, at = f"{wording}{text[at : span.start]}{{{name}}}", span.end
    lead, marked, rest = (
        text[start : odd.start][-_REACH:],
        text[odd.start : odd.end][:_REACH],
        text[odd.end : end][:_REACH],
    )
    quote = " ".join(f"{lead}⟦{marked}⟧{rest}".split())
    return Finding(
        code="unknown_wording",
        severity="error",
        message=f"The marked words fit no known form: “{quote}”.{ADVICE}",
        field=path,
        wording=" ".join(f"{wording}{text[at:end]}".split()),
    )
