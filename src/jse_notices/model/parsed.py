"""What parsing one document gives."""

from typing import NamedTuple

from jse_notices.model.findings import Finding
from jse_notices.model.record import Record, Source
from jse_notices.model.text import Document


class Parsed(NamedTuple):
    """A record for each notice in a document, and the text that their evidence points into."""

    records: list[Record]
    text: str = ""


def refusal(document: Document, finding: Finding) -> Parsed:
    source = Source(path=document.path, sha256=document.sha256)
    return Parsed([Record(status="unreadable", source=source, findings=[finding])])
