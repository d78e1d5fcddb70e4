"""Splits a rendered picture into its connected patches of ink, which is all that telling a logo from a stamp needs.

numpy and Pillow are imported late, because most pages have no picture.
"""

from collections.abc import Iterator
from typing import Any, NamedTuple

# These are differences in a colour's level, out of 255.
_FAINTEST_INK, _FAINTEST_EDGE, _EDGE_BESIDE_INK, _COLOUR_EDGE = 12, 12, 25, 70
# Ink is what has this share of the darkest colour. The first keeps letters sharp, and the second takes in pale bars.
_SHARP, _PALE = 0.3, 0.13
# Anti-aliasing and JPEG compression disturb this many pixels on each side of an outline.
_HALO = 4
_SPECK_PIXELS, _MOST_STROKES = 6, 8000
_MOST_BARS, _STRAY_PIXELS = 8, 24


class Patch(NamedTuple):
    """A connected patch of ink, with its place in pixels from the top left, and a mask of its bounding box."""

    left: int
    top: int
    mask: Any

    @property
    def width(self) -> int:
        return int(self.mask.shape[1])

    @property
    def height(self) -> int:
        return int(self.mask.shape[0])

    @property
    def is_bar(self) -> bool:
        """Whether it is a filled, level rectangle. Its outermost pixels may be ragged."""
        edge = 1 + (min(self.mask.shape) > 8)
        return bool(self.mask[edge:-edge, edge:-edge].all() or self.height <= 3 < self.width / 4)


class Ink(NamedTuple):
    """The ink of a picture. Both lists run from left to right.

    `glyphs` are the patches that are no bars, such as letters. `detail` is a mask of the edges that belong to no
    patch's outline, as those of a pale word or of a word on a coloured bar.
    """

    bars: list[Patch]
    glyphs: list[Patch]
    detail: Any

    @property
    def is_plain(self) -> bool:
        """Whether the bars are too few to make letters, and nothing is written on the ink or faintly beside it."""
        return len(self.bars) <= _MOST_BARS and self.detail.sum() <= _STRAY_PIXELS

    @property
    def possible_letters(self) -> list[Patch]:
        """The glyphs, and the upright bars, since one of those may be an I."""
        return self.glyphs + [bar for bar in self.bars if bar.height > bar.width]


def inks_of(pixels: Any) -> Iterator[Ink]:
    """Yields a picture's ink, and again if a lower threshold finds pale bars. Its border is taken as background.

    A blank picture yields nothing, and so does one as busy as a photograph.
    """
    import numpy

    background = numpy.median(numpy.concatenate([pixels[0], pixels[-1]]), axis=0).astype("int16")
    planes = numpy.ascontiguousarray(pixels.transpose(2, 0, 1), "int16")
    depth = abs(planes - background[:, None, None]).max(axis=0)
    if (darkest := depth.max()) < _FAINTEST_INK:
        return
    if sharp := _ink(planes, depth > _SHARP * darkest):
        yield sharp
        pale = _ink(planes, depth > _PALE * darkest)
        if pale and len(pale.bars) > len(sharp.bars) and len(pale.glyphs) <= len(sharp.glyphs):
            yield pale


def _ink(planes: Any, mask: Any) -> Ink | None:
    if not (patches := _patches(mask)):
        return None
    bars, glyphs = [patch for patch in patches if patch.is_bar], [patch for patch in patches if not patch.is_bar]
    return Ink(bars, glyphs, _detail(planes, painted(patches, mask.shape)))


def painted(patches: list[Patch], shape: tuple[int, int]) -> Any:
    """Returns a mask of the whole picture that has only these patches in it."""
    import numpy

    mask = numpy.zeros(shape, bool)
    for patch in patches:
        mask[patch.top : patch.top + patch.height, patch.left : patch.left + patch.width] |= patch.mask
    return mask


def _patches(mask: Any) -> list[Patch]:
    """Labels connected components, by joining each horizontal stroke to those that it touches in the row above."""
    import numpy

    rows, columns = numpy.diff(mask, axis=1, prepend=False, append=False).nonzero()
    if len(rows) > 2 * _MOST_STROKES:
        return []
    strokes = list(zip(rows[::2].tolist(), columns[::2].tolist(), columns[1::2].tolist(), strict=True))
    groups = [[index] for index in range(len(strokes))]
    first = 0
    for index, (row, start, end) in enumerate(strokes):
        while (strokes[first][0], strokes[first][2]) < (row - 1, start):
            first += 1
        above = first
        while strokes[above][:2] <= (row - 1, end):
            smaller, larger = sorted((groups[above], groups[index]), key=len)
            if smaller is not larger:
                larger += smaller
                for member in smaller:
                    groups[member] = larger
            above += 1
    patches = [_patch([strokes[index] for index in group]) for group in {id(group): group for group in groups}.values()]
    return sorted((patch for patch in patches if patch.mask.sum() > _SPECK_PIXELS), key=lambda patch: patch[:2])


def _patch(strokes: list[tuple[int, int, int]]) -> Patch:
    import numpy

    rows, starts, ends = zip(*strokes, strict=True)
    left, top = min(starts), min(rows)
    mask = numpy.zeros((max(rows) + 1 - top, max(ends) - left), bool)
    for row, start, end in strokes:
        mask[row - top, start - left : end - left] = True
    return Patch(left, top, mask)


def _detail(planes: Any, mask: Any) -> Any:
    """Returns a mask of the edges that are away from the outlines of the ink."""
    import numpy

    blue, green, red = planes
    brightness = _steepness((blue + 6 * green + 3 * red) // 10)
    # Compression leaves faint ripples further out than the halo, and it disturbs colour far more than brightness.
    near, outline = (_widened(mask, reach) & _widened(~mask, reach) for reach in (4 * _HALO, _HALO))
    edges = brightness > numpy.where(near, _EDGE_BESIDE_INK, _FAINTEST_EDGE)
    return (edges | (_steepness(planes).max(axis=0) > _COLOUR_EDGE)) & ~outline


def _steepness(levels: Any) -> Any:
    """Returns for each pixel how much its opposite neighbours differ."""
    import numpy

    change = numpy.zeros_like(levels)
    down, across = levels[..., 2:, 1:-1] - levels[..., :-2, 1:-1], levels[..., 1:-1, 2:] - levels[..., 1:-1, :-2]
    change[..., 1:-1, 1:-1] = numpy.maximum(abs(down), abs(across))
    return change


def _widened(mask: Any, reach: int) -> Any:
    """Returns the mask grown by `reach` pixels on every side. `reach` is a power of two."""
    wide = mask.copy()
    for view in (wide, wide.T):
        for step in (1, *(1 << power for power in range(reach.bit_length() - 1))):
            view[step:] |= view[:-step]
            view[:-step] |= view[step:]
    return wide
