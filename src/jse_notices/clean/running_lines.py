"""Removes the header and footer lines that repeat from page to page."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import lru_cache

import regex

from jse_notices.clean.mapped_text import MappedText
from jse_notices.model.text import PAGE_BREAK, Span

# A page's header or footer lies within this many lines of its edge.
EDGE_LINES = 6
_LINE = re.compile(r"\S.*")
# Arithmetic, contract rows, their types and a notice's own header are never stationery, however often they repeat.
_CONTENT = regex.compile(
    r"=|\b(?:PHY|CSH|CFD|single stock|neutral|cents)\b|^(?:number|relates|date|subject)\b", regex.I
)
_is_content = lru_cache(maxsize=64)(_CONTENT.search)


def lines_by_page(text: str) -> list[list[re.Match[str]]]:
    """Gives the lines of each page that has any."""
    pages, start = [], 0
    for page in text.split(PAGE_BREAK):
        pages.append(list(_LINE.finditer(text, start, start + len(page))))
        start += len(page) + 1
    return [lines for lines in pages if lines]


def strip_running_lines(text: MappedText) -> None:
    """Takes out the lines that repeat at the top or the foot of the pages, and records them as stationery."""
    if PAGE_BREAK not in text.text:
        return
    pages = lines_by_page(text.text)
    heads = [lines[:EDGE_LINES] for lines in pages]
    feet = [lines[: -EDGE_LINES - 1 : -1] for lines in pages]
    # The first page keeps its head, which may hold the notice's title and number.
    first_head = {Span(*line.span()) for line in heads[0]} if heads else set()
    running = (set(_repeated(heads)) - first_head) | set(_repeated(feet))
    # Lines that follow each other are recorded as one block, since a sentence may run over them.
    blocks: list[Span] = []
    for start, end in sorted(running):
        runs_on = blocks and not text.text[blocks[-1].end : start].strip(" \t\n")
        blocks.append(Span(blocks.pop().start if runs_on else start, end))
    text.remove(blocks, "stationery")


def _repeated(edges: list[list[re.Match[str]]]) -> Iterator[Span]:
    """Finds the outermost lines that other pages have too. `edges` holds each page's lines from its edge inwards."""
    keys = [["".join(line[0].lower().split()) for line in lines] for lines in edges]
    counts = Counter(key for page in keys for key in set(page))
    enough = max(2, len(edges) // 2)
    for lines, page_keys in zip(edges, keys, strict=True):
        for line, key in zip(lines, page_keys, strict=True):
            if counts[key] < enough or _is_content(line[0]):
                break
            yield Span(*line.span())
