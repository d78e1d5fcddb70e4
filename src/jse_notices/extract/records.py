"""Turns cleaned text into a record for each notice in it, ready for the checks."""

from typing import NamedTuple

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.coverage.removed_text import flag_struck_text
from jse_notices.extract.coverage.unknown_wording import group_wordings
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.boundaries import HEADER_REACH, Extent, find_notices
from jse_notices.extract.notice.header import read_header
from jse_notices.extract.notice.links import flag_unnamed_predecessor, read_links, record_links
from jse_notices.extract.notice.triage import may_follow_up, treats_corporate_action, treats_without_header
from jse_notices.extract.notice.truncation import flag_cut_header
from jse_notices.extract.parts import cover_notes
from jse_notices.extract.reading import BodyReader
from jse_notices.extract.repairs import Attempt, name_repairs, read_with_repairs
from jse_notices.extract.sentences import operative_sentences
from jse_notices.model.findings import error, warning
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

_SECOND_HEADER = pattern(r"\b(?:name and surname|relates to) ?:")


class Extraction(NamedTuple):
    """The records of a text, and the places in the source of the cover notes that still have to be judged."""

    records: list[Record]
    cover: list[Span]


def extract_records(text: Cleaned, source: Source) -> Extraction:
    """Reads each notice in the text, repairing conversion noise where it has to."""
    text, extents, records, *_ = read_with_repairs(text, lambda spelling: _read_all(spelling, source))
    if len(records) > 1:
        for record in records:
            message = f"The file holds {len(records)} notices, and this is number {record.source.part}."
            record.findings.append(warning("several_notices", message))
    has_notice = any(record.status != "not_a_notice" for record in records)
    return Extraction(records, cover_notes(text, extents) if has_notice else [])


def _read_all(text: Cleaned, source: Source) -> Attempt:
    attempt = Attempt(text, find_notices(text.flat, text.layout), [], [], [])
    for part, extent in enumerate(attempt.extents, 1):
        evidence_log = EvidenceLog(text.flat)
        record = _extract(text, extent, source.model_copy(update={"part": part}), evidence_log)
        attempt.records.append(record)
        if record.status == "not_a_notice":
            continue
        record.findings = evidence_log.findings
        places = {path: text.mapped.source_span(span) for path, span in evidence_log.spans.items()}
        record.evidence = {path: text.evidence(span) for path, span in (places | evidence_log.source_spans).items()}
        attempt.unread.extend(_unread(record, extent, evidence_log))
        if record.events:
            attempt.name_repairs.extend(name_repairs(text.flat, evidence_log.spans))
    return attempt


def _unread(record: Record, extent: Extent, evidence_log: EvidenceLog) -> list[Span]:
    """Gives the stretches in which a repair might help."""
    places = (evidence_log.spans.get(finding.field or "") for finding in record.findings if finding.severity == "error")
    unread = {*evidence_log.unknown, *filter(None, places)}
    # "SNTCSH" reads as a code of another share, which only the checks would report.
    unread |= {
        evidence_log.spans[f"events[{e}].contracts[{c}]"]
        for e, event in enumerate(record.events)
        for c, contract in enumerate(event.contracts)
        if contract.settlement is None
    }
    if not (record.notice.number and record.notice.date and record.notice.subject):
        unread.add(Span(extent.cover.start, min(extent.whole.end, extent.span.start + HEADER_REACH)))
    return sorted(unread)


def _extract(text: Cleaned, extent: Extent, source: Source, evidence_log: EvidenceLog) -> Record:
    flat = text.flat
    header = read_header(text, extent, evidence_log)
    if not (header.is_market_notice or treats_without_header(flat, header)):
        message = "The text has no JSE market notice header and treats no derivatives. Check that it is the right file."
        return Record(status="not_a_notice", source=source, findings=[error("not_a_notice", message)])
    sentences = operative_sentences(flat, header.sentences)
    treats = not header.is_market_notice or treats_corporate_action(flat, header, sentences)
    gives_treatment = treats and Search("GIVES_TREATMENT").in_any(flat, sentences)
    links = read_links(flat, header, sentences, gives_treatment)
    record_links(links, header.notice, evidence_log)
    record = Record(status="no_event", source=source, notice=header.notice)
    # A withdrawal repeats the subject of what it withdraws, and that is no new event.
    gives_event = gives_treatment or (treats and not header.notice.withdraws)
    if gives_event or may_follow_up(flat, header):
        BodyReader(text, header, sentences, links, evidence_log).fill(record, gives_event)
        group_wordings(text, header, evidence_log)
    if record.events or record.follow_up or links.found:
        flag_struck_text(text, header, evidence_log)
    else:
        flag_cut_header(flat, header, evidence_log)
    if not record.follow_up:
        flag_unnamed_predecessor(links, evidence_log, treats)
    if header.subject.end > header.subject.start and (second := _SECOND_HEADER.search(flat, *header.body)):
        message = "Another notice seems to start at {}, with a broken header. Give each notice as its own file."
        evidence_log.flag("several_notices", message, Span(*second.span()), "error" if treats else "warning")
    return record
