"""One document through the stages: read, clean, extract, check."""

from decimal import localcontext

from jse_notices.check.verdict import accepting, checked
from jse_notices.clean.cleaned import clean
from jse_notices.extract.records import extract_records
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.findings import Unreadable, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed, refusal
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Document, SourceText
from jse_notices.read.source import read_source


def parse_document(document: Document, options: Options) -> Parsed:
    """Never raises: whatever goes wrong becomes the record's finding."""
    if document.data is None:
        return refusal(document, document.problem or error("file_unreadable", "The file could not be read."))
    try:
        text = read_source(document.data, options.password)
        return Parsed(parse_source(text, Source(path=document.path, sha256=document.sha256), options), text.text)
    except Unreadable as cause:
        return refusal(document, cause.finding)
    except Exception as cause:  # One document's fault must not stop a batch.
        message = f"The parser failed on this file ({type(cause).__name__}: {cause}). Report it, and read it by hand."
        return refusal(document, error("parser_failed", message))


def parse_source(text: SourceText, source: Source, options: Options) -> list[Record]:
    with localcontext(PRECISION):
        records = extract_records(clean(text), source.model_copy(update={"ocr": text.ocr}))
        for record in records:
            record.findings[:0] = text.findings
            for finding in record.findings:
                if finding.code == "unknown_wording" and options.unknown_wording == "warn":
                    finding.severity = "warning"
        return [accepting(checked(record, options.closures, text.doubts), options.wordings) for record in records]
