"""Recognises the JSE's logos, and ink that is too plain to spell a word, without OCR.

A logo is known letter by letter, from a perceptual hash of each letter's shape. So its size, its colours and the length
of the line beside it do not matter, while any added word is ink that nothing accounts for.
"""

from itertools import pairwise
from typing import Any

from jse_notices.read.pdf.page.ink import Ink, Patch, painted

_GRID = 12
# Each letter has its width as a share of its height, and its `letter_hash`. The logo's E is four plain bars.
_LETTERS = {
    "J": (0.95, 0x1F83FE607C03C00C00C00C00C00C00FF0FF0),
    "S": (0.78, 0x3F871EC07C00C007C01FC00600240270E3FC),
    "C": (0.73, 0x7F8F3C80E00700700300300700600EF3C3F0),
    "L": (0.54, 0xFFF7FF007007007007007007007007007007),
    "E": (0.57, 0xFFF00F0070070070077FF0070070077FFFFF),
    "A": (0.84, 0xC03E036077FE3FE30C39C1981D80F00F0060),
    "R": (0.68, 0xE076077073873C71FF3FF7077077073FF0FF),
}
# The limits are the bits in which two hashes may differ, and the factor by which two widths may. The thin letters of
# CLEAR have rough shapes. J and S must match closely, or a word could be written across them.
_ROUGH_LIMITS, _CLOSE_LIMITS = (36, 1.5), (18, 1.2)
# A drawn logo may come in pieces, because its letters stand apart.
_SPELLINGS = ("JS", "JSCLEAR", "J", "S", "CLEAR")
_BARS_OF_E = 4
_WIDEST_LETTER = 1.3
# The shortest words that stamps use, such as VOID, have four letters, and a line along one crosses seven strokes.
MOST_PLAIN_GLYPHS, _MOST_PLAIN_STROKES = 3, 5


def is_jse_logo(ink: Ink) -> bool:
    """Whether the ink is one of the JSE's logos or a piece of one, and nothing else."""
    if not ink.is_plain:
        return False
    spellings = (word for word in _SPELLINGS if len(word) == len(ink.glyphs))
    return any(all(map(_looks_like, ink.glyphs, word)) for word in spellings) or _ends_in_barred_e(ink)


def is_wordless(ink: Ink) -> bool:
    """Whether the ink has too few strokes for a word at any angle, as a band, a line or a monogram has."""
    if len(ink.possible_letters) > MOST_PLAIN_GLYPHS or not ink.is_plain:
        return False
    # The letters of a bold or blurred word run together into one wide patch with a bumpy outline.
    if any(
        glyph.width > _WIDEST_LETTER * glyph.height and _most_strokes_in_line(glyph.mask) > 2 for glyph in ink.glyphs
    ):
        return False
    return _most_strokes_in_line(painted(ink.glyphs, ink.detail.shape)) <= _MOST_PLAIN_STROKES


def letter_hash(glyph: Patch) -> int:
    """Returns one bit for each cell of a grid over the glyph, set where the cell has ink."""
    from PIL import Image

    cells = Image.fromarray(glyph.mask).convert("L").resize((_GRID, _GRID), Image.Resampling.BOX).tobytes()
    return sum((level > 90) << index for index, level in enumerate(cells))


def _looks_like(glyph: Patch, letter: str) -> bool:
    shape, known = _LETTERS[letter]
    most_bits, stretch = _ROUGH_LIMITS if letter in "CLEAR" else _CLOSE_LIMITS
    is_as_wide = 1 / stretch < glyph.width / glyph.height / shape < stretch
    return is_as_wide and (letter_hash(glyph) ^ known).bit_count() <= most_bits


def _ends_in_barred_e(ink: Ink) -> bool:
    """Whether it is the E of four bars, alone or after two letters of its own height in any typeface."""
    if len(ink.bars) < _BARS_OF_E or len(ink.glyphs) not in (0, 2):
        return False
    bars = sorted(ink.bars[-_BARS_OF_E:], key=lambda bar: bar.top)
    height = bars[-1].top + bars[-1].height - bars[0].top
    if any(abs(a.left - b.left) + abs(a.width - b.width) > height / 10 for a, b in pairwise(bars)):
        return False
    are_letters = all(
        glyph.width < _WIDEST_LETTER * glyph.height and glyph.height > 0.6 * height for glyph in ink.glyphs
    )
    return are_letters and all(glyph.left < bars[0].left for glyph in ink.glyphs) and is_wordless(ink)


def _most_strokes_in_line(marks: Any) -> int:
    """Counts the strokes that a straight line can cross. Three neighbouring lines must agree, as edges are ragged."""
    import numpy
    from PIL import Image

    image = Image.fromarray(marks)
    image, most = image.crop(image.getbbox() or (0, 0, 1, 1)), 0
    for degrees in range(0, 180, 15):
        turned = numpy.asarray(image.rotate(degrees, expand=True))
        crossings = numpy.diff(turned, axis=1, prepend=False, append=False).sum(axis=1) // 2
        most = max(most, *map(min, crossings, crossings[1:], crossings[2:]), 0)
    return int(most)
