"""Leaves out the text that a person cannot see. Geometry clears nearly all of it, and rendering judges the rest."""

from collections.abc import Iterator
from itertools import compress, repeat
from typing import Any, NamedTuple

import pypdfium2.raw as pdfium_c

from jse_notices.read.pdf.page import pdfium_batch, render_diff
from jse_notices.read.pdf.page.geometry import Box, ObjectBox, Run, edges_of, transformed
from jse_notices.read.pdf.page.objects import TEXT, Colour, PageObjects
from jse_notices.read.pdf.page.paths import Area, Paths
from jse_notices.read.pdf.page.text_runs import TextRuns

_WHITE = (255, 255, 255)
_PLAIN_CONTRAST = 60
_SMALLEST_LEGIBLE = 2.5
# A cell's edge often shaves the tails of its letters.
_SHAVED = 1.5
_FILLED = {pdfium_c.FPDF_TEXTRENDERMODE_FILL, pdfium_c.FPDF_TEXTRENDERMODE_FILL_STROKE}


class Visibility(NamedTuple):
    """A page's text by how well it shows. `obscured` text leaves ink, but is faint, tiny or partly cut off."""

    visible: list[Run]
    hidden: list[Run]
    obscured: list[Run]


def split_by_visibility(objects: PageObjects, text_runs: TextRuns, paths: Paths) -> Visibility:
    """Sorts the page's level text into visible, hidden and obscured."""
    doubtful = set(_doubtful(objects, text_runs.runs, paths))
    if not doubtful:
        return Visibility(text_runs.runs, [], [])
    visibility, twins = Visibility([], [], []), text_without_characters(objects, text_runs)
    for run in text_runs.runs:
        if run not in doubtful:
            visibility.visible.append(run)
            continue
        patch = Box(run.left - 1, run.bottom - 1, run.right + 1, run.top + 1).intersection(objects.paper)
        orders = [run.order, *(twin.order for twin in twins if twin.overlaps(run))]
        contrast = render_diff.contrast(objects, orders, patch) if patch.width and patch.height else None
        if contrast is None or contrast.max() < render_diff.NOTICEABLE:
            visibility.hidden.append(run)
        elif run.size < _SMALLEST_LEGIBLE:
            visibility.obscured.append(run)
        else:
            glyphs, legible = text_runs.glyphs(run), contrast >= render_diff.LEGIBLE
            lost = [
                glyph for glyph in glyphs if not _is_legible(glyph.text[0], text_runs.tight_box(glyph), patch, legible)
            ]
            visibility.obscured.extend(lost)
            visibility.visible.extend([glyph for glyph in glyphs if glyph not in lost] if lost else [run])
    return visibility


def text_without_characters(objects: PageObjects, text_runs: TextRuns) -> list[ObjectBox]:
    """Returns the text objects that have ink but no characters, as one drawn over its own copy has."""
    lettered = {run.order for run in text_runs.runs} | {run.order for run in text_runs.slanted}
    edges = objects.edges
    silent = (order for order in objects.orders(TEXT) if order not in lettered)
    return [objects.box(order) for order in silent if edges[order][3] - edges[order][1] > _SMALLEST_LEGIBLE]


def _is_legible(character: str, glyph: Box, patch: Box, legible: Any) -> bool:
    """Whether most of a letter's height shows, or any of a sign. The edge columns may hold a neighbour's ink."""
    scale = render_diff.scale_for(patch)
    left, right = (round((x - patch.left) * scale) for x in (glyph.left, glyph.right))
    top, bottom = (round((patch.top - y) * scale) for y in (glyph.top, glyph.bottom))
    if right <= left or bottom <= top or character == "_":
        return True
    edge = int(right - left > 6)
    rows = legible[max(top - 1, 0) : max(bottom + 1, 0), max(left + edge, 0) : max(right - edge, 0)].any(axis=1)
    (inked,) = rows.nonzero()
    return bool(len(inked) and (not character.isalnum() or inked[-1] - inked[0] + 2 >= 0.6 * (bottom - top)))


