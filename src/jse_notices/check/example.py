"""Checks that each line of a worked example adds up, has a source for its figures, and follows from the rule."""

from collections.abc import Iterator
from decimal import ROUND_DOWN, ROUND_HALF_UP, ROUND_UP, Decimal
from itertools import product

from jse_notices.check.check_log import CheckLog
from jse_notices.check.mentions import mentions_of
from jse_notices.model.arithmetic import PRECISION, decimals, evaluate, is_number, operands, rounded
from jse_notices.model.base import plain
from jse_notices.model.event import MULTIPLIER_TERMS, Event
from jse_notices.model.example_values import APPLIED_UNITS, ONE, Givens, Value, inverse
from jse_notices.model.findings import FindingCode
from jse_notices.model.kinds import DIVIDEND_EVENTS
from jse_notices.model.methods import METHODS, SCALING_METHODS
from jse_notices.model.terms import spoken
from jse_notices.model.tracing import FACTORS, Line, Trace

_ROUNDING_MODES = {None: ROUND_HALF_UP, "nearest": ROUND_HALF_UP, "down": ROUND_DOWN, "up": ROUND_UP}
_FACTOR_FOR = {"position": "position_factor", "contract_size": "position_factor", "strike": "options_factor"}
_HAVE_ONE_MEANING = (None, "closing_price", "spot_price", "adjusted_price", *FACTORS)

Results = list[tuple[str, Value]]


def check_example(event: Event, check_log: CheckLog) -> None:
    """Check the example and each multiplier that a sentence gives. With no rule, the usual method stands in for it."""
    if not (event.worked_example or any(mentions_of(event, *MULTIPLIER_TERMS.values()))):
        return
    trace = Trace(event)
    results = _results(event, trace.givens)
    if any(name == "adjusted_price" and value.exact <= 0 for name, value in results):
        message = "The dividends exceed the example's price."
        check_log.flag("implausible_figure", "worked_example.adjusted_price", message)
    # A person who states the factors has set the example aside.
    is_binding = bool(results) and event.adjustment.method != "stated_factors"
    explained = _explained(trace.lines, results)
    for line in trace.lines:
        if _check_arithmetic(event, line, check_log) and is_binding and not line.is_guessed:
            wanted = _wanted(line, results if line.givens is trace.givens else _results(event, line.givens))
            if line.number not in explained:
                _check_operands(line, wanted, check_log)
            if line.adds_up or line.number not in explained:
                _check_result(line, wanted, line.number in explained, check_log)
            _check_namesakes(line, trace.lines, check_log)
    if is_binding:
        _check_multipliers(event, trace, results, check_log)


def _check_multipliers(event: Event, trace: Trace, results: Results, check_log: CheckLog) -> None:
    # A sentence may say that positions move one for one, where the rule leaves their number alone.
    ones = [ONE] if any(rule.quantity == "1" for rule in event.adjustment.rules) else []
    for path, mention in mentions_of(event, *MULTIPLIER_TERMS.values()):
        is_strike = mention.term == MULTIPLIER_TERMS["strike"]
        if factors := [value for name, value in results if name == FACTORS[is_strike]]:
            is_ratio, allowed = factors[0].is_constant, factors + ones * (not is_strike)
            check_log.compare(
                "factor_fits_ratio" if is_ratio else "whole_example",
                path,
                f"The {spoken(mention.term)}, against the {'ratio' if is_ratio else 'example'}",
                code="ratio_mismatch" if is_ratio else "example_mismatch",
                stated=mention.value,
                recomputed=factors[0].exact,
                passed=any(value.equals(factor) for value in trace.read(mention.value) for factor in allowed),
            )


def example_warnings(event: Event) -> list[str]:
    """Say where the event's rule does not give the factor that its notice prints, with both figures."""
    example = event.worked_example
    for line in Trace(event).lines if example and event.adjustment.rules else ():
        result, results = line.step.result, _results(event, line.givens)
        wanted = _wanted(line, results) or [value for name, value in results if name in FACTORS]
        if result is None or not (line.is_factor or line.target) or not wanted:
            continue
        expected, last_place = [_expected(line, value) for value in wanted], Decimal(1).scaleb(-decimals(result))
        is_same = line.adds_up and any(ours.equals(theirs) for ours in line.values for theirs in wanted)
        if not (is_same or any(abs(result - figure) < last_place for figure in expected)):
            at = f"At a close of R{plain(line.givens.close.exact)}, it" if example and example.closing_price else "It"
            name, given = spoken(line.step.quantity or "factor"), rounded(expected[0], max(decimals(result), 2))
            return [
                f"The rule for {event.underlying.code} does not reproduce its notice's example. "
                f"{at} gives {plain(given)} as the {name}, but the notice prints {plain(result)}."
            ]
    return []


