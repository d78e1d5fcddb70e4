"""Makes the findings by which a cover note, or the formatting of a message, holds a notice."""

from collections.abc import Sequence
from itertools import count
from typing import NamedTuple

import regex

from jse_notices.check.verdict import accepting
from jse_notices.cover import forms
from jse_notices.cover.sentences import Sentence
from jse_notices.cover.small_print import has_legal_topic
from jse_notices.model.findings import Finding, FindingCode, error
from jse_notices.model.options import Options
from jse_notices.model.parsed import CARRIER_FIELD, COVER_NOTE_FIELD
from jse_notices.model.record import Evidence, Record
from jse_notices.model.text import SourceText, Span
from jse_notices.model.wordings import COVER_NOTE_PREFIX, wording_id
from jse_notices.read.mail.body import Mark, MarkKind
from jse_notices.values.dates import DATE
from jse_notices.values.notice_numbers import NOTICE_NUMBER

_MARK_FINDINGS: dict[MarkKind, tuple[FindingCode, str]] = {
    "struck": ("struck_text", "The message strikes out “{}”. Look at the original."),
    "hidden": ("hidden_text", "The notice has “{}” in text that may be hidden from its readers. Look at the original."),
    "annotation": ("hidden_text", "The notice has a comment or a caption, “{}”. Check that it changes nothing."),
    "picture": ("unread_picture", "The notice has a picture in it, which was not read. Look at the original."),
}
_ANY_NOTICE_NUMBER = regex.compile(
    rf"(?<![\w/.-])\d{{1,4}}[A-Z]?/20\d\d(?![\w/])|(?<=\b(?i:notice(?: no\.?| number)?:?) ){NOTICE_NUMBER}(?! ?[/-]\d)"
)
# A sender who writes below the signature points back at the message, as in "PS they have shelved it".
_PERSONAL = regex.compile(
    r"^\W*(?:p\.? ?s|nb|note|update|also|btw|sorry|actually)\b|\b(?:I|(?-i:[Ii]t)|they|this|that|attached|above)\b",
    regex.I,
)
_FEWEST_WORDS_OF_SMALL_PRINT = 12
_MOST_SENTENCES = 60
_LONGEST_QUOTE = 300


class Remark(NamedTuple):
    """An unknown sentence, and where it was found."""

    sentence: Sentence
    is_in_own_text: bool = False
    """True where its span counts in the text of the carrier or file itself."""
    is_below_notice: bool = False


def acts_on_events(record: Record) -> bool:
    """Tell whether anything is booked or undone on the strength of this notice."""
    return bool(record.events or record.follow_up or record.notice.replaces or record.notice.withdraws)


def speaks_against_notice(sentence: str) -> bool:
    return bool(forms.WARNING_WORD.search(sentence) and forms.NOTICE_TERM.search(sentence))


def mark_finding(mark: Mark) -> Finding:
    code, message = _MARK_FINDINGS[mark.kind]
    return error(code, message.format(" ".join(mark.words.split())[:120]))


def remark_findings(remarks: Sequence[Remark], record: Record, options: Options) -> list[tuple[Finding, Span | None]]:
    """Return a finding for each sentence that holds this record, with its span in the carrier's own text."""
    if not acts_on_events(record):
        # Nothing is booked from it, so only a sentence that plainly speaks against a notice is worth a look.
        remarks = [remark for remark in remarks if speaks_against_notice(remark.sentence.text) or _warns_below(remark)]
    distinct = list({remark.sentence.text: remark for remark in reversed(remarks)}.values())[::-1]
    shown = distinct[:_MOST_SENTENCES]
    findings = [_unknown_wording(remark, record, options) for remark in shown]
    footers: dict[int, list[Finding]] = {}
    for remark, finding in zip(shown, findings, strict=True):
        if _is_footer_line(remark.sentence) and not regex.search(r"\{\w+\}", finding.wording or ""):
            footers.setdefault(remark.sentence.message, []).append(finding)
    for footer in footers.values():
        name = f"footer {wording_id(' '.join(finding.wording or '' for finding in footer))}"
        for finding in footer:
            finding.wording_group = name
    found = [(f, r.sentence.span if r.is_in_own_text else None) for r, f in zip(shown, findings, strict=True)]
    if distinct[_MOST_SENTENCES:]:
        found.append(
            (error("unknown_wording", "The cover note has more that is not understood. Read all of it."), None)
        )
    return found


def with_findings(
    record: Record, found: Sequence[tuple[Finding, Span | None]], source: SourceText | None, options: Options
) -> Record:
    """Return a copy of the record with these findings. `source` is its own text, if the spans count in that."""
    if not found:
        return record
    findings, evidence = list(record.findings), dict(record.evidence)
    for finding, span in found:
        field = CARRIER_FIELD
        if source and span and span.end > span.start:
            name = COVER_NOTE_FIELD if finding.code == "unknown_wording" else "passages"
            field = next(path for at in count(len(findings)) if (path := f"{name}[{at}]") not in evidence)
            quote = source.text[span.start : span.end]
            evidence[field] = Evidence(quote=quote, start=span.start, end=span.end, page=source.page_at(span.start))
        findings.append(finding.model_copy(update={"field": field}))
    held = record.model_copy(update={"findings": findings, "evidence": evidence})
    if any(finding.severity == "error" for finding, _ in found):
        held.status = "needs_review"
    return accepting(held, options.wordings)


def _warns_below(remark: Remark) -> bool:
    is_warning = remark.is_below_notice and forms.WARNING_WORD.search(remark.sentence.text)
    return bool(is_warning) and not _is_footer_line(remark.sentence)


def _is_footer_line(sentence: Sentence) -> bool:
    """Tell whether a sentence may be accepted along with the rest of a footer. A postscript may not."""
    text = sentence.text
    if sentence.place != "footer" or forms.NOTICE_TERM.search(text) or DATE.search(text) or forms.SIGN.search(text):
        return False
    if len(text.split()) >= _FEWEST_WORDS_OF_SMALL_PRINT and has_legal_topic(text):
        return True
    return not (_PERSONAL.search(text) or forms.WARNING_WORD.search(text))


def _unknown_wording(remark: Remark, record: Record, options: Options) -> Finding:
    sentence = remark.sentence.text
    quote = sentence[:_LONGEST_QUOTE].rstrip(".")
    is_excused = options.unknown_wording == "warn" and not forms.WARNING_WORD.search(sentence)
    where = "The text below the notice" if remark.is_below_notice else "The subject or cover note"
    # Earlier releases took a footer below a notice for part of it, and what was accepted then must still match.
    prefix = "" if remark.is_below_notice else COVER_NOTE_PREFIX
    return Finding(
        code="unknown_wording",
        severity="warning" if is_excused else "error",
        message=f"{where} says: “{quote}”. Check that it changes nothing in the notice.",
        wording=prefix + _with_slots(sentence, record),
    )


def _with_slots(sentence: str, record: Record) -> str:
    """Return the sentence as it would stand above any notice, so that accepting it once is enough."""
    shares = [event.underlying for event in record.events]
    slots = [("number", record.notice.number), *(("name", s.name) for s in shares), *(("code", s.code) for s in shares)]
    for slot, value in slots:
        if value:
            sentence = regex.sub(rf"\b{regex.escape(value)}\b", f"{{{slot}}}", sentence)
    return _ANY_NOTICE_NUMBER.sub("{notice}", sentence)
