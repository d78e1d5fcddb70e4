"""Runs the cleaning steps in order."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import regex

from jse_notices.clean import characters, letterhead
from jse_notices.clean.footnotes import strip_footnotes
from jse_notices.clean.mapped_text import Change, MappedText, Reason, Removal
from jse_notices.clean.markup import strip_markup
from jse_notices.clean.running_lines import PageNumber, strip_page_numbers, strip_running_lines
from jse_notices.clean.tables import rejoin_columns, repair_header
from jse_notices.model.record import Evidence
from jse_notices.model.text import SourceText, Span

# A break in the first or last letters of an address leaves a piece that does not look like one.
_WRAPPED_ENDS = [
    re.compile(wording)
    for wording in (r"h\s?t\s?t\s?p\s?s?\s?:\s?/\s?/\s?", r"w\s?w\s?w\s?\.\s?(?=jse)", r"\.\s(?=pdf\b)")
]
_ADDRESS = re.compile(r"(?:://|www\.|@)\S*")
_NEXT_PIECE = re.compile(r"\s(?P<piece>[\w%/.#?=&-]*[\w/%-])(?=[>).,]{0,2}(?:\s|$))")
# No sentence has an escaped byte, a file's extension or a path of several steps.
_ONLY_IN_ADDRESSES = re.compile(r"%[2-7][\dA-F]|\.(?:pdf|aspx|html?)$|[a-z]/[\w.-]+/[a-z]|[a-z]/[a-z]+-[a-z]", re.I)
_ADDRESS_WORD = re.compile(r"[a-z]+|\d+", re.I)
# The words of the JSE's own addresses. Any other word after an address could be the start of a sentence.
_KNOWN_WORDS = frozenset(
    {"www", "jse", "co", "za", "com", "clientportal", "redirects", "communication", "content", "services"}
    | {"market", "notice", "notices", "and", "circulars", "pdf", "aspx"}
)
# A converter may take the widely spaced words of a justified line for columns, and put the link below among them.
_LINK_TOO_EARLY = regex.compile(r"(?<=\p{L}\s)(?P<link>https?://\S+)\s(?:\p{L}+\s){0,10}at(?=\s*$)")
# Where the line break after an address was lost, the next word would pass as part of it.
_RUNS_INTO_WORD = re.compile(r"\.(?:pdf|aspx|co\.za)(?=[A-Z])")
_LAST_LINES_CHARACTERS = 300
_MOST_WRAPS = 3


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
    for step in (letterhead.strip_letterhead, repair_header, rejoin_columns, _rejoin_links):
        before = text.text
        step(text)
        if text.text != before:
            characters.join_gaps(text)
    return Cleaned(source, characters.flattened(text.text), text.text, page_numbers, text)


def _rejoin_links(text: MappedText) -> None:
    """Removes each gap inside an address, and restores a lost one after it. Gaps must be collapsed already."""
    ends = sorted(match.span() for pattern in _WRAPPED_ENDS for match in pattern.finditer(text.text))
    text.replace((Span(at, at + 1), "") for end in ends for at in range(*end) if text.text[at].isspace())
    gaps: set[int] = set()
    for match in _ADDRESS.finditer(text.text):
        address, end = match[0], match.end()
        for _ in range(_MOST_WRAPS):
            following = _NEXT_PIECE.match(text.text, end)
            if not (following and _continues(address, following["piece"])):
                break
            gaps.add(end)
            address, end = address + following["piece"], following.end()
    text.replace((Span(at, at + 1), "") for at in sorted(gaps))
    text.replace((Span(end.end(), end.end()), " ") for end in _RUNS_INTO_WORD.finditer(text.text))
    last_lines = max(0, len(text.text) - _LAST_LINES_CHARACTERS)
    text.move((Span(*match.span("link")), match.end()) for match in _LINK_TOO_EARLY.finditer(text.text, last_lines))


def _continues(address: str, piece: str) -> bool:
    """Tells whether the piece can only be the rest of the address."""
    if address.endswith((">", ")", ",")) or address == "@":
        return False
    if not address.startswith("@") and _ONLY_IN_ADDRESSES.search(piece) and not piece.startswith(("www.", "http")):
        return True
    last_word = re.split(r"[^A-Za-z]", address)[-1]
    words = _ADDRESS_WORD.findall((last_word + piece).lower())
    # After "jse.co.za/", a lone "and" or "Market" could just as well be the sentence going on.
    could_be_prose = not last_word and not address.endswith("-") and piece.lower() in ("and", "market", "notice", "jse")
    return bool(words) and _KNOWN_WORDS.issuperset(words) and not could_be_prose
