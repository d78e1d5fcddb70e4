"""Joins a line's runs into text, and deals with cell breaks, footnote marks, fake bold and letter-spacing."""

import re
import unicodedata
from itertools import pairwise
from operator import attrgetter
from statistics import median_low

from jse_notices.read.pdf.page.geometry import Run
from jse_notices.read.pdf.page.paths import Rule
from jse_notices.read.pdf.page.text_runs import WIDEST_TRACKING, TextRuns

_ORDINALS = ("st", "nd", "rd", "th")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# While a line is joined, raised text stands between these two control characters.
_RAISED = re.compile("(?:\0[^\0\1]*\1)+")
_LONGEST_MARK = 4
# These are shares of the font size. No typeface's letters are on average as narrow as those drawn twice.
_WORD_GAP, _CELL_GAP, _KERNING, _DOUBLED_WIDTH = 0.14, 2, 0.3, 0.28


class LineJoiner:
    """Turns the lines of one page into text. `overtyped` gathers the glyphs that stand on a different glyph."""

    def __init__(self, text_runs: TextRuns, borders: list[Rule]) -> None:
        self._text_runs, self._borders = text_runs, borders
        self._is_letter_spaced = text_runs.is_letter_spaced()
        self.overtyped: list[Run] = []

    def text_of(self, line: list[Run]) -> str:
        """Returns the text of a line whose runs go from left to right."""
        if not _runs_overlap(line) and not (
            self._is_letter_spaced and any(map(self._text_runs.has_untyped_space, line))
        ):
            return self._join(line)
        glyphs = sorted((glyph for run in line for glyph in self._text_runs.glyphs(run)), key=attrgetter("left"))
        glyphs = self._without_overprint(glyphs)
        return self._join(_without_tracking(glyphs) if self._is_letter_spaced else glyphs)

    def _join(self, line: list[Run]) -> str:
        before = level = line[0]
        text = before.text.rstrip()
        for run in line[1:]:
            words, room = run.text.rstrip(), run.left - before.right
            if (self._borders or room > run.size) and room > _WORD_GAP * run.size and self._are_cells(before, run):
                gap = "\t"
            elif before.end == run.start and before.text[-1] != "\n":
                gap = " " if before.text[-1].isspace() else ""
            else:
                apart = room > run.size or self._text_runs.gap(before, run) > _WORD_GAP * max(run.size, before.size)
                gap = " " if apart else ""
            if run.baseline > level.baseline and self._is_raised(run, before, level):
                text += f"\0{words}\1"
            else:
                text += gap + words
                level = run
            before = run
        return _RAISED.sub(_as_superscript, text) if "\0" in text else text

    def _are_cells(self, before: Run, after: Run) -> bool:
        """Whether a wide gap or a table's border parts the two runs."""
        if after.left - before.right > _CELL_GAP * max(before.size, after.size):
            return True
        left, right, level = before.right - after.size / 2, after.left, after.baseline + 1
        return any(left < border.left < right and border.bottom < level < border.top for border in self._borders)

    def _is_raised(self, run: Run, before: Run, level: Run) -> bool:
        rise = (run.baseline - level.baseline) / level.size
        if rise <= (0.17 if run.size < 0.9 * level.size else 0.25) or not run.text.isascii():
            return False
        # A mark clings to its word. Text further off is another cell, on a level of its own.
        return self._text_runs.gap(before, run) / level.size <= _WORD_GAP * (3 if run.text[0].isdigit() else 1)

    def _without_overprint(self, glyphs: list[Run]) -> list[Run]:
        """Drops the second copy of each glyph that was drawn twice to look bold."""
        kept: list[Run] = []
        for glyph in glyphs:
            under = [old for old in kept[-3:] if abs(old.centre - glyph.centre) < min(old.width, glyph.width) / 2]
            if not any(old.text.strip() == glyph.text.strip() for old in under):
                if any(old.order != glyph.order and _is_letter(old) and _is_letter(glyph) for old in under):
                    self.overtyped.append(glyph)
                kept.append(glyph)
        return kept


def _runs_overlap(line: list[Run]) -> bool:
    """Whether runs stand on or inside each other, or one doubles back on itself."""
    started = reached = float("-inf")
    for run in line:
        left, right = run.left, run.right
        if left - started < _WORD_GAP * run.size or reached - left > _KERNING * run.size:
            return True
        if (letters := len(run.text) - 3) > 4 and right - left < _DOUBLED_WIDTH * run.size * letters:
            return True
        started, reached = left, right
    return False


def _is_letter(glyph: Run) -> bool:
    """Whether the glyph stands by itself. An accent or an underline belongs on another glyph."""
    return unicodedata.category(glyph.text[0]) not in ("Mn", "Sk", "Lm", "Pc")


def _without_tracking(glyphs: list[Run]) -> list[Run]:
    """Widens each glyph by the gap that is usual between the letters of its word, and a little more."""
    words: list[list[Run]] = [[]]
    for glyph in glyphs:
        if words[-1] and (words[-1][-1].text[-1] == " " or glyph.left - words[-1][-1].right > glyph.size):
            words.append([])
        words[-1].append(glyph)
    for word in words:
        tracking = median_low([after.left - before.right for before, after in pairwise(word)] or [0])
        if 0 < tracking < WIDEST_TRACKING * word[0].size:
            for glyph in word[:-1]:
                glyph.right += 1.5 * tracking
    return glyphs


def _as_superscript(found: re.Match[str]) -> str:
    """Returns the text for raised characters. An ordinal stays as it is, and the rest are footnote marks."""
    raised = found[0].replace("\0", "").replace("\1", "")
    if raised.lower() in _ORDINALS:
        return raised
    if len(raised) > _LONGEST_MARK:
        return f" {raised}"
    return raised.translate(_RAISED_DIGITS) if raised.isdigit() else "†"
