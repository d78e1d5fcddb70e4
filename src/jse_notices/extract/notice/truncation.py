"""Finds the signs that part of a notice is missing."""

from itertools import pairwise

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.notice.header import Header
from jse_notices.model.findings import error
from jse_notices.model.text import PAGE_BREAK, Span
from jse_notices.values.patterns import pattern
from jse_notices.wording.search import Search

_A_SENTENCE = pattern(r"\w{3}\.(?: |$)")


def flag_missing_parts(text: Cleaned, body: Span, last_statement_end: int, evidence_log: EvidenceLog) -> None:
    """Reports a notice that has no closing lines after its last statement, or whose page numbers skip."""
    if not Search("CLOSING_LINES").first(text.flat, Span(max(body.start, last_statement_end), body.end)):
        _flag_break(text.flat, body.end, evidence_log)
    _flag_page_gaps(text, body, evidence_log)


def flag_cut_header(flat: str, header: Header, evidence_log: EvidenceLog) -> None:
    """Reports a notice with no body and at most the start of a subject, since nothing shows that it is ordinary."""
    subject = flat[header.subject.start : header.subject.end].lower()
    if "treatment".startswith(subject[:9]) and not _A_SENTENCE.search(flat, *header.body):
        _flag_break(flat, header.body.end, evidence_log)


def _flag_break(flat: str, end: int, evidence_log: EvidenceLog) -> None:
    last_words = Span(flat.rfind(" ", 0, max(0, end - 50)) + 1, end)
    message = "The notice breaks off before its closing lines, after {}. Get the whole notice."
    evidence_log.flag("notice_truncated", message, last_words)


def _flag_page_gaps(text: Cleaned, body: Span, evidence_log: EvidenceLog) -> None:
    start, end = text.mapped.source_span(body)
    is_last = body.end == len(text.flat)
    printed = [page for page in text.page_numbers if page.offset >= start and (is_last or page.offset < end)]
    if not printed:
        return
    # Each entry pairs a printed number with the place of its page in the file.
    source = text.source.text
    pages = [(page.number, source.count(PAGE_BREAK, 0, page.offset) + 1) for page in printed]
    # Converters drop some pages' numbers and breaks, so only a PDF shows a page missing from either end.
    if text.source.page_starts:
        pages.insert(0, (1, 1))
        if is_last and printed[-1].total:
            pages.append((printed[-1].total + 1, len(text.source.page_starts) + 1))
    elif printed[-1].total and "\n" not in source[printed[-1].offset :].strip():
        # A text that ends on its page number has no further page.
        pages.append((printed[-1].total + 1, pages[-1][1] + 1))
    for (number, place), (next_number, next_place) in pairwise(pages):
        # A page that is there but has no number accounts for one step.
        if next_number - number > max(1, next_place - place):
            message = f"By the printed page numbers, page {number + 1} is missing. Get the whole notice."
            evidence_log.findings.append(error("missing_page", message))
            return
