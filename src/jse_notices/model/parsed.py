"""The result of parsing one document."""

from collections.abc import Mapping
from typing import NamedTuple

from jse_notices.model.findings import Finding, error
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Document

# A finding has this `field` when it is about something that came with the notice, such as a cover note.
CARRIER_FIELD = "source"
# A sentence of a cover note in the notice's own text has evidence, so its `field` is this with an index.
COVER_NOTE_FIELD = "cover_note"


class Attachment(NamedTuple):
    """A file from inside a carrier, and the text that its records' evidence points into."""

    text: str
    data: bytes


class Parsed(NamedTuple):
    """A record for each notice in a document, and the document's own text."""

    records: list[Record]
    text: str = ""
    attachments: Mapping[str, Attachment] = {}
    """The attachments that gave a record, keyed by their SHA-256."""
    skipped: int = 0
    """How many attachments were of a type that holds no notice."""

    def text_of(self, record: Record) -> str:
        """Return the text that the record's evidence points into."""
        attachment = self.attachments.get(record.source.sha256 or "")
        return attachment.text if attachment else self.text


def refusal(document: Document, finding: Finding) -> Parsed:
    """Return the result for a document that cannot be read, with the finding that says why."""
    source = Source(path=document.path, sha256=document.sha256)
    return Parsed([Record(status="unreadable", source=source, findings=[finding])])


def failure(document: Document, cause: Exception) -> Parsed:
    """Return the result for a document on which this program failed."""
    message = f"The parser failed on this file ({type(cause).__name__}: {cause}). Report it, and read it by hand."
    return refusal(document, error("parser_failed", message))
