"""One document through the stages: read, clean, extract, check. A carrier's attachments each go the same way."""

from decimal import localcontext

from jse_notices.check.verdict import accepting, checked
from jse_notices.clean.cleaned import clean
from jse_notices.cover.gathering import gather, with_marks
from jse_notices.cover.unknown_sentences import footer_start
from jse_notices.extract.records import extract_records
from jse_notices.model import limits
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.findings import Unreadable, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import Attachment, Parsed, refusal
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Document, SourceText
from jse_notices.read.containers.carriers import Carrier, open_carrier
from jse_notices.read.containers.unpack_budget import UnpackBudget
from jse_notices.read.mail.message import Mail
from jse_notices.read.source import read_source, within_limit


def parse_document(document: Document, options: Options) -> Parsed:
    """Never raises: whatever goes wrong becomes a record's finding."""
    budget = UnpackBudget(min(limits.ZIP_EXPANDED_BYTES, limits.ATTACHED_BYTES))
    return _parse(document, options, budget, depth=1)


def _parse(document: Document, options: Options, budget: UnpackBudget, depth: int) -> Parsed:
    if document.data is None:
        return refusal(document, document.problem or error("file_unreadable", "The file could not be read."))
    try:
        carrier = open_carrier(document.data, document.path, options.password, budget, depth)
        if carrier is None:
            return _parse_file(document, document.data, options)
        mail = carrier.mail
        own = _parse_mail(document, mail, options) if mail else _parse_file(document, document.data, options)
        if not (mail or carrier.documents):
            return own._replace(skipped=carrier.skipped)
        inside = _parse_attachments(carrier, options, budget, depth + 1)
        records = gather(own, inside, bool(mail), options)
        shown = {record.source.sha256 for record in records}
        attachments = {key: attachment for key, attachment in inside.attachments.items() if key in shown}
        return Parsed(records, own.text, attachments, inside.skipped)
    except Unreadable as cause:
        return refusal(document, cause.finding)
    except Exception as cause:  # One document's fault must not stop a batch.
        message = f"The parser failed on this file ({type(cause).__name__}: {cause}). Report it, and read it by hand."
        return refusal(document, error("parser_failed", message))


def _parse_file(document: Document, data: bytes, options: Options) -> Parsed:
    try:
        text = read_source(data, options.password)
    except Unreadable as cause:  # A PDF with a blank page may still carry a notice.
        return refusal(document, cause.finding)
    return Parsed(parse_source(text, Source(path=document.path, sha256=document.sha256), options), text.text)


def _parse_mail(document: Document, mail: Mail, options: Options) -> Parsed:
    body = SourceText(within_limit(mail.text)[: footer_start(mail.text)])
    records = parse_source(body, Source(path=document.path, sha256=document.sha256), options)
    return Parsed([with_marks(record, mail.marks, len(body.text.rstrip())) for record in records], mail.text)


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


def parse_source(text: SourceText, source: Source, options: Options) -> list[Record]:
    with localcontext(PRECISION):
        records = extract_records(clean(text), source.model_copy(update={"ocr": text.ocr})).records
        for record in records:
            record.findings[:0] = text.findings
            # A follow-up acts on an event by itself, which the first release never did.
            for finding in record.findings:
                if finding.code == "unknown_wording" and options.unknown_wording == "warn" and not record.follow_up:
                    finding.severity = "warning"
        return [accepting(checked(record, options.closures, text.doubts), options.wordings) for record in records]
