"""Checks each line of a rights offer's worked example against the declared ratio and subscription price."""

from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP

from jse_notices.check.check_log import CheckLog, spoken
from jse_notices.model.arithmetic import decimals, rounded
from jse_notices.model.event import Event
from jse_notices.model.rights_example import TracedLine, trace_example
from jse_notices.model.worked_example import WorkedExample

_ROUNDING_MODES = {None: ROUND_HALF_UP, "nearest": ROUND_HALF_UP, "down": ROUND_DOWN, "up": ROUND_UP}


def check_rights_example(event: Event, example: WorkedExample, check_log: CheckLog) -> None:
    """Report every line that is miscalculated, or that is no part of the rights_ratio method."""
    ratio, price, close = event.ratio, event.price, example.closing_price
    # Other checks report a missing or absurd term. A person who states the factors has set the example aside.
    if not (ratio and price and min(ratio.per, ratio.receive) > 0) or event.adjustment.method == "stated_factors":
        return
    if close is None or not close > price.amount > 0:
        why = "The example supposes no closing price above the subscription price"
        check_log.cannot_check("whole_example", "worked_example", why)
        return
    paths = [f"steps[{index}]" for index in range(len(example.steps))]
    paths += [f"formulas[{index}]" for index in range(len(example.formulas))]
    for path, line in zip(paths, trace_example(example, ratio, price.amount, close), strict=True):
        _check_line(line, f"worked_example.{path}", check_log)
        result = line.step.result
        if line.key == "new_position" and line.expected and result is not None and decimals(result) == 0:
            whole = rounded(line.expected, 0, _ROUNDING_MODES[event.adjustment.rounding])
            check_log.compare(
                "step", f"worked_example.{path}", "The position in whole contracts",
                stated=result, recomputed=whole, code="step_mismatch",
            )  # fmt: skip


def _check_line(line: TracedLine, path: str, check_log: CheckLog) -> None:
    step = line.step
    shown = " = ".join(filter(None, [step.label, spoken(step.expression or "")])) or spoken(line.key)
    if line.fault == "unknown_name":
        check_log.cannot_check("step", path, shown, step.result)
        check_log.flag("formula_mismatch", path, f"{shown} has a term that is not known. Read the notice.")
    elif line.fault == "unused":
        message = f"{shown} does not lead to the closing price divided by the theoretical ex-rights price."
        check_log.flag("example_mismatch", path, message)
    elif line.fault == "contradicts" and (step.result is None or line.expected is None):
        message = f"{shown} does not follow from the ratio, the subscription price and the rest of the example."
        check_log.flag("formula_mismatch", path, message)
    elif step.result is not None and (step.expression or line.fault):
        is_sum = line.fault != "contradicts"
        check_log.compare(
            "step" if is_sum else "whole_example",
            path,
            shown if is_sum else f"{shown}, worked from the ratio and the subscription price",
            stated=step.result,
            recomputed=line.expected,
            passed=line.fault is None,
            code="step_mismatch" if is_sum else "example_mismatch",
        )
