"""Judges what a file or a message says in its own text, outside the notices that are in it."""

from collections.abc import Sequence
from typing import NamedTuple

import regex

from jse_notices.cover import forms
from jse_notices.cover.findings import Remark, acts_on_events, mark_finding
from jse_notices.cover.sentences import Sentence
from jse_notices.cover.small_print import opens_footer
from jse_notices.cover.unknown_sentences import unknown_among, unknown_sentences
from jse_notices.extract.notice.boundaries import RELATES_LABEL
from jse_notices.model.findings import Finding
from jse_notices.model.record import Record
from jse_notices.model.text import SourceText, Span
from jse_notices.read.mail.body import Body, is_annotation
from jse_notices.wording.fitting import fit
from jse_notices.wording.search import Search

# A mail program that makes plain text from HTML adds these: a link's address, a list's numbers, a picture's caption.
_LINK = regex.compile(r"<(?:mailto|tel|https?|file):[^<>]*+>", regex.I)
_LIST_NUMBER = regex.compile(r"^[ \t]*+(?:\d{1,2}[.)]|[a-z][.)]|o)[ \t]{2,}|^[ \t]++(?:\d{1,2}|[a-z])\. ", regex.M)
_CAPTION = regex.compile(r"\[(?:image: )?([^\[\]]{1,300}+)\]")
_WORD = regex.compile(r"[\p{L}\p{N}]+")
# A shorter sentence, such as "Disregard it", may be a piece of a longer one that means something else.
_FEWEST_WORDS = 5
_MOST_COMPARED = 2000

_LINE = regex.compile(r"[^\s>][^\r\n]*+")
# No footer is longer than this, and each possible start of one costs a reading of the rest.
_MOST_CHARACTERS = 20_000
_MOST_TRIES = 10
_CLOSING_REACH = 600
_NOTICE_HEADER = regex.compile(r"^\W*(?:(?:JSE )?market notice\W*$|(?:number|notice no)\W*\d+ ?/)", regex.I | regex.M)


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
    elsewhere = unknown_among(annotations, notices) + _unknown_in_other_versions(own.body, notices)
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


def _unknown_in_other_versions(body: Body, notices: Sequence[Record]) -> list[Sentence]:
    """Return the unknown sentences that only another version has. Their spans do not count in the main text."""
    found: list[Sentence] = []
    main = _words(body.text) if body.other_versions else ""
    captions = {_words(mark.words) for mark in body.marks if mark.kind == "annotation"}
    for version in body.other_versions:
        text, remarks = _without_captions(_LIST_NUMBER.sub("", _LINK.sub("", version)), main)
        sentences = unknown_sentences(text, notices) + unknown_among(remarks, notices)
        found += [s for s in sentences[:_MOST_COMPARED] if not _is_in(s.text, main) and _words(s.text) not in captions]
        found += sentences[_MOST_COMPARED:]
    return found


def _without_captions(text: str, main: str) -> tuple[str, list[Sentence]]:
    """Take out the words in square brackets that the main text lacks, and return them as annotations."""
    added = {words for words in _CAPTION.findall(text)[:_MOST_COMPARED] if _words(words) not in main}
    captions = [" ".join(words.split()) for words in sorted(added)]
    remarks = [Sentence(words, Span(0, 0), "annotation") for words in captions if is_annotation(words)]
    return _CAPTION.sub(lambda match: " " if match[1] in added else match[0], text), remarks


def _is_in(sentence: str, main: str) -> bool:
    words = _words(sentence)
    return words in main and (len(words.split()) >= _FEWEST_WORDS or not forms.WARNING_WORD.search(sentence))


def _words(text: str) -> str:
    """Return the text's words in lower case, with a space round each, and without addresses."""
    bare = forms.ADDRESS.sub(" ", _LINK.sub(" ", text))
    return f" {' '.join(_WORD.findall(bare.lower()))} "


def footer_start(text: str, is_message: bool = True) -> int:
    """Return the offset at which the footer starts, or the text's length if it has none.

    In a file that is no message, a sign-off may be the notice's own, and the forms must then judge what is under it.
    So there a footer has to follow the notice's closing lines, and to have a sender's small print in it.
    """
    lines = _LINE.finditer(text, text.rfind("\n", 0, max(0, len(text) - _MOST_CHARACTERS)) + 1)
    for start in [line.start() for line in lines if _may_start_footer(line[0].strip())][-_MOST_TRIES:]:
        above = " ".join(text[max(0, start - _CLOSING_REACH) : start].split())
        is_senders = is_message or (
            Search("CLOSING_LINES").fits(above) and any(map(_opens_small_print, _LINE.findall(text, start)))
        )
        if is_senders and not _may_hold_notice(text[start:]):
            return start
    return len(text)


def _may_hold_notice(ending: str) -> bool:
    if RELATES_LABEL.search(ending) or _NOTICE_HEADER.search(ending):
        return True
    return any(forms.NOTICE_TERM.search(sentence.text) for sentence in unknown_sentences(ending, []))


def _may_start_footer(line: str) -> bool:
    return bool(forms.SIGN_OFF.match(line)) or _opens_small_print(line)


def _opens_small_print(line: str) -> bool:
    return bool(forms.DEVICE_LINE.match(line) or opens_footer(line))
