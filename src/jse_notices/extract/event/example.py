"""Fills in an event's worked example."""

from decimal import Decimal
from typing import get_args

from jse_notices.extract.arithmetic.expressions import QUANTITIES
from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import Found
from jse_notices.model.arithmetic import is_number
from jse_notices.model.event import DIVIDEND_NAMES
from jse_notices.model.text import Span
from jse_notices.model.worked_example import Quantity, Step, WorkedExample

_SUPPOSED = [kind for kind, quantity in QUANTITIES.items() if quantity not in DIVIDEND_NAMES.values()]
_SUMMARY = [quantity for quantity in get_args(Quantity) if quantity in WorkedExample.model_fields]
# Where no sentence gives a supposed value, it is the first operand of the step that uses it.
_FIRST_USED_BY: dict[Quantity, Quantity] = {"closing_price": "spot_price", "old_strike": "new_strike"}


def fill_example(draft: Draft) -> None:
    """Collect the event's steps and formulas, and set each summary field from the first step that gives it."""
    statements = draft.statements
    calculations = statements.calculations
    steps = draft.own_text.select(calculations.steps, lambda step: step.span)
    formulas = draft.own_text.select(calculations.formulas, lambda formula: formula.span)
    results = dict(calculations.results)
    for label, figure in draft.labelled(*_SUPPOSED):
        words = statements.text.flat[label.start : label.end]
        steps.append(Found(Step(label=words, quantity=QUANTITIES[label.kind], result=figure.amount.value), figure.span))
        results[figure.start] = figure.span
    if not steps and not formulas:
        return
    steps.sort(key=lambda step: step.span.start)
    example = WorkedExample(steps=[step.value for step in steps], formulas=[formula.value for formula in formulas])
    for name, items in (("steps", steps), ("formulas", formulas)):
        for index, item in enumerate(items):
            draft.cite(f"worked_example.{name}[{index}]", item)
            draft.used.add(item.span)
    for quantity in _SUMMARY:
        setattr(example, quantity, draft.cite(f"worked_example.{quantity}", _first_value(steps, results, quantity)))
    draft.event.worked_example = example


def _first_value(steps: list[Found[Step]], results: dict[int, Span], quantity: Quantity) -> Found[Decimal] | None:
    for step, span in steps:
        if step.quantity == quantity and step.result is not None:
            return Found(step.result, results[span.start])
        if step.quantity and step.quantity == _FIRST_USED_BY.get(quantity) and step.expression:
            first = step.expression.lstrip("( ").split()[0]
            if is_number(first):
                return Found(Decimal(first), span)
    return None
