"""A value with the place where it was read, and the evidence_log in which places and findings collect."""

from dataclasses import dataclass, field
from typing import Generic, NamedTuple, TypeVar

from jse_notices.model.findings import Finding, FindingCode, Severity
from jse_notices.model.text import Span

T = TypeVar("T")


class Found(NamedTuple, Generic[T]):
    value: T
    span: Span


@dataclass
class EvidenceLog:
    flat: str
    spans: dict[str, Span] = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    source_spans: dict[str, Span] = field(default_factory=dict)
    """For words that the cleaning took out."""
    unknown: list[Span] = field(default_factory=list)

    def cite(self, path: str, found: Found[T] | None) -> T | None:
        if found is None:
            return None
        self.spans[path] = found.span
        return found.value

    def flag(self, code: FindingCode, message: str, span: Span, severity: Severity = "error") -> None:
        """Report words that belong to no field. They go where `message` has {}, and are kept as evidence."""
        path = f"passages[{len(self.findings)}]"
        self.spans[path] = span
        words = self.flat[span.start : min(span.end, span.start + 200)].strip(" .")
        self.findings.append(Finding(code=code, severity=severity, message=message.format(f"“{words}”"), field=path))