def _results(event: Event, givens: Givens) -> Results:
    """Return what the event's rule gives, under the names that an example uses."""
    method, rules = event.adjustment.method, event.adjustment.rules
    if method is None:
        return givens.results
    if method in SCALING_METHODS:
        working = METHODS[method].working(event)
        return list(givens.results_of(working)) if working else []
    formulas = [formula for rule in rules for formula in (rule.quantity, rule.size) if formula != "1"] or ["1"]
    factors = [value for formula in formulas if (value := givens.value_of(formula)) and value.exact]
    strikes = [value for rule in rules if "option" in rule.contracts and (value := givens.value_of(rule.strike))]
    results: Results = [(FACTORS[0], factor) for factor in factors]
    results += [(FACTORS[1], factor) for factor in strikes or map(inverse, factors)]
    # A rule may apply the usual factor in a way of its own, and then the usual prices lead to it.
    usual = (method for method in givens.methods if any(factor.equals(method[0][1]) for factor in factors))
    return results + [result for result in next(usual, []) if result[0] not in FACTORS]


def _wanted(line: Line, results: Results) -> list[Value]:
    """Return what the line has to come to, if its label names one of the rule's quantities."""
    quantity = _FACTOR_FOR[line.target] if line.target else line.step.quantity
    return [value for name, value in results if name == quantity]


def _expected(line: Line, wanted: Value) -> Decimal:
    """Return the figure that the line would have by the rule. A new strike or position starts from the old one."""
    if line.target is None:
        return wanted.exact
    olds = [value.exact for name, value in line.sources if name == f"old_{line.target}"]
    figures = [Decimal(operand) for operand in operands(line.step.expression or "") if is_number(operand)]
    return PRECISION.multiply([*olds, *figures, Decimal(100)][0], wanted.exact)


def _explained(lines: list[Line], results: Results) -> set[int]:
    """Return the lines that arrive at one of the rule's quantities, or on which such a line rests."""
    explained: set[int] = set()
    for line in lines:
        units = (APPLIED_UNITS[line.target],) if line.target else None
        for value in line.values:
            if any(value.equals(result) for _, result in results) and (units is None or value.unit in units):
                explained |= value.lines | {line.number}
    # A step and a formula of the same name explain each other, where they agree.
    for line, other in product(lines, [line for line in lines if line.number in explained]):
        if line.names & other.names and any(ours.equals(theirs) for ours in line.values for theirs in other.values):
            explained.add(line.number)
    return explained


def _check_arithmetic(event: Event, line: Line, check_log: CheckLog) -> bool:
    """Check that a step adds up. Return False if the line cannot be worked out at all."""
    step, shown, path = line.step, _shown(line), line.path
    if line.has_unknown_name or not line.values:
        check_log.cannot_check("step" if step.result is not None else "formula", path, shown, step.result)
        if step.result is not None:
            message = f"{shown} cannot be worked out: a term is unknown, or it divides by zero."
            check_log.flag("step_mismatch", path, message)
        elif event.type in (*DIVIDEND_EVENTS, "rights_offer"):
            check_log.flag("formula_mismatch", path, f"{shown} has a term that is not known. Read the notice.")
        return False
    if step.result is None or line.recomputed is None:
        return True
    recomputed, passed = line.recomputed, line.adds_up
    if line.target == "position" and decimals(step.result) == 0 and step.expression:
        modes = _ROUNDING_MODES[event.adjustment.rounding]
        wholes = [rounded(rounded(figure, 30), 0, modes) for figure in (recomputed, line.values[0].exact)]
        recomputed, passed = wholes[0], step.result in wholes[: 1 + line.adds_up]
    name = "step" if step.expression else "operand"
    code: FindingCode = "step_mismatch" if step.expression else "operand_mismatch"
    compared = shown if step.expression else f"The {shown}, stated again"
    check_log.compare(name, path, compared, stated=step.result, recomputed=recomputed, passed=passed, code=code)
    return True


