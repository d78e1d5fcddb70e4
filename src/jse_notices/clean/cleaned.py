"""Runs the cleaning steps in order."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from jse_notices.clean import characters, letterhead
from jse_notices.clean.footnotes import strip_footnotes
from jse_notices.clean.header_layout import repair_header
from jse_notices.clean.links import rejoin_links
from jse_notices.clean.mapped_text import Change, MappedText, Reason, Removal
from jse_notices.clean.markup import strip_markup
from jse_notices.clean.page_numbers import PageNumber, strip_page_numbers
from jse_notices.clean.running_lines import strip_running_lines
from jse_notices.clean.table_layout import rejoin_columns
from jse_notices.model.record import Evidence
from jse_notices.model.text import SourceText, Span


@dataclass(frozen=True)
class Cleaned:
    """A source text without its markup and stationery, ready for the rules."""

    source: SourceText
    flat: str
    """The text that rules match. Every gap in it is one space, so that wrapping cannot change a result."""
    layout: str
    """The same text with each gap as a space, CELL, LINE or PARAGRAPH. It only settles what words leave open."""
    page_numbers: list[PageNumber]
    mapped: MappedText

    def respelt(self, changes: list[Change]) -> "Cleaned":
        """Gives a copy in which some words are spelt otherwise. Its evidence still quotes the source."""
        mapped = self.mapped.copy()
        mapped.replace(changes)
        return Cleaned(self.source, characters.flattened(mapped.text), mapped.text, self.page_numbers, mapped)

    def removals(self, *reasons: Reason) -> Iterator[Removal]:
        """Gives what the cleaning took out for any of these reasons."""
        return self.mapped.removals(*reasons)

    def evidence(self, in_source: Span) -> Evidence:
        start, end = in_source
        return Evidence(quote=self.source.text[start:end], start=start, end=end, page=self.source.page_at(start))


def clean(source: SourceText, respell: Callable[[str], list[Change]] = lambda _: []) -> Cleaned:
    """Cleans a text. `respell` gives changes to make before the stationery is looked for."""
    text = MappedText(source.text)
    characters.normalise_characters(text)
    text.replace(respell(text.text))
    has_entities = "&" in text.text and ";" in text.text
    strip_markup(text)
    if has_entities:
        characters.normalise_characters(text)
    letterhead.strip_logos(text)
    page_numbers = strip_page_numbers(text)
    strip_footnotes(text)
    strip_running_lines(text)
    characters.rejoin_hyphenated_words(text)
    characters.collapse_gaps(text)
    for step in (letterhead.strip_letterhead, repair_header, rejoin_columns, rejoin_links):
        before = text.text
        step(text)
        if text.text != before:
            characters.join_gaps(text)
    return Cleaned(source, characters.flattened(text.text), text.text, page_numbers, text)
