"""Fills in an event's worked example."""

from decimal import Decimal
from typing import NamedTuple, get_args

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import Found
from jse_notices.extract.quantity_names import QUANTITIES
from jse_notices.model.arithmetic import is_number, operands
from jse_notices.model.derived import foreign_amounts, stated_figures
from jse_notices.model.event import Event
from jse_notices.model.example_values import inverse
from jse_notices.model.text import Span
from jse_notices.model.tracing import FACTORS, Line, Trace, only_reading
from jse_notices.model.worked_example import Quantity, Step, WorkedExample

_SUPPOSED = ("CLOSING", "SPOT", "ADJUSTED", "POSITION_FACTOR", "OPTIONS_FACTOR", "STRIKE", "NEW_STRIKE", "RATE", "PAIR")
_SUMMARY = [quantity for quantity in get_args(Quantity) if quantity in WorkedExample.model_fields]
_CONVERTED = ("special_dividend", "cash_dividend", "capital_reduction", "net_dividend", "subscription_price")
_MOST_CLOSES_TRIED = 8


class TracedExample(NamedTuple):
    """An event's example, traced, with the place of each line."""

    trace: Trace
    lines: list[Found[Line]]


class _Printed(NamedTuple):
    step: Step
    span: Span
    result: Span | None


def fill_example(draft: Draft) -> TracedExample:
    """Collect the event's steps and formulas, and set each summary field from the first step that gives it."""
    event, flat = draft.event, draft.statements.text.flat
    printed = [_Printed(step.model_copy(), c.span, c.result) for c in draft.statements.calculations for step in c.steps]
    steps = draft.own_text.select((p for p in printed if p.step.result is not None), lambda p: p.span)
    formulas = draft.own_text.select((p for p in printed if p.step.result is None), lambda p: p.span)
    for label, figure in draft.labelled(*_SUPPOSED):
        if QUANTITIES[label.kind] != "exchange_rate" and any(
            label.span.overlaps(line.span) for line in draft.statements.calculations if not line.is_illustration
        ):
            continue
        step = Step(label=flat[label.start : label.end], quantity=QUANTITIES[label.kind], result=figure.amount.value)
        steps.append(_Printed(step, figure.span, figure.span))
    if not steps and not formulas:
        return TracedExample(Trace(event), [])
    steps.sort(key=lambda p: p.span.start)
    example = event.worked_example = WorkedExample(steps=[p.step for p in steps], formulas=[p.step for p in formulas])
    for name, items in (("steps", steps), ("formulas", formulas)):
        for index, item in enumerate(items):
            draft.cite(f"worked_example.{name}[{index}]", Found(None, item.span))
    for quantity in ("closing_price", "exchange_rate"):
        _set(draft, example, quantity, _result(steps, quantity))
    _set(draft, example, "exchange_rate", _rate_in_conversion(event, steps))
    trace = _trace_with_close(draft, example, steps)
    _name_results(trace)
    for quantity in _SUMMARY:
        _set(draft, example, quantity, _result(steps, quantity))
    _set(draft, example, "old_strike", _first_figure([p for p in steps if p.step.quantity == "new_strike"]))
    lines = [Found(line, item.span) for line, item in zip(trace.lines, steps + formulas, strict=True)]
    return TracedExample(trace, sorted(lines, key=lambda line: line.span))


def _set(draft: Draft, example: WorkedExample, quantity: str, found: Found[Decimal] | None) -> None:
    if getattr(example, quantity) is None:
        setattr(example, quantity, draft.cite(f"worked_example.{quantity}", found))


def _result(steps: list[_Printed], quantity: Quantity) -> Found[Decimal] | None:
    results = ((p.step.result, p.result) for p in steps if p.step.quantity == quantity)
    return next((Found(result, span) for result, span in results if result is not None and span), None)


def _figures(steps: list[_Printed]) -> list[Found[Decimal]]:
    return [Found(Decimal(o), p.span) for p in steps for o in operands(p.step.expression or "") if is_number(o)]


def _first_figure(steps: list[_Printed]) -> Found[Decimal] | None:
    starts_with_figure = steps and is_number(operands(steps[0].step.expression or "none")[0])
    return _figures(steps)[0] if starts_with_figure else None


def _rate_in_conversion(event: Event, steps: list[_Printed]) -> Found[Decimal] | None:
    """Where no sentence supposes a rate, it is what a foreign amount is multiplied by, as in "0.42 * 23.25"."""
    amounts = {amount.amount for amount in foreign_amounts(event)}
    amounts |= {*stated_figures(event, "net_dividend")} if amounts else set()
    for item in steps if amounts else ():
        figures = _figures([item])
        is_conversion = item.step.quantity in _CONVERTED and (item.step.expression or "").split()[1::2] == ["*"]
        if is_conversion and len(figures) == 2 and len(others := [f for f in figures if f.value not in amounts]) == 1:
            return others[0]
    return None


def _trace_with_close(draft: Draft, example: WorkedExample, steps: list[_Printed]) -> Trace:
    """Where no sentence supposes a close, it is the figure with which the example arrives at a factor."""
    event = draft.event
    if example.closing_price is None and (event.dividends or event.type == "rights_offer"):
        spots = [item for item in steps if item.step.quantity == "spot_price"]
        has_cash = any(dividend.type == "cash" for dividend in event.dividends)
        likely = _first_figure(spots) or (None if has_cash else _result(spots, "spot_price"))
        letters = [
            Found(p.step.result, p.span) for p in steps if p.step.result and not (p.step.expression or p.step.quantity)
        ]
        for close in [likely] if likely else (letters + _figures(steps))[:_MOST_CLOSES_TRIED]:
            example.closing_price = close.value
            trace = Trace(event)
            readings = (
                only_reading(line.values, line.givens) for line in trace.lines if line.step.result and line.adds_up
            )
            if likely or (
                all(line.adds_up or line.step.expression for line in trace.lines)
                and any(value and not value.is_constant for value in readings)
            ):
                draft.cite("worked_example.closing_price", close)
                return trace
        example.closing_price = None
    return Trace(event)


def _name_results(trace: Trace) -> None:
    """Give its quantity to each line whose label is no usual one, where the arithmetic shows what it is."""
    first = None
    for line in (line for line in trace.lines if line.step.quantity is None):
        usual = {
            name: value
            for name, value in line.givens.results
            for own in line.values
            if own.equals(value) and own.unit in (value.unit, None)
        }
        if line.is_factor and not usual and (value := only_reading(line.values, line.givens)):
            # An unusual factor is the one for positions, unless it undoes an earlier one or shrinks them.
            first = first or (value if value.exact >= 1 else inverse(value))
            usual = {FACTORS[0] if value.equals(first) else FACTORS[1]: value}
        names: tuple[Quantity, ...] = (*FACTORS, "adjusted_price") if line.names else FACTORS
        line.step.quantity = next((name for name in names if name in usual), None)