def _doubtful(objects: PageObjects, runs: list[Run], paths: Paths) -> Iterator[Run]:
    """Yields the runs that may not show, because of their colour, size, place, layer or clipping."""
    handles = [objects.handles[run.order] for run in runs]
    colours = objects.colours(runs)
    if pale := {colour for colour in set(colours) if _are_alike(colour, _WHITE)}:
        dark = [area for area in paths.areas if _is_plainly_dark(objects, area)]
        for run in compress(runs, map(pale.__contains__, colours)):
            if not any(area.order < run.order and area.contains(run, 1) for area in dark):
                yield run
    if not _FILLED.issuperset(modes := list(map(pdfium_batch.render_mode, handles))):
        yield from (run for run, mode in zip(runs, modes, strict=True) if mode not in _FILLED)
    yield from compress(runs, map(pdfium_batch.is_translucent, handles))
    paper, in_forms = objects.paper, objects.in_forms
    left, bottom, right, top = paper.left, paper.bottom, paper.right, paper.top
    for run in runs:
        on_paper = left <= run.left and run.right <= right and bottom <= run.bottom and run.top <= top
        # A form may be in a hidden layer, which PDFium does not tell.
        if not on_paper or run.size < _SMALLEST_LEGIBLE or run.order in in_forms:
            yield run
    for run, handle, tags in zip(runs, handles, map(pdfium_batch.count_tags, handles), strict=True):
        # One tag that carries a content id is the paragraph's own, and so no layer.
        if tags and tags > (pdfium_batch.content_id(handle) >= 0) and objects.is_in_layer(run.order):
            yield run
    clips = pdfium_batch.handles(map(pdfium_batch.clip, handles))
    for run, clip, count in zip(runs, clips, map(pdfium_batch.count_clip_paths, clips), strict=True):
        if count > 0 and not all(_clip_contains(objects, clip, index, run) for index in range(count)):
            yield run
    yield from _on_or_under_paint(runs, colours, paths)


def _is_plainly_dark(objects: PageObjects, area: Area) -> bool:
    if not area.colour or _are_alike(area.colour, _WHITE) or area.order in objects.in_forms:
        return False
    return not pdfium_batch.is_translucent(objects.handles[area.order]) and not objects.is_in_layer(area.order)


def _on_or_under_paint(runs: list[Run], colours: list[Colour], paths: Paths) -> Iterator[Run]:
    """Yields the runs that something is drawn over, or that stand on their own colour."""
    inks = set(colours)
    for area in paths.areas:
        alike = {ink for ink in inks if not area.colour or _are_alike(ink, area.colour)}
        top, bottom, order = area.top, area.bottom, area.order
        for run, ink in zip(runs, colours, strict=True):
            if run.bottom < top and run.top > bottom and (run.order < order or ink in alike) and run.overlaps(area, 1):
                yield run
    for cover in paths.pictures + paths.shapes:
        yield from (run for run in runs if run.order < cover.order and run.overlaps(cover, 1))


def _are_alike(first: Colour, second: Colour) -> bool:
    return all(abs(first[channel] - second[channel]) < _PLAIN_CONTRAST for channel in range(3))


def _clip_contains(objects: PageObjects, clip: pdfium_batch.Handle, index: int, run: Run) -> bool:
    """Whether one path of a clip is a rectangle that leaves the run whole."""
    count = pdfium_batch.count_clip_segments(clip, index)
    segments = pdfium_batch.handles(map(pdfium_batch.clip_segment, repeat(clip), repeat(index), range(count)))
    points = pdfium_batch.points(segments)
    if len(set(points)) != 4 or len({x for x, _ in points}) != 2 or len({y for _, y in points}) != 2:
        return False
    return Box(*edges_of([transformed(x, y, objects.rotation) for x, y in points])).contains(run, _SHAVED)
