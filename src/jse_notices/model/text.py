"""Defines a document as it comes in: first its bytes, and then its text."""

import hashlib
from bisect import bisect_right
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from jse_notices.model.findings import Finding

PAGE_BREAK = "\f"


class Span(NamedTuple):
    """A stretch of a text, from `start` up to but not including `end`."""

    start: int
    end: int

    def overlaps(self, other: "Span") -> bool:
        return self.start < other.end and other.start < self.end


@dataclass(frozen=True)
class Document:
    """A file, or a member of a ZIP. `problem` says why there is no `data`."""

    path: str
    data: bytes | None = None
    problem: Finding | None = None

    @cached_property
    def sha256(self) -> str | None:
        return None if self.data is None else hashlib.sha256(self.data).hexdigest()


@dataclass
class SourceText:
    """The text that evidence points into: a text file as decoded, or a PDF's pages parted by form feeds."""

    text: str
    page_starts: list[int] = field(default_factory=list)
    ocr: bool = False
    doubts: list[Span] = field(default_factory=list)
    """The words that OCR was not sure of."""
    findings: list[Finding] = field(default_factory=list)

    def page_at(self, offset: int) -> int | None:
        """Gives the number of the page that holds an offset, or None where the text has no pages."""
        return bisect_right(self.page_starts, offset) or None
