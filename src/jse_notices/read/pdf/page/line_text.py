"""Joins a line's runs into text, and deals with cell breaks, footnote marks, fake bold, spacing and fractions."""

import re
import unicodedata
from bisect import bisect_left
from itertools import pairwise
from operator import attrgetter
from statistics import median_low

from jse_notices.read.pdf.layout import group_lines
from jse_notices.read.pdf.page.geometry import Run, bounding_box
from jse_notices.read.pdf.page.paths import Paths, Rule
from jse_notices.read.pdf.page.text_runs import WIDEST_TRACKING, TextRuns

_ORDINALS = ("st", "nd", "rd", "th")
_RAISED_DIGITS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
# While a line is joined, raised text stands between these two control characters.
_RAISED = re.compile("(?:\0[^\0\1]*\1)+")
_LONGEST_MARK = 4
# These are shares of the font size. No typeface's letters are on average as narrow as those drawn twice.
_WORD_GAP, _CELL_GAP, _KERNING, _DOUBLED_WIDTH = 0.14, 2, 0.3, 0.28

_BASELINE = attrgetter("baseline")
_REACH = 24
_OPERATOR = re.compile(r"[-+*/×÷−–∗⋅\uf02d\uf02b\uf0b4\uf0b8]|\sx\s")
# A numerator's baseline is this far above the bar, and a denominator's this far below, as shares of the font size.
_ABOVE, _BELOW = (0.12, 1.0), (0.5, 1.5)
_AXIS, _LOWEST_UNDERLINE = 0.28, 0.22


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


def with_inline_fractions(runs: list[Run], paths: Paths, joiner: LineJoiner) -> list[Run]:
    """Returns the runs with each numerator and denominator replaced by one run for the whole fraction."""
    by_level = sorted(runs, key=_BASELINE) if paths.horizontal else []
    for bar in paths.horizontal:
        if any(bar.overlaps(rule, -1) for rule in paths.vertical):
            continue
        first, last = (bisect_left(by_level, bar.level + reach, key=_BASELINE) for reach in (-_REACH, _REACH))
        near = by_level[first:last]
        stacked = [run for run in near if run.right > bar.left + 1 and run.left < bar.right - 1]
        top = [run for run in stacked if _ABOVE[0] < (run.baseline - bar.level) / run.size < _ABOVE[1]]
        bottom = [run for run in stacked if _BELOW[0] < (bar.level - run.baseline) / run.size < _BELOW[1]]
        if top and bottom and _is_fraction(bar, top, bottom, near):
            text = f"{_term(top, joiner)} / {_term(bottom, joiner)} "
            size, box = top[0].size, bounding_box(top + bottom)
            baseline = next((run.baseline for run in _beside(bar, top, bottom, near)), bar.level - _AXIS * size)
            runs = [run for run in runs if run not in top and run not in bottom]
            runs.append(Run(box.left, baseline, box.right, baseline + size, top[0].order, text, 0, -1, baseline, size))
    return runs


def _beside(bar: Rule, top: list[Run], bottom: list[Run], near: list[Run]) -> list[Run]:
    """Returns the rest of the equation, which is level with the bar."""
    others = (run for run in near if run not in top and run not in bottom)
    return [run for run in others if bottom[0].baseline + 1 < run.baseline < min(top[0].baseline, bar.level + 1)]


def _is_fraction(bar: Rule, top: list[Run], bottom: list[Run], near: list[Run]) -> bool:
    """Whether the bar is that of a fraction, and neither an underline nor the rule above a total."""
    size, terms = top[0].size, [bounding_box(top), bounding_box(bottom)]
    if any(abs(term.centre - bar.centre) > size / 2 or term.width > bar.width + size for term in terms):
        return False
    if _beside(bar, top, bottom, near):
        return True
    stands_alone = all(
        run in top or run in bottom for run in near if bottom[0].baseline - 1 < run.baseline < top[0].baseline + 1
    )
    clears_bar = top[0].baseline - bar.level > _LOWEST_UNDERLINE * size
    return stands_alone and clears_bar and bar.width < max(term.width for term in terms) + size


def _term(runs: list[Run], joiner: LineJoiner) -> str:
    """Returns the text of a numerator or a denominator, in brackets if it is a sum or a product."""
    text = " ".join(joiner.text_of(line) for line in group_lines(runs))
    return f"({text})" if _OPERATOR.search(text) and not re.fullmatch(r"\([^()]*\)", text) else text
