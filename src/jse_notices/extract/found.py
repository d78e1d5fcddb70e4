"""Defines a value with the place where it was read, and the log in which a notice's places and findings collect."""

from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from jse_notices.model.findings import Finding, FindingCode, Severity
from jse_notices.model.text import Span

T = TypeVar("T")

_LONGEST_QUOTE = 200


class Found(NamedTuple, Generic[T]):
    """A value, and the span of the cleaned text that gives it."""

    value: T
    span: Span


@dataclass
class EvidenceLog:
    """Collects the findings of one notice, and the place of each field and finding, by its path in the record."""

    flat: str
    spans: dict[str, Span] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    source_spans: dict[str, Span] = field(default_factory=dict)
    """The places of words that the cleaning took out. These are offsets in the source, not in `flat`."""
    unknown: list[Span] = field(default_factory=list)
    """The stretches that no form fits."""

    def cite(self, path: str, found: Found[T] | None) -> T | None:
        """Records where the field at `path` was read, and returns its value."""
        if found is None:
            return None
        self.spans[path] = found.span
        return found.value

    def next_passage(self) -> str:
        """Gives the path under which the next finding's words are kept as evidence."""
        return f"passages[{len(self.findings)}]"

    def flag(self, code: FindingCode, message: str, span: Span, severity: Severity = "error") -> None:
        """Reports words that belong to no field. They are quoted where `message` has {}, and kept as evidence."""
        path = self.next_passage()
        self.spans[path] = span
        words = self.flat[span.start : min(span.end, span.start + _LONGEST_QUOTE)].strip(" .")
        self.findings.append(Finding(code=code, severity=severity, message=message.format(f"“{words}”"), field=path))
