"""Gives a page's characters as the runs in which they were drawn, or as single glyphs where runs are too coarse."""

import ctypes
import math
import re
from bisect import bisect_left
from collections import Counter
from dataclasses import replace
from functools import lru_cache, partial
from itertools import repeat

from jse_notices.read.pdf.page import pdfium_batch
from jse_notices.read.pdf.page.geometry import Box, Run, transformed_edges
from jse_notices.read.pdf.page.objects import PageObjects

# PDFium writes one of these for a glyph with no known letter, and for a hyphen at the end of a line.
_NO_LETTER = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")
_LINE = re.compile(r"\S(?:[^\n]*\S)?")
_LONE_LETTERS = re.compile(r" \w \w(?!\S)")
_PRIVATE = re.compile(r"[\uf020-\uf0ff]")
_SLANT = math.tan(math.radians(3))
_SKEW = 10
_FontName = ctypes.c_char * 128
# This is a share of the font size.
WIDEST_TRACKING = 0.6
# These are the codes of pictorial fonts that show a tick or a box.
_PICTOGRAMS = {
    "wingdings2": {"£": "☐", "*": "☐", "O": "✗", "P": "✓", "Q": "☒", "R": "☑", "S": "☒", "T": "☒"},
    "wingdings": {**dict.fromkeys("opqr¨", "☐"), "x": "☒", "ý": "☒", "þ": "☑", "û": "✗", "ü": "✓"},
    "dingbats": {**dict.fromkeys("opqr", "☐"), "3": "✓", "4": "✔", "7": "✗", "8": "✘"},
}


