"""Holds a scanned notice where the engine doubts a value that no check covers."""

import regex

from jse_notices.model.findings import Finding, error
from jse_notices.model.record import Record
from jse_notices.model.text import Span

# A notice may print these values just once. Dates, rand dividends and the example each have a second source.
_PRINTED_ONCE = regex.compile(
    r"notice\.(?:number|date|replaces|withdraws)|"
    r"events\[\d+\]\.(?:contracts\[\d+\]|legacy_codes\[\d+\]|price|ratio|close_out_date|new_underlying\.code)"
)


def doubted_values(record: Record, doubts: list[Span]) -> list[Finding]:
    """Return an error for each value that OCR is unsure of and that no check could confirm."""
    unchecked = {f"{check.field}.amount" for check in record.checks if check.outcome == "not_checked"}
    findings = []
    for path, evidence in record.evidence.items():
        span = Span(evidence.start, evidence.end)
        if (path in unchecked or _PRINTED_ONCE.fullmatch(path)) and any(span.overlaps(doubt) for doubt in doubts):
            message = f"OCR is unsure of “{evidence.quote}”, and no check covers it. Compare it with the scan."
            findings.append(error("ocr_doubt", message, path))
    return findings
