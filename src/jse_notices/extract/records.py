"""Turns cleaned text into a record for each notice in it, ready for the checks."""

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.event.events import build_events
from jse_notices.extract.found import Notebook, pattern
from jse_notices.extract.matching.search import Search
from jse_notices.extract.notice.boundaries import Extent, find_notices
from jse_notices.extract.notice.header import Header, read_header
from jse_notices.extract.notice.links import Links, read_links, record_links
from jse_notices.extract.notice.triage import treats_corporate_action, treats_without_header
from jse_notices.extract.notice.wholeness import flag_cut_header, flag_missing_parts
from jse_notices.extract.sentences import operative_sentences
from jse_notices.extract.statements import read_statements
from jse_notices.model.event import Event
from jse_notices.model.findings import error, warning
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Span

_SECOND_HEADER = pattern(r"\b(?:name and surname|relates to) ?:")


def extract_records(text: Cleaned, source: Source) -> list[Record]:
    extents = find_notices(text.flat)
    records = [_extract(text, extent, source.model_copy(update={"part": n})) for n, extent in enumerate(extents, 1)]
    if len(records) > 1:
        for record in records:
            message = f"The file holds {len(records)} notices, and this is number {record.source.part}."
            record.findings.append(warning("several_notices", message))
    return records


def _extract(text: Cleaned, extent: Extent, source: Source) -> Record:
    flat = text.flat
    notebook = Notebook(flat)
    header = read_header(text, extent, notebook)
    if not (header.is_market_notice or treats_without_header(flat, header.body)):
        message = "The text has no JSE market notice header and treats no derivatives. Check that it is the right file."
        return Record(status="not_a_notice", source=source, findings=[error("not_a_notice", message)])
    sentences = operative_sentences(flat, header.body)
    treats = not header.is_market_notice or treats_corporate_action(flat, header, sentences)
    gives_treatment = treats and Search("GIVES_TREATMENT").in_any(flat, sentences)
    links = read_links(flat, header, sentences, gives_treatment)
    record_links(links, header.notice, notebook, treats)
    record = Record(status="no_event", source=source, notice=header.notice)
    # A withdrawal repeats the subject of what it withdraws, and that is no new event.
    if gives_treatment or (treats and not header.notice.withdraws):
        record.events = _read_events(text, header, sentences, links, notebook)
    elif not links.found:
        flag_cut_header(flat, header, notebook)
    if header.subject.end > header.subject.start and (second := _SECOND_HEADER.search(flat, *header.body)):
        message = "Another notice seems to start at {}, with a broken header. Give each notice as its own file."
        notebook.flag("several_notices", message, Span(*second.span()), "error" if treats else "warning")
    record.findings = notebook.findings
    record.evidence = {path: text.evidence(span) for path, span in notebook.spans.items()}
    return record


def _read_events(text: Cleaned, header: Header, sentences: list[Span], links: Links, notebook: Notebook) -> list[Event]:
    statements = read_statements(text, header, sentences, links.retracted, notebook)
    events = build_events(statements, links.sentences, notebook)
    operative_ends = [
        *(step.span.end for step in statements.calculations.steps),
        *(scaling.span.end for scaling in statements.scalings),
        *(pair.value.end for pair in statements.labelled if pair.label.kind not in ("OTHER_DATE", "RECORD_DATE")),
    ]
    flag_missing_parts(text, header.body, max(operative_ends, default=0), notebook)
    return events
