"""Reads the header's free text, the subject and the signatory, whose ends no pattern marks."""

import regex

from jse_notices.clean.characters import LINE, PARAGRAPH
from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.found import Found
from jse_notices.extract.notice.boundaries import (
    DATE_LABEL,
    HEADER_REACH,
    RELATES_LABEL,
    Extent,
)
from jse_notices.model.text import Span
from jse_notices.values.patterns import pattern

_NAME_LABEL = pattern(
    r"\bname (?:and|&) surname\b ?:?|\b(?:(?<!(?:of|in|new|company|member|'s) )name|from|signatory) ?:"
)
_DESIGNATION_LABEL = pattern(r"\bdesignation\b ?:?")
_AFTER_SUBJECT = pattern(
    rf"{_NAME_LABEL.pattern}|{_DESIGNATION_LABEL.pattern}|{RELATES_LABEL.pattern}|\bnumber ?:|"
    rf"(?:{DATE_LABEL.pattern})(?<=:)"
)
_LABEL = pattern(rf"{_AFTER_SUBJECT.pattern}|\bsubject ?:")
_BODY_OPENING = pattern(
    r"\b(?:dear\b|members'? (?:notice|attention|are)|please\b|(?-i:The|This|We|An?|In|With) (?-i:[a-zJ]))"
)
_SENTENCE = regex.compile(r"\b(?:has|have|will|is|are) [a-z]")
_UNLABELLED_SUBJECT = pattern(r"(?<=\d )(?:re: ?)?treatment\b")
_CAPITALS = regex.compile(r"(?:[^\sa-z]++(?: |$))++")
_VALUE_REACH = 400


def read_subject(text: Cleaned, extent: Extent) -> Found[str] | None:
    """Reads the subject, which ends at the next label or where the body starts."""
    if extent.subject_label is None:
        heading = _UNLABELLED_SUBJECT.search(text.flat, extent.span.start, extent.span.start + _VALUE_REACH)
        if heading is None:
            return None
        end = _first_gap(text, heading.start(), min(extent.span.end, heading.start() + _VALUE_REACH), PARAGRAPH)
        opening = _BODY_OPENING.search(text.flat, heading.start(), end)
        return _value(text.flat, heading.start(), opening.start() if opening else end)
    start = extent.subject_label.end
    start += text.flat.startswith(" ", start)
    limit = min(extent.span.end, start + _VALUE_REACH)
    label = _AFTER_SUBJECT.search(text.flat, start, limit)
    if label and not _SENTENCE.search(text.flat, start, label.start()):
        return _value(text.flat, start, label.start())
    capitals = _CAPITALS.match(text.flat, start, limit)
    if capitals and len(capitals[0]) > 20 and not text.flat[start : limit + 200].isupper():
        # A subject in capitals runs on over line ends, up to the line where ordinary text starts.
        last_line_end = max(text.layout.rfind(gap, start, capitals.end()) for gap in (LINE, PARAGRAPH))
        limit = last_line_end if last_line_end > start else capitals.end()
        return _value(text.flat, start, _first_gap(text, start, limit, PARAGRAPH))
    return _value(text.flat, start, _line_value_end(text, start, limit))


def read_signatory(
    text: Cleaned, extent: Span, subject_end: int | None
) -> tuple[Found[str] | None, Found[str] | None, int]:
    """Gives the signatory's name and designation, and the offset at which the header ends."""
    flat = text.flat
    limit = min(extent.end, extent.start + HEADER_REACH if subject_end is None else subject_end + 120)
    name_label = _NAME_LABEL.search(flat, extent.start, limit)
    if name_label:
        limit = min(extent.end, max(limit, name_label.end() + 100))
    role_label = _DESIGNATION_LABEL.search(flat, extent.start, limit)
    name = designation = None
    end = extent.start
    if name_label:
        before_role = role_label.start() if role_label and role_label.start() >= name_label.end() else None
        name = _value(flat, name_label.end(), before_role or _line_value_end(text, name_label.end() + 1, limit))
        end = name_label.end()
    if role_label:
        stop = _line_value_end(text, role_label.end() + 1, min(extent.end, role_label.end() + 120))
        designation = _value(flat, role_label.end(), stop)
        # Unless each label starts a line, the designation's end is a guess, and the body must not lose words to it.
        is_laid_out = all(
            text.layout[label.start() - 1] != " " for label in _LABEL.finditer(flat, extent.start + 1, stop)
        )
        end = stop if is_laid_out and text.layout[stop : stop + 1] in (LINE, PARAGRAPH) else role_label.end()
    return name, designation, end


def _line_value_end(text: Cleaned, start: int, limit: int) -> int:
    """Finds the end of a value that no label follows: its line's end, or a last word or two wrapped below."""
    if opening := _BODY_OPENING.search(text.flat, start + 1, limit):
        limit = opening.start() - 1
    end = _first_gap(text, start, limit, LINE, PARAGRAPH)
    if end < limit and text.layout[end] == LINE and _BODY_OPENING.match(text.flat, limit + 1) and limit - end < 25:
        return limit
    return end


def _first_gap(text: Cleaned, start: int, limit: int, *gaps: str) -> int:
    return min([limit, *(at for gap in gaps if (at := text.layout.find(gap, start, limit)) >= 0)])


def _value(flat: str, start: int, end: int) -> Found[str] | None:
    raw = flat[start:end]
    value = raw.strip()
    start += len(raw) - len(raw.lstrip())
    return Found(value, Span(start, start + len(value))) if value else None
