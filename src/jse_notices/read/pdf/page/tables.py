"""Puts a page's lines in reading order. A row whose cells wrap is read cell by cell."""

import math
import re
from bisect import bisect, bisect_left
from collections.abc import Iterator
from itertools import pairwise
from operator import attrgetter
from typing import NamedTuple

from jse_notices.read.pdf.layout import group_lines
from jse_notices.read.pdf.page.geometry import Run
from jse_notices.read.pdf.page.line_text import LineJoiner
from jse_notices.read.pdf.page.paths import Paths
from jse_notices.read.pdf.page.text_runs import TextRuns

_Lines = list[list[Run]]

# A contract code or a label starts a row of its own, even where no rule says so.
_STARTS_ROW = re.compile(r"\d+[A-Za-z]{3}\d|.*:$")
_PADDING = 6
# These are shares of the font size.
_LETTER_WIDTH, _WIDEST_LEADING = 0.55, 3
_HEADING_LINES = 4


class _Band(NamedTuple):
    """A range of lines that may be one row of a table, with the borders between its cells."""

    start: int
    end: int
    borders: list[float]
    is_ruled: bool


class _Cell(NamedTuple):
    """The lines of one cell, their texts, and its borders. An outer cell may lack one."""

    lines: _Lines
    texts: list[str]
    left: float | None
    right: float | None


def rows(lines: _Lines, paths: Paths, text_runs: TextRuns, joiner: LineJoiner) -> Iterator[str]:
    """Yields the text of each line, or of each table row that takes several lines, with tabs between its cells."""
    done = 0
    ruled = list(_ruled_bands(lines, paths))
    unruled = [
        band for band in _drawn_bands(lines) if not any(r.start < band.end and band.start < r.end for r in ruled)
    ]
    for band in sorted(ruled + unruled):
        cells = _cells(lines[band.start : band.end], band, text_runs, joiner)
        if len(cells) > 1 and _is_one_row(cells, band, paths):
            yield from map(joiner.text_of, lines[done : band.start])
            keeps_spaces = any(line[-1].text.endswith(" \r\n") for line in lines)
            yield "\t".join(_unwrapped(cell, band.is_ruled and keeps_spaces) for cell in cells)
            done = band.end
    yield from map(joiner.text_of, lines[done:])


def _ruled_bands(lines: _Lines, paths: Paths) -> Iterator[_Band]:
    """Yields the lines between each two horizontal rules that a vertical rule divides."""
    if not paths.vertical:
        return
    depths = [-line[0].baseline for line in lines]
    levels = [rule.level for rule in paths.horizontal if any(rule.overlaps(border, -1.5) for border in paths.vertical)]
    for top, bottom in pairwise(levels):
        start, end = bisect_left(depths, -top), bisect_left(depths, -bottom)
        if end - start > 1:
            borders = [
                border.centre for border in paths.vertical if border.bottom < bottom + 3 and border.top > top - 3
            ]
            runs = [run for line in lines[start:end] for run in line]
            left, right = min(run.left for run in runs), max(run.right for run in runs)
            if any(left < border < right for border in borders):
                yield _Band(start, end, borders, is_ruled=True)


def _drawn_bands(lines: _Lines) -> Iterator[_Band]:
    """Finds rows that have no rules. Where drawing goes back up and to the right, it has started another cell."""
    drawn = sorted([(run.order, run.left, index, run.right) for index, line in enumerate(lines) for run in line])
    climbs = sorted(
        (start, last + 1, left - 1)
        for (_, _, last, right), (_, left, start, _) in pairwise(drawn)
        if start < last and left > right
    )
    bands: list[_Band] = []
    for start, end, border in climbs:
        if bands and start < bands[-1].end:
            bands[-1] = _Band(bands[-1].start, max(end, bands[-1].end), [*bands[-1].borders, border], is_ruled=False)
        else:
            bands.append(_Band(start, end, [border], is_ruled=False))
    for band in bands:
        runs = [run for line in lines[band.start : band.end] for run in line]
        firsts = [line[0] for line in lines[band.start : band.end]]
        is_close = all(
            upper.baseline - lower.baseline < _WIDEST_LEADING * lower.size for upper, lower in pairwise(firsts)
        )
        borders = [_gutter(runs, border) for border in band.borders]
        if is_close and None not in borders:
            yield band._replace(borders=sorted({border for border in borders if border is not None}))


