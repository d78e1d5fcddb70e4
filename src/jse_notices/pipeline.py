"""One document through the stages: read, clean, extract, check."""

import hashlib
from decimal import localcontext
from typing import NamedTuple

from jse_notices.check.verdict import checked
from jse_notices.clean.cleaned import clean
from jse_notices.extract.records import extract_records
from jse_notices.model.arithmetic import PRECISION
from jse_notices.model.findings import Finding, Unreadable, error
from jse_notices.model.options import Options
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Document, SourceText
from jse_notices.read.source import read_source


class Parsed(NamedTuple):
    """A record for each notice in a document, and the text that their evidence points into."""

    records: list[Record]
    text: str = ""


def parse_document(document: Document, options: Options) -> Parsed:
    """Never raises: whatever goes wrong becomes the record's finding."""
    if document.data is None:
        return refusal(document, document.problem or error("file_unreadable", "The file could not be read."))
    try:
        text = read_source(document.data, options.password)
        return Parsed(parse_source(text, _source(document), options), text.text)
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
        return [checked(record, options.closures, text.doubts) for record in records]


def refusal(document: Document, finding: Finding) -> Parsed:
    return Parsed([Record(status="unreadable", source=_source(document), findings=[finding])])


def _source(document: Document) -> Source:
    digest = None if document.data is None else hashlib.sha256(document.data).hexdigest()
    return Source(path=document.path, sha256=digest)
