"""Recomputes each printed step, and traces each operand to the step or statement that it comes from."""

from decimal import Decimal

from jse_notices.check.check_log import CheckLog, spoken
from jse_notices.check.rights_example import check_rights_example
from jse_notices.model.arithmetic import PRECISION, agrees, decimals, evaluate, is_number, operands
from jse_notices.model.derived import rand_amount
from jse_notices.model.event import DIVIDEND_EVENTS, DIVIDEND_NAMES, Event
from jse_notices.model.methods import share_counts
from jse_notices.model.worked_example import Quantity, Step, WorkedExample

Values = dict[str, Decimal]

_DEDUCTED = ("special_dividend", "capital_reduction")
# What each step of the price-ratio method may be made of, in the order in which it is usually printed.
_SOURCES: dict[Quantity | None, tuple[str, ...]] = {
    "spot_price": ("closing_price", "cash_dividend"),
    "adjusted_price": ("spot_price", *_DEDUCTED),
    "position_factor": ("spot_price", "adjusted_price"),
    "options_factor": ("adjusted_price", "spot_price"),
    "new_strike": ("old_strike", "options_factor"),
}
_ROUNDED_FACTOR_DECIMALS = 4


def starting_values(event: Event, example: WorkedExample) -> Values:
    """Return what the example takes as given: the dividends in rand, and its supposed prices."""
    given: dict[str, Decimal | None] = {DIVIDEND_NAMES[d.type]: rand_amount(event, d) for d in event.dividends}
    given |= {
        "closing_price": example.closing_price or example.spot_price,
        "old_strike": example.old_strike,
        "exchange_rate": example.exchange_rate,
        "position_factor": example.position_factor,
    }
    values = {name: value for name, value in given.items() if value is not None}
    if counts := share_counts(event):
        values["position_factor"] = values["ratio"] = PRECISION.divide(*counts)
    if "cash_dividend" not in values and "closing_price" in values:
        values["spot_price"] = values["closing_price"]
    if len(event.dividends) == 1 and DIVIDEND_NAMES[event.dividends[0].type] in values:
        values["dividend"] = values[DIVIDEND_NAMES[event.dividends[0].type]]
    return values


def check_steps(event: Event, example: WorkedExample, check_log: CheckLog) -> None:
    """Work out each step of the example again, from the figures that come before it."""
    if event.type == "rights_offer":
        check_rights_example(event, example, check_log)
        return
    values = starting_values(event, example)
    unused: set[str] = set()
    for index, step in enumerate(example.steps):
        path = f"worked_example.steps[{index}]"
        if step.result is None:
            continue
        if step.expression:
            _check_arithmetic(step, step.result, values, path, check_log)
            if event.type in DIVIDEND_EVENTS:
                _check_operands(event, step, values, path, check_log)
            unused.clear()
        elif step.quantity in unused and step.quantity:
            # A second example may suppose another price, but not before the first has used its own.
            check_log.compare(
                "operand",
                path,
                f"The {spoken(step.quantity)}, stated again",
                code="operand_mismatch",
                stated=step.result,
                recomputed=values[step.quantity],
            )
        name = step.quantity or "_".join((step.label or "").lower().split())
        if name not in DIVIDEND_NAMES.values():
            values[name] = step.result
            unused.update([] if step.expression else [name])
        if name == "closing_price" and "cash_dividend" not in values:
            values["spot_price"] = step.result


def _check_arithmetic(step: Step, result: Decimal, values: Values, path: str, check_log: CheckLog) -> None:
    compared = f"{step.label} = {step.expression}" if step.label else str(step.expression)
    recomputed = evaluate(step.expression or "", values)
    if recomputed is None:
        check_log.cannot_check("step", path, compared, result)
        check_log.flag(
            "step_mismatch", path, f"{compared} cannot be worked out: a term is unknown, or it divides by zero."
        )
    else:
        passed = agrees(result, recomputed)
        check_log.compare(
            "step", path, compared, stated=result, recomputed=recomputed, passed=passed, code="step_mismatch"
        )


def _check_operands(event: Event, step: Step, values: Values, path: str, check_log: CheckLog) -> None:
    """Check that each figure in a dividend's step is a declared amount or an earlier result."""
    printed = [Decimal(operand) for operand in operands(step.expression or "") if is_number(operand)]
    declared = {f"declared {spoken(DIVIDEND_NAMES[d.type])}": d.amount for d in event.dividends}
    what = f"An operand of the {spoken(step.quantity or '')}"
    if step.quantity in DIVIDEND_NAMES.values():
        _check_conversion_operands(event, step, printed, values, path, check_log)
    if step.quantity not in _SOURCES:
        return
    usual = [name for name in _SOURCES[step.quantity] if name in values]
    # Notices also take short cuts, such as 1 / position factor, or both dividends off the closing price at once.
    sources = {**values, **declared, "number one": Decimal(1)}
    sources.pop(step.quantity or "", None)
    for position, operand in enumerate(printed):
        expected = usual[position] if len(usual) == len(printed) else None
        found = next((name for name in [*usual, *sources] if _is_same(name, operand, sources[name])), None)
        name = found or expected or min(sources, key=lambda name: abs(sources[name] - operand))
        check_log.compare(
            "operand",
            path,
            f"{what} is the {spoken(name)}",
            code="operand_mismatch",
            stated=operand,
            recomputed=sources[name],
            passed=found is not None,
        )


def _check_conversion_operands(
    event: Event, step: Step, printed: list[Decimal], values: Values, path: str, check_log: CheckLog
) -> None:
    """Check that a step that turns a dividend into rand uses the declared amount, and the rate if one is given."""
    amounts = [dividend.amount for dividend in event.dividends if DIVIDEND_NAMES[dividend.type] == step.quantity]
    wanted = {"declared amount": amounts[0]} if amounts else {}
    if "exchange_rate" in values and len(printed) > 1:
        wanted["exchange rate"] = values["exchange_rate"]
    for name, source in wanted.items() if printed else ():
        nearest = min(printed, key=lambda operand: abs(operand - source))
        check_log.compare(
            "operand",
            path,
            f"An operand of the conversion is the {name}",
            code="operand_mismatch",
            stated=nearest,
            recomputed=source,
            passed=source in printed or source * 100 in printed,
        )


def _is_same(name: str, operand: Decimal, source: Decimal) -> bool:
    shortened = name.endswith("factor") and decimals(operand) >= _ROUNDED_FACTOR_DECIMALS and agrees(operand, source)
    return operand == source or shortened
