"""Takes one document through the stages: read, clean, extract and check, and then judges its cover note.

A carrier's attachments each go the same way.
"""

from dataclasses import replace
from decimal import localcontext

from jse_notices.check.verdict import accepting, checked
from jse_notices.clean.cleaned import clean
from jse_notices.cover.gathering import records_of_carrier, records_of_file
from jse_notices.cover.own_text import OwnText, footer_start
from jse_notices.extract.records import extract_records
from jse_notices.model import limits
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.findings import Unreadable, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import Attachment, Parsed, failure, refusal
from jse_notices.model.record import Record, Source
from jse_notices.model.text import PAGE_BREAK, Document, SourceText
from jse_notices.read.containers.carriers import Carrier, open_carrier
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.mail.body import Body
from jse_notices.read.source import read_source, read_web_page, source_of_body


def parse_document(document: Document, options: Options) -> Parsed:
    """Parse a document. This never raises: whatever goes wrong becomes a finding on a record."""
    budget = UnpackBudget(min(limits.ZIP_EXPANDED_BYTES, limits.ATTACHED_BYTES))
    with localcontext(PRECISION):
        return _parse(document, options, budget, depth=1)


def _parse(document: Document, options: Options, budget: UnpackBudget, depth: int) -> Parsed:
    if document.data is None:
        return refusal(document, document.problem or error("file_unreadable", "The file could not be read."))
    try:
        carrier = open_carrier(document.data, document.path, options.password, budget, depth)
        mail = carrier.mail if carrier else None
        own = _read_body(document, mail.body, options) if mail else _read_file(document, document.data, options)
        if carrier is None or not (mail or carrier.documents):
            return Parsed(records_of_file(own, options), own.source.text, skipped=carrier.skipped if carrier else 0)
        inside = _parse_attachments(carrier, options, budget, depth + 1)
        records = records_of_carrier(own, inside, mail.problems if mail else [], options)
        reported = {record.source.sha256 for record in records}
        attachments = {key: attachment for key, attachment in inside.attachments.items() if key in reported}
        return Parsed(records, own.source.text, attachments, inside.skipped)
    except Unreadable as cause:
        return refusal(document, cause.finding)
    except Exception as cause:  # One document's fault must not stop a batch.
        return failure(document, cause)


def _read_file(document: Document, data: bytes, options: Options) -> OwnText:
    try:
        if page := read_web_page(data, document.path):
            return _read_body(document, page, options)
        text = read_source(data, options.password)
    except Unreadable as cause:  # A PDF with a blank page may still have a notice attached.
        return OwnText(refusal(document, cause.finding).records, SourceText(""))
    return _read_notices(document, text, options, is_message=False)


def _read_body(document: Document, body: Body, options: Options) -> OwnText:
    return _read_notices(document, source_of_body(body), options, is_message=True)._replace(body=body)


def _read_notices(document: Document, text: SourceText, options: Options, is_message: bool) -> OwnText:
    # On pages, what follows a sign-off includes the page's number and foot, which the checks of the notice need.
    has_pages = text.page_starts or PAGE_BREAK in text.text
    end = len(text.text) if has_pages else footer_start(text.text, is_message)
    source = Source(path=document.path, sha256=document.sha256, ocr=text.ocr)
    extraction = extract_records(clean(replace(text, text=text.text[:end])), source)
    records = [_checked(record, text, options) for record in extraction.records]
    return OwnText(records, text, extraction.cover, end)


def _checked(record: Record, text: SourceText, options: Options) -> Record:
    record.findings[:0] = text.findings
    # A follow-up acts on an event by itself, so its unknown wording always holds it.
    if options.unknown_wording == "warn" and not record.follow_up:
        for finding in record.findings:
            if finding.code == "unknown_wording":
                finding.severity = "warning"
    return accepting(checked(record, options.closures, text.doubts), options.wordings)


def _parse_attachments(carrier: Carrier, options: Options, budget: UnpackBudget, depth: int) -> Parsed:
    records: list[Record] = []
    attachments: dict[str, Attachment] = {}
    skipped = carrier.skipped
    for document in carrier.documents:
        parsed = _parse(document, options, budget, depth)
        records += parsed.records
        attachments |= parsed.attachments
        if document.sha256 and document.data is not None:
            attachments[document.sha256] = Attachment(parsed.text, document.data)
        skipped += parsed.skipped
    return Parsed(records, "", attachments, skipped)