def _gutter(runs: list[Run], start: float) -> float | None:
    """Returns the right edge of the nearest clear channel to the left of a cell's first line, which may be indented."""
    reached, gutter = None, None
    for run in sorted(runs, key=attrgetter("left")):
        if run.left > start + 2:
            break
        if reached is not None and run.left - reached > run.size / 2:
            gutter = run.left - 1
        reached = run.right if reached is None else max(reached, run.right)
    return gutter


def _cells(lines: _Lines, band: _Band, text_runs: TextRuns, joiner: LineJoiner) -> list[_Cell]:
    borders = band.borders
    columns: list[list[Run]] = [[] for _ in range(len(borders) + 1)]
    for line in lines:
        for run in line:
            column = bisect(borders, run.left + 1)
            if column >= bisect(borders, run.right - run.size):
                columns[column].append(run)
                continue
            for glyph in text_runs.glyphs(run):
                columns[bisect(borders, glyph.centre)].append(glyph)
    cells = []
    for runs, (left, right) in zip(columns, pairwise([None, *borders, None]), strict=True):
        if cell_lines := group_lines(runs):
            cells.append(_Cell(cell_lines, [joiner.text_of(line) for line in cell_lines], left, right))
    return cells


def _is_one_row(cells: list[_Cell], band: _Band, paths: Paths) -> bool:
    """Whether the cells are one row, and not several without rules or a table drawn a column at a time."""
    if sum(bool(_STARTS_ROW.match(text)) for text in cells[0].texts) > 1:
        return False
    top, bottom = cells[0].lines[0][0], cells[0].lines[-1][0]
    if not band.is_ruled and any(
        bottom.top < rule.level < top.bottom - 2 and rule.left <= top.left < rule.right for rule in paths.horizontal
    ):
        return False
    tall = [cell for cell in cells if len(cell.lines) > 1]
    if len(tall) < 2:
        return True
    # Rows are drawn one after another, and the lines of a cell are too.
    first, second = tall[:2]
    if second.lines[0][0].order <= first.lines[-1][0].order:
        return False
    are_headings = len(tall) > 2 and band.end - band.start <= _HEADING_LINES
    return (
        are_headings or any(map(_wraps, tall)) or _are_parallel_blocks(first, second) or not _are_level(first, second)
    )


def _wraps(cell: _Cell) -> bool:
    return 2 * sum(_full_lines(cell)) >= len(cell.lines) - 1


def _full_lines(cell: _Cell) -> list[bool]:
    """Says for each line but the last whether it ends because the next word would not have fitted."""
    left = min(line[0].left for line in cell.lines)
    room = (math.inf if cell.right is None else cell.right) - left - _PADDING
    return [
        line[-1].right - line[0].left + (len(text.split()[0]) + 1) * _LETTER_WIDTH * line[0].size > room
        for line, text in zip(cell.lines, cell.texts[1:], strict=False)
    ]


def _are_parallel_blocks(first: _Cell, second: _Cell) -> bool:
    """Whether the cells open their lines with the same words, as two addresses side by side do."""
    openings = zip(*([text.split()[0] for text in cell.texts] for cell in (first, second)), strict=False)
    return sum(left == right and left.isalpha() for left, right in openings) > 1


def _are_level(first: _Cell, second: _Cell) -> bool:
    pairs = ((left[0], right[0]) for left in first.lines for right in second.lines)
    return sum(abs(left.baseline - right.baseline) < left.size / 4 for left, right in pairs) > 1


def _unwrapped(cell: _Cell, may_break_words: bool) -> str:
    """Returns a cell's text, with the lines joined that ended only for lack of room."""
    text = ""
    for line, words, is_full in zip(cell.lines, cell.texts, _full_lines(cell), strict=False):
        # Cleaning knows which words a hyphen at the end of a line breaks.
        if not is_full or words.endswith("-"):
            text += f"{words}\n"
        else:
            text += words if may_break_words and _is_broken_word(line, words, cell) else f"{words} "
    return text + cell.texts[-1]


def _is_broken_word(line: list[Run], words: str, cell: _Cell) -> bool:
    """Whether the line is one word that fills its cell and has no space after it, as other lines have."""
    if " " in words or " " in line[-1].text or cell.left is None or cell.right is None:
        return False
    return cell.right - cell.left - (line[-1].right - line[0].left) < 2 * _PADDING + line[0].size