class TextRuns:
    """The text of one page. `runs` go the way of most of it and `slanted` any other way, both in PDFium's order."""

    def __init__(self, objects: PageObjects) -> None:
        self._objects, self._raw = objects, pdfium_batch.handle(objects.page.raw_text)
        self._text = self._characters()
        starts, orders = self._run_starts()
        self.runs, self.slanted = self._place(starts, orders)
        if self.slanted and (degrees := self._usual_angle()):
            objects.rotate_by(degrees)
            self.runs, self.slanted = self._place(starts, orders)
        self._name_pictograms()

    def _characters(self) -> str:
        """Returns the page's characters, with U+FFFD for each glyph that has no known letter."""
        text = self._objects.page.characters()
        return _NO_LETTER.sub(lambda found: "-" if pdfium_batch.is_hyphen(self._raw, found.start()) else "\ufffd", text)

    def _run_starts(self) -> tuple[list[int], list[int]]:
        """Returns the index of the first character of each text object that is not blank, and the object's order."""
        text, owner = self._text, partial(pdfium_batch.owner, self._raw)
        starts, owners = [], [0]
        for line in _LINE.finditer(text):
            start, end = line.span()
            last = owner(end - 1)
            while start < end:
                address, stop = owner(start), start + 1
                # An object's characters are next to each other, so few of them need be asked for their object.
                if address and address == last:
                    stop = end
                elif address and owner(stop) == address:
                    stop = bisect_left(range(end), True, stop + 1, end, key=lambda index: owner(index) != address)
                if address and address != owners[-1] and (words := text[start:stop].lstrip()):
                    starts.append(stop - len(words))
                    owners.append(address)
                start = stop
        order_of = dict(zip(self._objects.addresses, range(len(self._objects.addresses)), strict=True))
        return starts, [order_of[address] for address in owners if address]

    def _place(self, starts: list[int], orders: list[int]) -> tuple[list[Run], list[Run]]:
        """Returns the level runs and the slanted runs."""
        objects, text = self._objects, self._text
        edges, sizes = objects.edges, pdfium_batch.font_sizes([objects.handles[order] for order in orders])
        level: list[Run] = []
        slanted: list[Run] = []
        for start, end, order, (a, b, c, d, _, baseline), (size,) in zip(
            starts, [*starts[1:], len(text)], orders, objects.matrices(orders), sizes, strict=False
        ):
            left, bottom, right, top = edges[order]
            if a * size > 0 and (not b or abs(b) < _SLANT * abs(a)):
                size = abs(size * d)
                # A Type 3 font's size can be anything.
                size = size if 2 * size > top - bottom else top - bottom
                level.append(Run(left, bottom, right, top, order, text[start:end], start, end, baseline, size or 1))
            else:
                size = abs(size) * math.hypot(c, d)
                slanted.append(Run(left, bottom, right, top, order, text[start:end], start, end, baseline, size))
        return level, slanted

    def _usual_angle(self) -> int:
        """Returns the angle, in degrees, at which most of the text runs."""
        votes = Counter({0: sum(len(run.text) for run in self.runs)})
        orders = [run.order for run in self.slanted]
        sizes = pdfium_batch.font_sizes([self._objects.handles[order] for order in orders])
        for run, (a, b, *_), (size,) in zip(self.slanted, self._objects.matrices(orders), sizes, strict=True):
            votes[round(math.degrees(math.atan2(b * size, a * size))) % 360] += len(run.text)
        # A diagonal stamp must not outvote a page with little on it.
        return max((angle for angle in votes if (angle + _SKEW) % 90 <= 2 * _SKEW), key=votes.__getitem__)

    def _name_pictograms(self) -> None:
        """Replaces each character of a font such as Wingdings with the tick box or the bullet that it shows."""
        lone = [run for run in self.runs if len(run.text) < 5 and len(run.text.rstrip()) == 1]
        fonts = [pdfium_batch.font(self._objects.handles[run.order]) for run in lone]
        pictograms = {font: _pictograms_of(font) for font in set(fonts)}
        for run, font in zip(lone, fonts, strict=True):
            if shown := pictograms[font]:
                code = chr(ord(run.text[0]) & 0xFF) if _PRIVATE.match(run.text) else run.text[0]
                run.text = shown.get(code, "•" if code <= "\xff" else code) + run.text[1:]

    def advances(self, start: int, end: int) -> list[Box]:
        """Returns each character's box, as wide as the room that it takes."""
        found = pdfium_batch.advance_boxes([self._raw] * (end - start), range(start, end))
        return [
            Box(*transformed_edges((left, bottom, right, top), self._objects.rotation))
            for left, top, right, bottom in found
        ]

    def gap(self, before: Run, after: Run) -> float:
        """Returns the room between two runs, less the white space that their letters carry with them."""
        if before.end < 0 or after.end < 0:
            return after.left - before.right
        last = before.start + len(before.text.rstrip()) - 1
        return self.advances(after.start, after.start + 1)[0].left - self.advances(last, last + 1)[0].right

    def glyphs(self, run: Run) -> list[Run]:
        """Splits a run into glyphs, each with the space after it if the author typed one."""
        if run.end < 0:
            return [run]
        glyphs: list[Run] = []
        for index, (character, box) in enumerate(zip(run.text, self.advances(run.start, run.end), strict=False)):
            if character.isspace():
                glyphs[-1].text += "" if pdfium_batch.is_generated(self._raw, run.start + index) else " "
            elif glyphs and (glyphs[-1].left, glyphs[-1].right) == (box.left, box.right):
                glyphs[-1].text += character  # The letters of a ligature share one box.
            else:
                start = run.start + index
                glyphs.append(replace(run, left=box.left, right=box.right, text=character, start=start, end=-1))
        return glyphs

    def tight_box(self, glyph: Run) -> Box:
        return Box(*transformed_edges(self._objects.page.character_edges(glyph.start), self._objects.rotation))

    def has_untyped_space(self, run: Run) -> bool:
        """Whether PDFium made a space out of a gap inside the run, or after it if it is one letter."""
        text = run.text if len(run.text) == 2 else run.text.rstrip()
        spaces = (run.start + index for index, character in enumerate(text) if character == " ")
        return run.end >= 0 and any(map(pdfium_batch.is_generated, repeat(self._raw), spaces))

    def is_letter_spaced(self) -> bool:
        """Whether PDFium has taken the tracking of some word for spaces."""
        for found in _LONE_LETTERS.finditer(self._text):
            if pdfium_batch.is_generated(self._raw, found.start() + 2):
                first, _, second = self.advances(found.start() + 1, found.end())
                if 0 < second.left - first.right < WIDEST_TRACKING * first.height:
                    return True
        return False


def _pictograms_of(font: int) -> dict[str, str] | None:
    buffer = _FontName()
    pdfium_batch.font_name(ctypes.c_void_p(font), buffer, ctypes.c_size_t(len(buffer)))
    return _pictograms_by_name(buffer.value)


@lru_cache(maxsize=64)
def _pictograms_by_name(font_name: bytes) -> dict[str, str] | None:
    name = re.sub(r"[\W_]", "", font_name.decode("latin-1").lower())
    return next((shown for family, shown in _PICTOGRAMS.items() if family in name), None)
