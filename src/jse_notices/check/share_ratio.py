"""Checks a share ratio against its other mentions, the event's kind, and every factor printed for it."""

from decimal import Decimal

from jse_notices.check.check_log import CheckLog, spoken
from jse_notices.check.mentions import PLACES, later_mentions, mentions_of
from jse_notices.model.arithmetic import PRECISION, agrees, evaluate, is_number, operands
from jse_notices.model.base import plain
from jse_notices.model.derived import states_factor
from jse_notices.model.event import Event
from jse_notices.model.methods import share_counts
from jse_notices.model.worked_example import WorkedExample


def check_ratio(event: Event, check_log: CheckLog) -> None:
    """Check that the ratio is above zero, is the same wherever it is stated, and fits the kind of event."""
    ratio = event.ratio
    if ratio is None:
        return
    if ratio.receive <= 0 or ratio.per <= 0:
        check_log.flag("implausible_figure", "ratio", "Both sides of the ratio must be above zero.")
        return
    own = f"{plain(ratio.receive)} / {plain(ratio.per)}"
    mentions = later_mentions(event, "ratio", own)
    for path, mention in mentions:
        check_log.compare(
            "mentions_agree",
            path,
            f"The ratio {PLACES[mention.place]}",
            code="ratio_mismatch",
            stated=mention.value,
            recomputed=own,
            passed=evaluate(mention.value) == evaluate(own),
        )
    if event.type in ("share_split", "share_consolidation"):
        gives = "more" if ratio.receive > ratio.per else "fewer" if ratio.receive < ratio.per else "as many"
        check_log.compare(
            "ratio_fits_type",
            "ratio",
            f"The shares that a {spoken(event.type)} leaves",
            code="ratio_mismatch",
            stated=gives,
            recomputed="more" if event.type == "share_split" else "fewer",
        )
    if counts := share_counts(event):
        _check_factors(event, *counts, check_log)
    elif not mentions:
        check_log.cannot_check("mentions_agree", "ratio", "The ratio is printed once", own)


def _check_factors(event: Event, after: Decimal, before: Decimal, check_log: CheckLog) -> None:
    factor, inverse = PRECISION.divide(after, before), PRECISION.divide(before, after)
    for path, mention in mentions_of(event, "position_multiplier", "strike_multiplier"):
        expected = factor if mention.term == "position_multiplier" else inverse
        _compare_factor(f"The {spoken(mention.term)}", path, mention.value, expected, check_log)
    adjustment = event.adjustment
    if adjustment.method == "share_ratio" and (adjustment.shares_after, adjustment.shares_before) != (after, before):
        terms = f"{adjustment.shares_after} / {adjustment.shares_before}"
        _compare_factor("The adjustment's shares_after / shares_before", "adjustment", terms, factor, check_log)
    if event.worked_example:
        _check_example(event.worked_example, factor, inverse, check_log)


def _compare_factor(what: str, path: str, stated: str, expected: Decimal, check_log: CheckLog) -> None:
    check_log.compare(
        "factor_fits_ratio",
        path,
        f"{what}, against the ratio",
        code="ratio_mismatch",
        stated=stated,
        recomputed=expected,
        passed=states_factor(stated, expected),
    )


def _check_example(example: WorkedExample, factor: Decimal, inverse: Decimal, check_log: CheckLog) -> None:
    factors = {"position_factor": factor, "options_factor": inverse}
    strike = example.old_strike
    for index, step in enumerate(example.steps):
        path, name, result = f"worked_example.steps[{index}]", step.quantity or "", step.result
        if result is None:
            continue
        first = operands(step.expression)[0] if step.expression else "none"
        if name in factors:
            _compare_factor(f"The {spoken(name)}", path, plain(result), factors[name], check_log)
        elif name == "old_strike":
            strike = result
        elif name == "new_strike" and strike is not None:
            by_printed_factor = example.options_factor is not None and agrees(result, strike * example.options_factor)
            _compare_result(name, path, result, PRECISION.multiply(strike, inverse), check_log, by_printed_factor)
        elif name == "new_position" and is_number(first):
            _compare_result(name, path, result, PRECISION.multiply(Decimal(first), factor), check_log)


def _compare_result(
    name: str, path: str, result: Decimal, expected: Decimal, check_log: CheckLog, carried: bool = False
) -> None:
    check_log.compare(
        "whole_example",
        path,
        f"The {spoken(name)}, worked from the ratio",
        code="example_mismatch",
        stated=result,
        recomputed=expected,
        passed=carried or agrees(result, expected),
    )
