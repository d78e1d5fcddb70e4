"""Cuts a cover note into sentences, and leaves out the mail headers, signatures and small print that it recognises."""

from collections.abc import Iterator
from itertools import groupby
from typing import Literal, NamedTuple

import regex

from jse_notices.clean.characters import PARAGRAPH
from jse_notices.clean.cleaned import Cleaned, clean
from jse_notices.cover import forms
from jse_notices.cover.signatures import is_name_like, is_signature_line, opens_signature
from jse_notices.cover.small_print import is_legal_paragraph, is_small_print, opens_footer
from jse_notices.model.text import SourceText, Span

_LINE = regex.compile(r"[^\s][^\n\v]*")
_SENTENCE_END = regex.compile(r"(?<=[.!?])(?<!\b(?:Mr|Mrs|Ms|Dr|No|Reg|EX|Ex|\p{Lu})\.) (?=\p{Lu})")
_SUBJECT_LABEL = regex.compile(r"subject ?:(?:\s*(?:(?:re|fwd?):|\[(?:ext\w*|caution)[^\]]{0,9}\]))*\s*", regex.I)
_NO_REPLY = regex.compile(r"\b(?:do.?not|no).?reply\b", regex.I)
_VERB = regex.compile(r"\b(?:is|are|was|were|has|will|\p{Ll}{3,}ed)\b")
_WHOLE_LINES = (forms.HEADER, forms.SIGN_OFF, forms.QUOTE_LEAD)
_FULL_LINE = 55


class Sentence(NamedTuple):
    """A sentence of a cover note, with its span in the text that was read."""

    text: str
    span: Span
    place: Literal["message", "subject", "footer", "annotation"] = "message"
    message: int = 0
    """Which message of a forwarded chain it belongs to."""


class Note(NamedTuple):
    """The sentences of a cover note that have to be judged."""

    sentences: list[Sentence]
    people: str
    """The text of the From and To lines."""


class _Line(NamedTuple):
    """A line of the cleaned text, joined with those that it wraps onto."""

    text: str
    start: int


def read_note(text: str) -> Note:
    cleaned = clean(SourceText(text))
    sentences: list[Sentence] = []
    people, message = "", 0
    for is_header, group in groupby(_lines(cleaned), key=lambda line: bool(forms.HEADER.match(line.text))):
        block = list(group)
        if is_header and len(block) > 1 and any(line.text.lower().startswith("from") for line in block):
            message += 1
            people += " ".join(line.text for line in block if not _SUBJECT_LABEL.match(line.text)) + " "
            found = [sentence for line in block for sentence in _header_sentences(line)]
        else:
            found = list(_message_sentences([line for line in block if line.text], people))
        sentences += [s._replace(span=cleaned.mapped.source_span(s.span), message=message) for s in found if s.text]
    return Note([*sentences, *_removed_words(cleaned)], people)


def _removed_words(cleaned: Cleaned) -> Iterator[Sentence]:
    """Yield the words that the cleaning took out, since they count too."""
    for piece in cleaned.removals("markup_words", "stationery", "unexplained"):
        yield Sentence(forms.SAMPLE_LINE.sub("", " ".join(piece.text.split())), piece.in_source, "annotation")
    for piece in cleaned.removals("struck"):
        yield Sentence(f"Struck out or hidden: {' '.join(piece.text.split())}", piece.in_source)


def _lines(cleaned: Cleaned) -> list[_Line]:
    """Return the lines, with an empty one before each paragraph."""
    spans = [Span(0, 0)]
    last = ""
    layout = forms.SAMPLE_LINE.sub(lambda line: PARAGRAPH * len(line[0]), cleaned.layout)
    for match in _LINE.finditer(layout):
        start, end = match.start(), match.start() + len(match[0].rstrip())
        line = cleaned.flat[start:end]
        if PARAGRAPH in layout[spans[-1].end : start]:
            spans.append(Span(start, start))
            last = ""
        is_full = spans[-1].end - spans[-1].start > _FULL_LINE
        runs_on = is_full or (line[:1].islower() and not forms.CONTACT.search(line))
        if last and runs_on and not any(form.match(text) for form in _WHOLE_LINES for text in (last, line)):
            spans[-1] = Span(spans[-1].start, end)
        else:
            spans.append(Span(start, end))
            last = line
    return [_Line(cleaned.flat[start:end], start) for start, end in spans]


def _header_sentences(line: _Line) -> Iterator[Sentence]:
    label = _SUBJECT_LABEL.match(line.text)
    whole = Span(line.start, line.start + len(line.text))
    if label:
        yield Sentence(line.text[label.end() :], Span(line.start + label.end(), whole.end), "subject")
    elif _says_more(line.text):
        yield Sentence(line.text, whole)


def _says_more(header: str) -> bool:
    """Tell whether a line that should only name people and a time has a statement in it."""
    words = _NO_REPLY.sub(" ", forms.ADDRESS.sub(" ", header))
    return any(sign.search(words) for sign in (forms.WARNING_WORD, forms.NEGATION, _VERB))


def _message_sentences(lines: list[_Line], people: str) -> Iterator[Sentence]:
    texts = [line.text for line in lines]
    footer_start = signature_start = _signature_start(texts, people)
    in_signature = awaits_name = False
    for index, line in enumerate(lines):
        sign_off = forms.SIGN_OFF.match(line.text)
        in_signature |= bool(sign_off or _is_contact(line.text, people)) or index == signature_start
        skipped = sign_off.end() if sign_off else 0
        rest = line.text[skipped:].strip()
        is_first, awaits_name = awaits_name or bool(sign_off), bool(sign_off) and not rest
        if forms.QUOTE_LEAD.match(line.text) and not _says_more(line.text):
            continue
        if in_signature and is_signature_line(rest, texts[index + 1 : index + 20], people, is_first):
            continue
        sentences = [s for s in _split(rest, line.start + len(line.text) - len(rest)) if not _is_signed(s.text, people)]
        is_among_more = is_legal_paragraph([sentence.text for sentence in sentences])
        for sentence in sentences:
            # Without a signature, the footer starts with the first sentence of a paragraph of small print.
            if footer_start is None and is_among_more and opens_footer(sentence.text):
                footer_start = index
            if not is_small_print(sentence.text, is_among_more):
                in_footer = footer_start is not None and index >= footer_start
                yield sentence._replace(place="footer") if in_footer else sentence


def _signature_start(lines: list[str], people: str) -> int | None:
    """Return the index of the line after the last sign-off that has a name, or else of the last name above a job."""
    for index in reversed(range(len(lines))):
        sign_off = forms.SIGN_OFF.match(lines[index])
        name = (lines[index][sign_off.end() :].strip() or "".join(lines[index + 1 : index + 2])) if sign_off else ""
        if name and (is_name_like(name) or _is_contact(name, people)):
            return index + 1
    return next((at for at in reversed(range(len(lines) - 1)) if opens_signature(lines[at], lines[at + 1])), None)


def _is_contact(line: str, people: str) -> bool:
    return bool(forms.CONTACT.search(line)) or (len(line) > 2 and line in people)


def _split(words: str, start: int) -> Iterator[Sentence]:
    for part in _SENTENCE_END.split(words):
        yield Sentence(part, Span(start, start + len(part)))
        start += len(part) + 1


def _is_signed(sentence: str, people: str) -> bool:
    sign_off = forms.SIGN_OFF.match(sentence)
    return bool(sign_off and is_signature_line(sentence[sign_off.end() :], [], people, is_first=True))
