"""Settles a carrier's records: which of its texts are notices, and what the others mean for them."""

from collections.abc import Sequence

from jse_notices.check.verdict import accepting
from jse_notices.cover import forms
from jse_notices.cover.unknown_sentences import unknown_sentences, with_slots
from jse_notices.model.findings import Finding, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import CARRIER_FIELD, Parsed
from jse_notices.model.record import UNATTENDED, Record
from jse_notices.read.mail.html_text import Mark

_NO_NOTICE = ("not_a_notice", "unreadable")
# What a cover page shows and does not say.
_MARKS = ("struck_text", "page_mark", "stray_text")
_TERMS = {"type", "ldt", "ex_date", "close_out_date", "conditional", "dividends", "ratio", "price", "adjustment"}
_MOST_SENTENCES = 20
_LONGEST_QUOTE = 300
_MOST_NAMES = 10


def gather(own: Parsed, inside: Parsed, is_mail: bool, options: Options) -> list[Record]:
    """`own` was read from the carrier's own text, and `inside` from its attachments. Its own records come first."""
    attached = [record for record in inside.records if record.status not in _NO_NOTICE]
    in_body = _notices_in_body(own, attached)
    unread = [r for r in own.records if r.status == "unreadable" and r.findings[0].code != "empty_file"]
    if not (attached or in_body or unread or any(record.status == "unreadable" for record in inside.records)):
        return [_no_notice(own, inside)]
    notices = in_body + attached
    others, said_beside = _without_cover_notes(inside, notices)
    sentences = unknown_sentences(_above(in_body, own.text), notices, ends_in_letterhead=bool(in_body)) + said_beside
    doubts = _marks([record for record in own.records if record not in in_body])
    doubts += [finding for record in unread for finding in record.findings]
    records = [
        _held(record, sentences if is_mail else [], _clashes(record, attached, is_own=True), options)
        for record in in_body
        if not any(_is_copy(record, other) for other in attached)
    ]
    records += [_held(r, sentences, doubts + _clashes(r, in_body, is_own=False), options) for r in others]
    return _numbered(records + ([] if attached else unread))


def with_marks(record: Record, marks: list[Mark], end: int) -> Record:
    """The record of an e-mail's own text, which ends at `end`, with what that text leaves out.

    Pictures and hidden lines are usual above and below a notice. A strike-through matters anywhere.
    """
    start = min((found.start for found in record.evidence.values()), default=end)
    found = {
        finding.code: finding
        for offset, finding in reversed(marks)
        if finding.code == "struck_text" or (record.events and start < offset < end)
    }
    if not found:
        return record
    status = "needs_review" if record.status in UNATTENDED else record.status
    return record.model_copy(update={"findings": [*record.findings, *found.values()], "status": status})


def _notices_in_body(own: Parsed, attached: list[Record]) -> list[Record]:
    """A cover note may name the attached notice, and describe its event, without being a notice itself."""
    shares = {event.underlying.code for record in attached for event in record.events}
    found = [
        record
        for record in own.records
        if record.status not in _NO_NOTICE and (_has_header(record, own.text) or (record.events and not shares))
    ]
    return [] if found and attached and not unknown_sentences(own.text, attached) else found


def _above(notices: list[Record], text: str) -> str:
    """The lines above the first of these notices, or all the text if there is none."""
    starts = [found.start for record in notices for found in record.evidence.values()]
    return text[: text.rfind("\n", 0, min(starts)) + 1] if starts else text


def _without_cover_notes(inside: Parsed, notices: list[Record]) -> tuple[list[Record], list[str]]:
    """The attachments' records but for mere cover notes, and what those that are no notice say against one."""
    kept: list[Record] = []
    pointed: list[str] = []
    for record in inside.records:
        is_note = record.status == "not_a_notice"
        unknown = unknown_sentences(inside.text_of(record), notices) if is_note else []
        pointed += filter(_is_pointed, unknown)
        if not is_note or unknown or _marks([record]):
            kept.append(record)
    return kept, pointed


def _has_header(record: Record, text: str) -> bool:
    number, subject = record.evidence.get("notice.number"), record.evidence.get("notice.subject")
    if not (number and subject):
        return False
    return not forms.HEADER.match(text[text.rfind("\n", 0, number.start) + 1 :].lstrip("> *"))


def _no_notice(own: Parsed, inside: Parsed) -> Record:
    source = own.records[0].source
    names = [record.source.path.removeprefix(f"{source.path}/") for record in inside.records]
    message = (
        "Neither its own text nor any attachment is a JSE market notice. "
        + (f"Read: {', '.join(names[:_MOST_NAMES])}. " if names else "")
        + (f"Passed over as small pictures, spreadsheets or the like: {inside.skipped}. " if inside.skipped else "")
        + "If it only links to a notice, fetch that."
    )
    return Record(status="not_a_notice", source=source, findings=[error("no_notice_inside", message)])


def _marks(records: list[Record]) -> list[Finding]:
    return [f for record in records for f in record.findings if f.code in _MARKS and f.severity == "error"]


def _is_pointed(sentence: str) -> bool:
    return bool(forms.FATE.search(sentence) and forms.MATTER.search(sentence))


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


def _held(record: Record, sentences: Sequence[str], doubts: list[Finding], options: Options) -> Record:
    if record.status in _NO_NOTICE:
        return record
    notice = record.notice
    # Nothing is booked from any other notice, so only a sentence that plainly speaks against one is worth a look.
    if not (record.events or record.follow_up or notice.replaces or notice.withdraws):
        sentences, doubts = [sentence for sentence in sentences if _is_pointed(sentence)], []
    findings = [_unknown(sentence, record, options) for sentence in sentences[:_MOST_SENTENCES]] + doubts
    if sentences[_MOST_SENTENCES:]:
        findings.append(error("unknown_wording", "The cover note has more that is not understood. Read all of it."))
    held = record.model_copy()
    held.findings = record.findings + [finding.model_copy(update={"field": CARRIER_FIELD}) for finding in findings]
    if any(finding.severity == "error" for finding in findings):
        held.status = "needs_review"
    return accepting(held, options.wordings)


def _unknown(sentence: str, record: Record, options: Options) -> Finding:
    quote = sentence[:_LONGEST_QUOTE].rstrip(".")
    is_excused = options.unknown_wording == "warn" and not forms.FATE.search(sentence)
    return Finding(
        code="unknown_wording",
        severity="warning" if is_excused else "error",
        message=f"The subject or cover note says: “{quote}”. Check that it changes nothing in the notice.",
        wording=f"In a cover note: {with_slots(sentence, record)}",
    )


def _numbered(records: list[Record]) -> list[Record]:
    """An archive tells a file's records apart by `part`."""
    return [
        record.model_copy(update={"source": record.source.model_copy(update={"part": part})})
        for part, record in enumerate(records, 1)
    ]
