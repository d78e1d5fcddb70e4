"""Finds text that is struck through, and text that is a stamp or a watermark."""

from bisect import bisect_left
from collections.abc import Iterator
from operator import attrgetter

from jse_notices.read.pdf.page import render_diff
from jse_notices.read.pdf.page.geometry import Box, Margins, Run
from jse_notices.read.pdf.page.objects import Colour, PageObjects
from jse_notices.read.pdf.page.paths import Paths, Rule
from jse_notices.read.pdf.page.text_runs import TextRuns

# These are heights above the baseline, as shares of the font size. An underline is lower, and a cell's top edge higher.
_STRIKE_FROM, _STRIKE_TO = 0.1, 0.58
_THICKEST_STRIKE = 7
# These are multiples of the page's usual size.
_LARGE, _HUGE = 1.5, 2.5
_PHRASE, _SMALLEST_BODY = 12, 10
_VIVID, _PALE = 100, range(150, 250)
_BASELINE = attrgetter("baseline")


def without_struck(
    objects: PageObjects, text_runs: TextRuns, paths: Paths, runs: list[Run]
) -> tuple[list[Run], list[Run]]:
    """Returns the text that is left standing, and the glyphs that a line goes through."""
    bars = (area for area in paths.areas if area.height < _THICKEST_STRIKE)
    lines = [*paths.horizontal, *(Rule(bar.left, bar.bottom, bar.right, bar.top, [bar.order]) for bar in bars)]
    if not lines or not runs:
        return runs, []
    by_level, tallest = sorted(runs, key=_BASELINE), max(run.size for run in runs)
    crossed: dict[Run, list[Rule]] = {}
    for line in lines:
        level = line.level
        first, last = (bisect_left(by_level, y, key=_BASELINE) for y in (level - _STRIKE_TO * tallest, level))
        for run in by_level[first:last]:
            through = _STRIKE_FROM < (level - run.baseline) / run.size < _STRIKE_TO and line.height < 0.7 * run.size
            if through and line.left + 1 < run.right and run.left + 1 < line.right and _shows(objects, line, run):
                crossed.setdefault(run, []).append(line)
    if not crossed:
        return runs, []
    standing: list[Run] = []
    struck: list[Run] = []
    for run in runs:
        glyphs = text_runs.glyphs(run) if run in crossed else []
        hit = [glyph for glyph in glyphs if any(line.left < glyph.centre < line.right for line in crossed[run])]
        struck += hit
        standing += [glyph for glyph in glyphs if glyph not in hit] if hit else [run]
    return standing, struck


def _shows(objects: PageObjects, line: Rule, run: Run) -> bool:
    crossing = Box(max(line.left, run.left), line.bottom - 1, min(line.right, run.right), line.top + 1)
    return render_diff.shows(objects, line.orders, crossing)


def stamped(objects: PageObjects, runs: list[Run]) -> Iterator[Run]:
    """Yields the level text that stands out by size or colour and is no part of the flow, whatever it says."""
    sizes = sorted(run.size for run in runs if len(run.text) > _PHRASE) or [0]
    # On a last page the small print of the footer may outnumber the body.
    usual, margins = max(sizes[len(sizes) // 2], _SMALLEST_BODY), Margins(objects.paper)
    for run in runs:
        if run.size >= _LARGE * usual and _is_watermark(objects, run, runs, usual, margins):
            yield run
    # What was added to a finished page is drawn last, and has no place in its structure.
    added: list[Run] = []
    for run in sorted(runs, key=attrgetter("order"), reverse=True):
        is_large = run.size >= _LARGE * usual
        if objects.is_tagged(run.order) or not (is_large or _is_vivid(objects.colours([run])[0])):
            if added and not _follows(run, added[-1]):
                yield from (last for last in added if last.size >= _LARGE * usual or not margins.at_edge(last))
            break
        added.append(run)


def _is_watermark(objects: PageObjects, run: Run, runs: list[Run], usual: float, margins: Margins) -> bool:
    """Whether large text lies over smaller text, or is pale or huge below the page's head."""
    if any(other.size < 0.8 * run.size and other.overlaps(run, 0.4 * other.size) for other in runs):
        return True
    *levels, opacity = objects.colours([run])[0]
    is_pale = min(levels) in _PALE or opacity < 200
    return not margins.in_head(run) and (is_pale or run.size >= _HUGE * usual)


def _is_vivid(colour: Colour) -> bool:
    return max(colour[:3]) - min(colour[:3]) > _VIVID


def _follows(before: Run, after: Run) -> bool:
    """Whether `after` is on the same line or one of the next, in much the same size."""
    return -1 < before.baseline - after.baseline < 3 * before.size and after.size < 2 * before.size
