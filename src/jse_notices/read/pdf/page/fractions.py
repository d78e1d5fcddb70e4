"""Writes a stacked fraction on one line, as `a / b`."""

import re
from bisect import bisect_left
from operator import attrgetter

from jse_notices.read.pdf.layout import group_lines
from jse_notices.read.pdf.page.geometry import Run, bounding_box
from jse_notices.read.pdf.page.line_text import LineJoiner
from jse_notices.read.pdf.page.paths import Paths, Rule

_BASELINE = attrgetter("baseline")
_REACH = 24
_OPERATOR = re.compile(r"[-+*/×÷−–∗⋅\uf02d\uf02b\uf0b4\uf0b8]|\sx\s")
# A numerator's baseline is this far above the bar, and a denominator's this far below, as shares of the font size.
_ABOVE, _BELOW = (0.12, 1.0), (0.5, 1.5)
_AXIS, _LOWEST_UNDERLINE = 0.28, 0.22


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
