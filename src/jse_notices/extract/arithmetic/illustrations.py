"""Reads examples given in words, such as "10 contracts will become 40", as steps."""

from jse_notices.extract.arithmetic.calculations import Calculations
from jse_notices.extract.found import Found
from jse_notices.extract.term_index import Terms
from jse_notices.extract.term_patterns import find_hits
from jse_notices.model.base import plain
from jse_notices.model.text import Span
from jse_notices.model.worked_example import Step


def add_illustrations(terms: Terms, calculations: Calculations, taken: set[int]) -> None:
    """Add a step for each example in words, and add its figures to `taken`."""
    for hit in find_hits("ILLUSTRATION", 16, terms, taken):
        before, after = (term for term in terms[hit.start : hit.end] if term.kind in ("NUMBER", "MONEY"))
        if before.start in taken or after.start in taken:
            continue
        if "strike" in hit.labels:
            step, span = Step(quantity="new_strike", result=after.amount.value), after.span
        else:
            expression = f"{plain(before.amount.value)} * position_factor"
            step = Step(quantity="new_position", expression=expression, result=after.amount.value)
            span = Span(before.start, after.end)
            taken.add(before.start)
        taken.add(after.start)
        calculations.steps.append(Found(step, span))
        calculations.results[span.start] = after.span
