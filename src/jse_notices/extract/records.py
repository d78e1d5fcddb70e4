"""Turns cleaned text into a record for each notice in it, ready for the checks."""

from jse_notices.clean.cleaned import Cleaned, clean
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.boundaries import Extent, find_notices
from jse_notices.extract.notice.header import read_header
from jse_notices.extract.notice.links import flag_unnamed_predecessor, read_links, record_links
from jse_notices.extract.notice.triage import may_follow_up, treats_corporate_action, treats_without_header
from jse_notices.extract.notice.truncation import flag_cut_header
from jse_notices.extract.reading import Reading
from jse_notices.extract.sentences import operative_sentences
from jse_notices.model.findings import error, warning
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search
from jse_notices.wording.spelling import lost_ligatures, typos

_SECOND_HEADER = pattern(r"\b(?:name and surname|relates to) ?:")


def extract_records(text: Cleaned, source: Source) -> list[Record]:
    records, unknown = _extract_all(text, source)
    if unknown and lost_ligatures(text.flat):
        records, unknown = _extract_all(text := clean(text.source, lost_ligatures), source)
    # Only words that no form or slot took are mended, so a name is never respelt.
    if mends := sorted({mend for span in unknown for mend in typos(text.flat, span)}):
        mended, still_unknown = _extract_all(text.mended(mends), source)
        records = mended if len(still_unknown) < len(unknown) else records
    if len(records) > 1:
        for record in records:
            message = f"The file holds {len(records)} notices, and this is number {record.source.part}."
            record.findings.append(warning("several_notices", message))
    return records


def _extract_all(text: Cleaned, source: Source) -> tuple[list[Record], list[Span]]:
    """With the stretches that no form fits."""
    records, unknown = [], []
    for part, extent in enumerate(find_notices(text.flat, text.layout), 1):
        evidence_log = EvidenceLog(text.flat)
        record = _extract(text, extent, source.model_copy(update={"part": part}), evidence_log)
        if record.status != "not_a_notice":
            record.findings = evidence_log.findings
            places = {path: text.mapped.source_span(span) for path, span in evidence_log.spans.items()}
            record.evidence = {path: text.evidence(span) for path, span in (places | evidence_log.source_spans).items()}
        records.append(record)
        unknown += evidence_log.unknown
    return records, unknown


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
        Reading(text, header, sentences, links, evidence_log).fill(record, gives_event)
    if not (record.events or record.follow_up or links.found):
        flag_cut_header(flat, header, evidence_log)
    if not record.follow_up:
        flag_unnamed_predecessor(links, evidence_log, treats)
    if header.subject.end > header.subject.start and (second := _SECOND_HEADER.search(flat, *header.body)):
        message = "Another notice seems to start at {}, with a broken header. Give each notice as its own file."
        evidence_log.flag("several_notices", message, Span(*second.span()), "error" if treats else "warning")
    return record
