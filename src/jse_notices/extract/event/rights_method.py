"""Sets the rights_ratio method, where a rights offer's own example proves it and the notice says what it changes."""

from decimal import Decimal
from itertools import pairwise

from jse_notices.extract.arithmetic.quantity_names import Words, is_factor_line
from jse_notices.extract.event.draft import Draft
from jse_notices.extract.event.rights_factors import Lines, factor_of
from jse_notices.extract.found import Found
from jse_notices.extract.prose.rights_rules import Target, read_rights_rules
from jse_notices.model.arithmetic import is_number, operands
from jse_notices.model.close_functions import Role
from jse_notices.model.event import RAND, Event, Method
from jse_notices.model.rights_example import TracedLine, trace_example
from jse_notices.model.step_names import as_name
from jse_notices.model.text import Span
from jse_notices.model.worked_example import Quantity, WorkedExample
from jse_notices.wording.search import Search

_TARGETS: dict[str, Target] = {
    "new_position": "positions",
    "new_contract_size": "contract_size",
    "new_strike": "strikes",
}
_SUMMARY: dict[Role | None, Quantity] = {
    "theoretical_price": "adjusted_price",
    "factor": "position_factor",
    "inverse": "options_factor",
}
# Positions and sizes grow by the factor, and strikes shrink by it. These are the ways to say so.
_GROWS = {("multiply", "factor"), ("increase", "factor"), ("adjust", "factor"), ("divide", "inverse")}
_SHRINKS = {
    ("multiply", "inverse"),
    ("decrease", "inverse"),
    ("adjust", "inverse"),
    ("divide", "factor"),
    ("decrease", "factor"),
}
_MOST_CLOSES_TRIED = 8


def read_rights_ratio(draft: Draft) -> Found[Method] | None:
    """Return the method, if it is proved. What the notice says that it changes is filled in either way."""
    lines = _traced_lines(draft)
    changed, is_contradicted = _what_changes(draft, lines)
    adjustment = draft.event.adjustment
    if ("positions" in changed) != ("contract_size" in changed):
        adjustment.applies_to = "positions" if "positions" in changed else "contract_size"
        draft.cite("adjustment.applies_to", Found(None, changed[adjustment.applies_to]))
    if "strikes" in changed:
        adjustment.adjusts_strikes = draft.cite("adjustment.adjusts_strikes", Found(True, changed["strikes"]))
    proof = next((span for line, span in lines if line.proves_method), None)
    if proof is None or is_contradicted or adjustment.applies_to is None or any(_is_wrong(line) for line, _ in lines):
        return None
    _accept_instructions(draft)
    return Found("rights_ratio", proof)


def _is_wrong(line: TracedLine) -> bool:
    """A line that is merely not understood holds the notice, but does not disprove the method."""
    return line.fault in ("miscalculated", "contradicts") or (line.fault == "unused" and is_factor_line(line.step))


def _traced_lines(draft: Draft) -> Lines:
    """Return the example's lines in text order, and fill in the example's summary from their roles."""
    example, path, spans = draft.event.worked_example, f"{draft.path}.worked_example", draft.evidence_log.spans
    traced = _trace(draft.event, example) if example else []
    if example is None or not traced:
        return []
    places = [spans[f"{path}.steps[{index}]"] for index in range(len(example.steps))]
    places += [spans[f"{path}.formulas[{index}]"] for index in range(len(example.formulas))]
    lines = sorted(map(Found, traced, places), key=lambda line: line.span)
    for line, span in lines:
        quantity = _SUMMARY.get(line.role)
        if quantity and line.role in ("factor", "inverse"):
            line.step.quantity = line.step.quantity or quantity
        if quantity and line.step.result is not None and getattr(example, quantity) is None:
            result = Found(line.step.result, draft.statements.calculations.results[span.start])
            setattr(example, quantity, draft.cite(f"worked_example.{quantity}", result))
    spans.setdefault(f"{path}.closing_price", places[0])
    return lines


def _trace(event: Event, example: WorkedExample) -> list[TracedLine]:
    """Where no sentence supposes a close, it is the operand with which the example arrives at the factor."""
    ratio, price = event.ratio, event.price
    if not (ratio and price and price.currency == RAND and min(ratio.per, ratio.receive, price.amount) > 0):
        return []
    printed = (Decimal(o) for step in example.steps for o in operands(step.expression or "") if is_number(o))
    closes = [example.closing_price] if example.closing_price else list(dict.fromkeys(printed))
    for close in [close for close in closes if close > price.amount][:_MOST_CLOSES_TRIED]:
        traced = trace_example(example, ratio, price.amount, close)
        if example.closing_price or any(line.proves_method for line in traced):
            example.closing_price = close
            return traced
    return []


def _what_changes(draft: Draft, lines: Lines) -> tuple[dict[Target, Span], bool]:
    """Return where the notice says that each thing changes, and whether any rule runs against the method."""
    changed: dict[Target, Span] = {}
    is_contradicted = False
    factor: Found[Role | None] | None = None
    statements = draft.statements
    words = Words.of(statements.text, [term for term in statements.terms if not statements.in_subject(term.span)])
    words.labels = {as_name(part) for line, _ in lines for part in (line.step.label or "").split("(")}
    for rule in read_rights_rules(words, [span for _, span in lines]):
        factor = factor_of(rule, words, lines, factor)
        if factor is None:
            # "Positions will be adjusted on the ex-date" is said of every event, and does not say what changes.
            if rule.target != "strikes" and (rule.verb != "adjust" or rule.target == "contract_size"):
                changed.setdefault(rule.target, rule.span)
            is_contradicted |= rule.verb != "adjust" and (rule.verb != "increase" or rule.target == "strikes")
        elif (rule.verb, factor.value) in (_SHRINKS if rule.target == "strikes" else _GROWS):
            changed.setdefault(rule.target, rule.span)
            statements.calculations.slots.append(Found(f"factor_for_{rule.target}", factor.span))
            draft.used.update(scaling.span for scaling in statements.scalings if scaling.span.overlaps(rule.span))
        else:
            is_contradicted = True
            # Where there is no example to prove the factor, the rule still says what it would change.
            if rule.target != "strikes" and not lines:
                changed.setdefault(rule.target, rule.span)
    for line, span in lines:
        if line.key in _TARGETS and not line.fault:
            changed.setdefault(_TARGETS[line.key], span)
        draft.used.update(
            scaling.span for scaling in statements.scalings if span.start <= scaling.span.start < span.end
        )
    # A figure in the rule itself would be a fixed factor, and no illustration.
    is_fixed = any(scaling.multiplier and scaling.span not in draft.used for scaling in statements.scalings)
    return changed, is_contradicted or is_fixed


def _accept_instructions(draft: Draft) -> None:
    """Accept what follows from the method. The forms check the words of each such sentence."""
    statements = draft.statements
    follows = (
        ["changes_contract", "positions_unchanged"] if draft.event.adjustment.applies_to == "contract_size" else []
    )
    follows += [] if statements.codes.new else ["moves_positions"]
    for found in statements.instructions:
        is_nil_case = Search("NO_VALUE_TO_ADJUST").first(statements.text.flat, found.span)
        if found.value in follows or (is_nil_case and found.value in ("no_adjustment", "positions_unchanged")):
            draft.accepted.add(found)
    # The forms cannot tell one small number from another, and only "the factor will be 1" is true of worthless rights.
    statements.calculations.slots += [
        Found("one", term.span)
        for before, term in pairwise(statements.terms)
        if before.kind in ("be", "is") and term.kind == "NUMBER" and term.amount.value == 1
    ]
