"""Runs every check on a record and settles its status."""

from collections.abc import Set
from datetime import date

import regex

from jse_notices.check.amounts import check_dividends, check_price, check_ratio
from jse_notices.check.cause import find_cause
from jse_notices.check.check_log import CheckLog
from jse_notices.check.completeness import check_completeness, check_header
from jse_notices.check.dates import check_dates
from jse_notices.check.example import check_example
from jse_notices.check.shares import check_contracts, check_underlying
from jse_notices.model.derived import fill_derived_fields
from jse_notices.model.event import Event
from jse_notices.model.findings import Finding, error
from jse_notices.model.record import Record, Status
from jse_notices.model.text import Span
from jse_notices.model.wordings import accepted_keys, wording_key

_LOST_PAGE = ("ocr_unavailable", "page_unreadable")

# A notice may print these values just once. Dates, rand dividends and the example each have a second source.
_PRINTED_ONCE = regex.compile(
    r"notice\.(?:number|date|replaces|withdraws)|"
    r"events\[\d+\]\.(?:contracts\[\d+\]|legacy_codes\[\d+\]|price|ratio|close_out_date|new_underlying\.code)"
)


def checked(record: Record, closures: frozenset[date], doubts: list[Span] | None = None) -> Record:
    """Returns a copy with fresh checks, findings and status. It keeps the findings that came from reading the text."""
    result = _run_checks(record, closures)
    result.cause = find_cause(result, closures, lambda changed: _run_checks(changed, closures))
    if doubts:
        result.findings += doubted_values(result, doubts)
    result.status = _status(result)
    return result


def _run_checks(record: Record, closures: frozenset[date]) -> Record:
    check_log = CheckLog()
    events = [event.model_copy() for event in record.events]
    if events or record.status not in ("not_a_notice", "unreadable"):
        check_header(record, check_log.within("notice."))
    for index, event in enumerate(events):
        fill_derived_fields(event, record.notice.number)
        _check_event(event, record.notice.date, closures, check_log.within(f"events[{index}]."))
    findings = [finding for finding in record.findings if not finding.from_check] + check_log.findings
    return record.model_copy(update={"events": events, "checks": check_log.checks, "findings": findings})


def accepting(record: Record, wordings: Set[str]) -> Record:
    """Returns the record as it stands once these unknown sentences are taken as harmless."""
    if not any(finding.wording for finding in record.findings):
        return record
    keys = accepted_keys(wordings)
    findings = [f for f in record.findings if not (f.wording and wording_key(f.wording) in keys)]
    result = record.model_copy(update={"findings": findings})
    result.status = _status(result)
    return result


def _check_event(event: Event, notice_date: date | None, closures: frozenset[date], check_log: CheckLog) -> None:
    check_completeness(event, check_log)
    check_underlying(event, check_log)
    check_dates(event, notice_date, closures, check_log)
    check_dividends(event, check_log)
    check_price(event, check_log)
    check_ratio(event, check_log)
    check_contracts(event, check_log)
    check_example(event, check_log)


def _status(record: Record) -> Status:
    errors = {finding.code for finding in record.findings if finding.severity == "error"}
    if record.events:
        return "needs_review" if errors else "verified"
    # An event may stand on the page that could not be read.
    if errors.intersection(_LOST_PAGE):
        return "unreadable"
    if record.status in ("not_a_notice", "unreadable"):
        return record.status
    return "needs_review" if errors else "no_event"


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
