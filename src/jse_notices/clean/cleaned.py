"""Runs the cleaning steps in order."""

from collections.abc import Callable
from dataclasses import dataclass, replace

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
    set_aside: list[furniture.SetAside]

    def mended(self, changes: list[tuple[Span, str]]) -> "Cleaned":
        self.mapped.replace(changes)
        return replace(self, flat=_flattened(self.mapped.text), layout=self.mapped.text)

    def evidence(self, in_source: Span) -> Evidence:
        start, end = in_source
        return Evidence(quote=self.source.text[start:end], start=start, end=end, page=self.source.page_at(start))


def clean(source: SourceText, mend: Callable[[str], list[tuple[Span, str]]] = lambda _: []) -> Cleaned:
    """`mend` gives changes to make before the page's furniture is looked for."""
    text = MappedText(source.text)
    set_aside = furniture.strip_routine_footnotes(text)
    characters.normalise_characters(text)
    text.replace(mend(text.text))
    page_labels = furniture.page_labels(text)
    set_aside += furniture.strip_running_lines(text)
    has_entities = "&" in text.text and ";" in text.text
    markup.strip_markup(text)
    if has_entities:
        characters.normalise_characters(text)
    characters.rejoin_words(text)
    characters.collapse_gaps(text)
    collapsed = text.text
    set_aside += furniture.strip_letterhead(text)
    if source.page_starts:
        header_labels.lead_with_labels(text)
    if text.text != collapsed:
        characters.collapse_gaps(text)
    return Cleaned(source, _flattened(text.text), text.text, page_labels, text, set_aside)


def _flattened(layout: str) -> str:
    return layout.replace(characters.CELL, " ").replace(characters.LINE, " ").replace(characters.PARAGRAPH, " ")
