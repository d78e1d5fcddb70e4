"""Decides which of a carrier's texts are notices, and holds those that the other texts cast doubt on."""

from collections.abc import Sequence
from pathlib import PurePosixPath

from jse_notices.cover import forms
from jse_notices.cover.findings import Remark, acts_on_events, remark_findings, speaks_against_notice, with_findings
from jse_notices.cover.own_text import OwnText, marks_against, remarks_in
from jse_notices.cover.sentences import Sentence
from jse_notices.cover.unknown_sentences import unknown_among, unknown_sentences
from jse_notices.model.findings import Finding, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import Parsed
from jse_notices.model.record import UNATTENDED, Record
from jse_notices.model.text import Span

_NO_NOTICE = ("not_a_notice", "unreadable")
# These findings report what a PDF's front page shows without saying it.
_PAGE_MARKS = ("struck_text", "page_mark", "stray_text")
_TERMS = {"type", "ldt", "ex_date", "close_out_date", "conditional", "dividends", "ratio", "price", "adjustment"}
_MOST_NAMES = 10
# An attachment that is no notice and is shorter than this, in characters, is a cover note.
_LONGEST_NOTE = 600


def records_of_file(own: OwnText, options: Options) -> list[Record]:
    """Return the records of a file that has no attachments, each held by what stands round the notices."""
    notices = [record for record in own.records if record.status not in _NO_NOTICE]
    remarks = remarks_in(own, notices, has_notice=True) if notices else []
    return [_judged(record, own, remarks, [], options, is_own=True) for record in own.records]


def records_of_carrier(own: OwnText, inside: Parsed, problems: Sequence[Finding], options: Options) -> list[Record]:
    """Return a carrier's own records and then those `inside` it. `problems` say why a part of it was not read."""
    attached = [record for record in inside.records if record.status not in _NO_NOTICE]
    in_body = _notices_in_body(own, attached)
    unread = [f for r in own.records if r.status == "unreadable" for f in r.findings if f.code != "empty_file"]
    unread += problems
    if not (attached or in_body or unread or any(record.status == "unreadable" for record in inside.records)):
        return [_no_notice(own, inside)]
    notices = in_body + attached
    others, said_beside = _without_cover_notes(inside, notices)
    said_beside += _remarks_in_names(attached, notices)
    remarks = remarks_in(own, notices, has_notice=bool(in_body)) + said_beside if notices else []
    doubts = _page_marks([record for record in own.records if record not in in_body]) + unread
    records = [
        _judged(record, own, remarks, unread + _clashes(record, attached, is_own=True), options, is_own=True)
        for record in in_body
        if not any(_is_copy(record, other) for other in attached)
    ]
    records += [
        _judged(record, own, remarks, doubts + _clashes(record, in_body, is_own=False), options, is_own=False)
        for record in others
    ]
    # The part that was not read may have been a notice. Where it holds none, it needs a record of its own.
    if unread and not any(map(acts_on_events, notices)):
        records.append(Record(status="unreadable", source=own.records[0].source, findings=unread))
    return _numbered(records)


def _judged(
    record: Record, own: OwnText, remarks: list[Remark], doubts: list[Finding], options: Options, is_own: bool
) -> Record:
    if record.status in _NO_NOTICE:
        return record
    found = remark_findings(remarks, record, options) + marks_against(record, own, is_own)
    found += [(doubt, None) for doubt in doubts if acts_on_events(record)]
    return with_findings(record, found, own.source if is_own else None, options)


def _notices_in_body(own: OwnText, attached: list[Record]) -> list[Record]:
    """Return the carrier's own notices. A cover note may name and describe an attached one without being a notice."""
    text = own.source.text
    shares = {event.underlying.code for record in attached for event in record.events}
    found = [
        record
        for record in own.records
        if record.status not in _NO_NOTICE and (_has_header(record, text) or (record.events and not shares))
    ]
    return [] if found and attached and not unknown_sentences(text, attached) else found


def _without_cover_notes(inside: Parsed, notices: list[Record]) -> tuple[list[Record], list[Remark]]:
    """Return the attachments' records but for harmless cover notes, and what the rest say against a notice."""
    kept: list[Record] = []
    remarks: list[Remark] = []
    for record in inside.records:
        is_note = record.status == "not_a_notice"
        text = inside.text_of(record)
        unknown = unknown_sentences(text, notices) if is_note else []
        remarks += [
            Remark(found) for found in unknown if len(text) < _LONGEST_NOTE or speaks_against_notice(found.text)
        ]
        if not is_note or unknown or _page_marks([record]):
            kept.append(record)
    return kept, remarks


def _remarks_in_names(attached: list[Record], notices: list[Record]) -> list[Remark]:
    """Return the attachments' names that warn, as "DRAFT - do not use.pdf" does. Any other name is only a label."""
    names = (PurePosixPath(record.source.path).stem.replace("_", " ") for record in attached)
    warnings = [Sentence(name, Span(0, 0), "annotation") for name in names if forms.WARNING_WORD.search(name)]
    return [Remark(sentence) for sentence in unknown_among(warnings, notices)]


def _has_header(record: Record, text: str) -> bool:
    """Tell whether the number and the subject come from a notice's header, and not from an e-mail's."""
    number, subject = record.evidence.get("notice.number"), record.evidence.get("notice.subject")
    if not (number and subject):
        return False
    return not forms.HEADER.match(text[text.rfind("\n", 0, number.start) + 1 :].lstrip("> *"))


def _no_notice(own: OwnText, inside: Parsed) -> Record:
    source = own.records[0].source
    names = [record.source.path.removeprefix(f"{source.path}/") for record in inside.records]
    message = (
        "Neither its own text nor any attachment is a JSE market notice. "
        + (f"Read: {', '.join(names[:_MOST_NAMES])}. " if names else "")
        + (f"Passed over as small pictures, spreadsheets or the like: {inside.skipped}. " if inside.skipped else "")
        + "If it only links to a notice, fetch that."
    )
    return Record(status="not_a_notice", source=source, findings=[error("no_notice_inside", message)])


def _page_marks(records: list[Record]) -> list[Finding]:
    return [f for record in records for f in record.findings if f.code in _PAGE_MARKS and f.severity == "error"]


def _terms(record: Record) -> list[object]:
    events = [
        (event.underlying.code, [contract.code for contract in event.contracts], event.model_dump(include=_TERMS))
        for event in record.events
    ]
    return [record.notice.number, record.notice.replaces, record.notice.withdraws, record.follow_up, events]


def _is_copy(record: Record, other: Record) -> bool:
    return record.status == other.status and record.status in UNATTENDED and _terms(record) == _terms(other)


def _clashes(record: Record, others: list[Record], is_own: bool) -> list[Finding]:
    for other in others:
        if other.notice.number == record.notice.number and _terms(other) != _terms(record):
            message = f"{other.source.path} gives notice {other.notice.number} too, with other terms. Compare the two."
        elif not is_own and other.status == "needs_review":
            message = f"It came with {other.source.path}, which is not understood in full. Read that first."
        else:
            continue
        return [error("several_notices", message)]
    return []


def _numbered(records: list[Record]) -> list[Record]:
    """Number the records in order, since an archive tells a file's records apart by `part`."""
    return [
        record.model_copy(update={"source": record.source.model_copy(update={"part": part})})
        for part, record in enumerate(records, 1)
    ]