def _check_operands(line: Line, wanted: list[Value], check_log: CheckLog) -> None:
    """Report each figure of a line that is no declared term, supposed price or earlier result."""
    tokens, inherited = (line.step.expression or "").split(), {v.printed for _, v in line.sources if v.lines}
    for figure in sorted(line.values[0].undeclared - inherited):
        if plain(figure) not in tokens:
            continue
        aim = _expected(line, wanted[0]) if wanted else line.step.result
        name, source = min(_replacements(line, figure, aim), key=lambda found: found[0])[1:]
        compared = f"A figure in {_shown(line)} is the {spoken(name)}"
        check_log.compare(
            "operand", line.path, compared, stated=figure, recomputed=source, passed=False, code="operand_mismatch"
        )


def _replacements(line: Line, figure: Decimal, aim: Decimal | None) -> Iterator[tuple[Decimal, str, Decimal]]:
    """Yield what a figure may have been meant to be, each with how far the line would then be from its aim."""
    names = {name: value.printed for name, value in reversed(line.sources)}
    tokens = (line.step.expression or "").split()
    for name, source in ((name, value.printed) for name, value in line.sources if name):
        result = evaluate(" ".join(plain(source) if token == plain(figure) else token for token in tokens), names)
        yield abs(source - figure) if result is None or aim is None else abs(result - aim), name, source


def _check_result(line: Line, wanted: list[Value], is_explained: bool, check_log: CheckLog) -> None:
    step, value, path = line.step, line.values[0], line.path
    if wanted:
        passed = is_explained and any(ours.equals(theirs) for ours in line.values for theirs in wanted)
        is_step = step.result is not None
        check_log.compare(
            "whole_example" if is_step else "formula",
            path,
            f"The {spoken(step.quantity or '')}, worked from the terms" if is_step else f"The formula {_shown(line)}",
            stated=step.result if is_step else value.exact,
            recomputed=_expected(line, wanted[0]),
            passed=passed,
            code="example_mismatch" if is_step else "formula_mismatch",
        )
    elif (step.quantity or "").startswith("old_") and len(operands(step.expression or "")) > 1:
        check_log.flag("formula_mismatch", path, f"{_shown(line)} works out a value that the example starts from.")
    elif terms := [term for name, term in line.givens.terms if name == step.quantity and step.result is None]:
        if not (is_explained or any(ours.equals(term) for ours in line.values for term in terms)):
            check_log.flag("formula_mismatch", path, f"{_shown(line)} is not the term that the notice declares.")
    elif not (is_explained or _is_of_terms(line)):
        check_log.flag("example_mismatch", path, f"{_shown(line)} does not lead to the factor. Read the notice.")


def _check_namesakes(line: Line, lines: list[Line], check_log: CheckLog) -> None:
    """Check that lines with one label work out one thing. Each may be right, but not both under that name."""
    label, quantity = (line.step.label or "").lower(), line.step.quantity
    # An example may adjust several strikes or convert a dividend, and the options' section has its own plain "factor".
    is_reused = label == "factor" and (quantity == FACTORS[0] or line.step.result is not None)
    if not label or quantity not in _HAVE_ONE_MEANING or is_reused:
        return
    namesakes = (other for other in lines[: line.number] if (other.step.label or "").lower() == label)
    for other in (other for other in namesakes if other.values and not other.values[0].undeclared):
        if not any(ours.equals(theirs) for ours in line.values for theirs in other.values):
            message = f"{_shown(line)} is not how the notice works out the {line.step.label} elsewhere."
            check_log.flag("formula_mismatch", line.path, message)
            return


def _is_of_terms(line: Line) -> bool:
    """Tell whether a line only supposes a value, or restates or adds up the terms."""
    is_supposed = line.step.expression is None and (line.step.quantity or "").startswith("old_")
    terms = [term for _, term in line.givens.terms]
    return is_supposed or any(
        not value.undeclared and ((value.is_constant and not line.is_factor) or any(map(value.equals, terms)))
        for value in line.values
    )


def _shown(line: Line) -> str:
    step = line.step
    return " = ".join(filter(None, [step.label, spoken(step.expression or "")])) or spoken(step.quantity or "result")
