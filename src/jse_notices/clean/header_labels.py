"""Puts a header's label before its value, where a PDF's table centres the label or wraps it."""

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import Span

_HEADER_CHARACTERS = 1500
_LINE = r"(?!(?:number|relates|date|subject|name|designation|tel)\b|www\.)[^\n\v]{1,150}\n"
_BOX = r"[^\n\v]{0,4}(?:equity|commodity|currency|interest|bond)[^\n\v]{0,50}\n"
# Each finds the line above a value, the value's first lines, and then the label that should have led them.
_LATE_LABELS = [
    regex.compile(wording, regex.I | regex.M)
    for wording in (
        rf"^number:[^\n\v]{{3,30}}\n(?P<value>)(?:{_BOX}){{1,6}}(?P<label>relates to:)",
        rf"^date:[^\n\v]{{4,30}}\d{{4}}\n(?P<value>)(?:{_LINE}){{1,5}}(?P<label>subject:)",
        rf"^name and surname:[^\n\v]{{3,60}}\n(?P<value>){_LINE}(?P<label>designation:)",
    )
]
_WRAPPED_NAME_LABEL = regex.compile(
    r"^name and(?P<value>)\s(?!surname)[^\n\v]{3,60}\n(?P<label>surname:)", regex.I | regex.M
)


def lead_with_labels(text: MappedText) -> None:
    for wording in (_WRAPPED_NAME_LABEL, *_LATE_LABELS):
        changes = []
        for match in wording.finditer(text.text, 0, _HEADER_CHARACTERS):
            label = f" {match['label']}" if wording is _WRAPPED_NAME_LABEL else f"{match['label']} "
            changes += [(Span(*match.span("value")), label), (Span(*match.span("label")), "")]
        text.replace(changes)
