"""Judges what a file or a message says in its own text, outside the notices that are in it."""

from collections.abc import Sequence
from typing import NamedTuple

from jse_notices.cover.findings import Remark, acts_on_events, mark_finding
from jse_notices.cover.sentences import Sentence
from jse_notices.cover.unknown_sentences import unknown_among, unknown_sentences
from jse_notices.cover.versions import unknown_in_other_versions
from jse_notices.model.findings import Finding
from jse_notices.model.record import Record
from jse_notices.model.text import SourceText, Span
from jse_notices.read.mail.body import Body
from jse_notices.wording.fitting import fit


class OwnText(NamedTuple):
    """The text of a file or a message itself, apart from its attachments, with the records that were read from it."""

    records: list[Record]
    source: SourceText
    cover: Sequence[Span] = ()
    """The stretches above and between the notices in it."""
    footer_start: int = 0
    """Where the sender's ending starts, below the last notice."""
    body: Body = Body("")
    """Its formatting and its other versions, for an e-mail or an HTML file."""


def remarks_in(own: OwnText, notices: Sequence[Record], has_notice: bool) -> list[Remark]:
    """Return the unknown sentences. If no notice was found in the text, all of it is the cover note."""
    end = len(own.source.text)
    footer = Span(own.footer_start, end)
    remarks = []
    for span in [*own.cover, footer] if has_notice else [Span(0, end)]:
        for sentence in unknown_sentences(own.source.text[span.start : span.end], notices):
            if any(map(acts_on_events, notices)) and _is_notice_small_print(sentence.text):
                continue
            in_source = Span(span.start + sentence.span.start, span.start + sentence.span.end)
            remarks.append(Remark(sentence._replace(span=in_source), True, is_below_notice=span is footer))
    annotations = [Sentence(m.words, m.span, "annotation") for m in own.body.marks if m.kind == "annotation"]
    elsewhere = unknown_among(annotations, notices) + unknown_in_other_versions(own.body, notices)
    return remarks + [Remark(sentence) for sentence in elsewhere]


def _is_notice_small_print(sentence: str) -> bool:
    """Tell whether a sentence is a classification or the like, which a page may bear above its title as well."""
    matches = fit(sentence, frozenset()) or []
    return bool(matches) and all("small_print" in match.labels for match in matches)


def marks_against(record: Record, own: OwnText, is_own: bool) -> list[tuple[Finding, Span | None]]:
    """Return a finding for the first mark of each kind that holds the record.

    Struck-out text matters anywhere. The other marks matter only inside a notice: logos and preview lines are usual
    above and below one, and their words are read with the cover note.
    """
    marks = [mark for mark in own.body.marks if mark.kind == "struck" and (is_own or acts_on_events(record))]
    if is_own and own.body.marks and acts_on_events(record):
        end = len(own.source.text[: own.footer_start].rstrip())
        start = min((found.start for found in record.evidence.values()), default=end)
        marks += [mark for mark in own.body.marks if start < mark.span.end and mark.span.start < end]
    return [(mark_finding(mark), mark.span) for mark in {mark.kind: mark for mark in reversed(marks)}.values()]
