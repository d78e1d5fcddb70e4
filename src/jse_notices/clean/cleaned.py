"""Runs the cleaning steps in order."""

from dataclasses import dataclass

from jse_notices.clean import characters, furniture, header_labels, markup
from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.record import Evidence
from jse_notices.model.text import SourceText, Span


@dataclass(frozen=True)
class Cleaned:
    """Rules match `flat`, where every gap is one space, so that wrapping cannot change a result.

    `layout` is the same text with each gap as a space, CELL, LINE or PARAGRAPH. It only settles what words leave open.
    """

    source: SourceText
    flat: str
    layout: str
    page_labels: list[furniture.PageLabel]
    mapped: MappedText

    def evidence(self, span: Span) -> Evidence:
        start, end = self.mapped.source_span(span)
        return Evidence(quote=self.source.text[start:end], start=start, end=end, page=self.source.page_at(start))


def clean(source: SourceText) -> Cleaned:
    text = MappedText(source.text)
    furniture.strip_routine_footnotes(text)
    characters.normalise_characters(text)
    page_labels = furniture.page_labels(text)
    furniture.strip_running_lines(text)
    has_entities = "&" in text.text and ";" in text.text
    markup.strip_markup(text)
    if has_entities:
        characters.normalise_characters(text)
    characters.rejoin_words(text)
    characters.collapse_gaps(text)
    collapsed = text.text
    furniture.strip_letterhead(text)
    if source.page_starts:
        header_labels.lead_with_labels(text)
    if text.text != collapsed:
        characters.collapse_gaps(text)
    flat = text.text
    for gap in (characters.CELL, characters.LINE, characters.PARAGRAPH):
        flat = flat.replace(gap, " ")
    return Cleaned(source, flat, text.text, page_labels, text)
