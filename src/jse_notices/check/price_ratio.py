"""Works a dividend's whole example again from the declared amounts, and proves that its formulas are price_ratio's."""

from decimal import Decimal

from jse_notices.check.check_log import CheckLog, spoken
from jse_notices.check.mentions import mentions_of
from jse_notices.check.steps import Values, starting_values
from jse_notices.model.arithmetic import agrees, evaluate, operands, trimmed
from jse_notices.model.derived import states_factor
from jse_notices.model.event import DIVIDEND_NAMES, Event
from jse_notices.model.worked_example import WorkedExample

_METHOD = {
    "spot_price": "closing_price - cash_dividend",
    "adjusted_price": "spot_price - special_dividend - capital_reduction",
    "position_factor": "spot_price / adjusted_price",
    "options_factor": "adjusted_price / spot_price",
    "new_strike": "old_strike * options_factor",
}
_NO_DIVIDENDS: Values = dict.fromkeys(DIVIDEND_NAMES.values(), Decimal(0))


def check_price_ratio(event: Event, example: WorkedExample, check_log: CheckLog) -> None:
    given = {**_NO_DIVIDENDS, **starting_values(event, example)}
    exact = _worked(given)
    if "adjusted_price" in exact and exact["adjusted_price"] <= 0:
        check_log.flag(
            "implausible_figure", "worked_example.adjusted_price", "The dividends exceed the example's price."
        )
    _check_results(example, given, check_log)
    _check_formulas(example, exact, check_log)
    for path, mention in mentions_of(event, "position_multiplier", "strike_multiplier"):
        name = "position_factor" if mention.term == "position_multiplier" else "options_factor"
        if name in exact:
            printed = example.position_factor or Decimal(0)
            by_division = name == "options_factor" and mention.value == f"1 / {printed}"
            check_log.compare(
                "whole_example",
                path,
                f"The {spoken(name)} in the text",
                code="example_mismatch",
                stated=mention.value,
                recomputed=exact[name],
                passed=by_division or states_factor(mention.value, exact[name]),
            )


def _worked(given: Values) -> Values:
    values = dict(given)
    for name, formula in _METHOD.items():
        values.pop(name, None)
        if (value := evaluate(formula, values)) is not None:
            values[name] = value
    return values


def _check_results(example: WorkedExample, given: Values, check_log: CheckLog) -> None:
    printed, worked = dict(given), _worked(given)
    for index, step in enumerate(example.steps):
        name = step.quantity
        if name is None or step.result is None or name in DIVIDEND_NAMES.values():
            continue
        path = f"worked_example.steps[{index}]"
        if name == "new_position":
            _check_new_position(step.expression, printed, path, check_log)
        elif name not in _METHOD:
            worked = _worked({**worked, name: step.result})
        elif (exact := worked.get(name)) is None:
            check_log.flag("example_mismatch", path, f"The {spoken(name)} cannot be worked from what the notice gives.")
        else:
            # A notice carries its own rounded figures forward, so a result from those is right as well.
            carried = [evaluate(_METHOD[name], printed)]
            if name == "new_strike":
                carried += [
                    evaluate("old_strike / position_factor", printed),
                    _with_short_factor(step.expression, printed),
                ]
            passed = any(agrees(step.result, value) for value in [exact, *carried] if value is not None)
            compared = f"The {spoken(name)}, worked from the declared dividends"
            check_log.compare(
                "whole_example",
                path,
                compared,
                stated=step.result,
                recomputed=exact,
                passed=passed,
                code="example_mismatch",
            )
            if not passed:
                printed[name] = exact
                continue
        printed[name] = step.result


def _with_short_factor(expression: str | None, printed: Values) -> Decimal | None:
    """Works out the new strike where its step quotes the options factor to fewer decimals."""
    match (expression or "").split():
        case [_, "*", factor] if "options_factor" in printed and states_factor(factor, printed["options_factor"]):
            return evaluate(f"old_strike * {factor}", printed)
    return None


def _check_new_position(expression: str | None, printed: Values, path: str, check_log: CheckLog) -> None:
    factor = printed.get("position_factor")
    if expression and factor:
        used = operands(expression)
        passed = "/" not in expression and any(o == "position_factor" or states_factor(o, factor) for o in used)
        compared = "The factor that the example's position is multiplied by"
        check_log.compare(
            "operand", path, compared, stated=used[-1], recomputed=factor, passed=passed, code="operand_mismatch"
        )


def _check_formulas(example: WorkedExample, exact: Values, check_log: CheckLog) -> None:
    # The strike cancels out of the comparison, so any will do where the notice supposes none.
    exact = _worked({"old_strike": Decimal(100), **exact})
    # An undeclared dividend is left out. As zero, it would let a formula that deducts it pass.
    given = {name: value for name, value in exact.items() if value or name not in _NO_DIVIDENDS}
    for index, formula in enumerate(example.formulas):
        name, path = formula.quantity or "", f"worked_example.formulas[{index}]"
        if name not in _METHOD or name not in exact or not formula.expression:
            continue
        payout = exact["cash_dividend"] if name == "spot_price" else exact["spot_price"] - exact["adjusted_price"]
        value = evaluate(formula.expression, {**given, "dividend": payout, "dividends": payout})
        compared = f"The formula {spoken(name)} = {spoken(formula.expression)}"
        if value is None:
            check_log.cannot_check("formula", path, compared)
            check_log.flag("formula_mismatch", path, f"{compared} has a term that is not known. Read the notice.")
        else:
            passed = trimmed(value, 20) == trimmed(exact[name], 20)
            check_log.compare(
                "formula", path, compared, stated=value, recomputed=exact[name], passed=passed, code="formula_mismatch"
            )
