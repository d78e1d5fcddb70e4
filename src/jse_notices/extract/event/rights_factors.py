"""Works out which line of a rights offer's arithmetic a rule means by "the CSM", "this factor" or a formula."""

from jse_notices.extract.arithmetic.expressions import OPERATORS
from jse_notices.extract.arithmetic.quantity_names import Words, factor_meant, is_factor_line
from jse_notices.extract.found import Found
from jse_notices.extract.prose.rights_rules import RightsRule
from jse_notices.model.arithmetic import is_number, operands
from jse_notices.model.close_functions import Role
from jse_notices.model.rights_example import TracedLine
from jse_notices.model.step_names import StepNames, as_name

Lines = list[Found[TracedLine]]

_OPPOSITES: dict[Role | None, Role] = {"factor": "inverse", "inverse": "factor"}
_BETWEEN_NAMES = (*OPERATORS, "(", ")", ",", "NUMBER", "being", "the", "on", "ldt")


def factor_of(
    rule: RightsRule, words: Words, lines: Lines, previous: Found[Role | None] | None
) -> Found[Role | None] | None:
    """Return the words with which a rule names its factor, and what the arithmetic shows that factor to be.

    `previous` is the answer for the rule before, which "it" refers to.
    """
    if rule.factor_at is None or rule.factor_at >= len(words.terms):
        return None
    start = words.terms[rule.factor_at].start
    if inline := next((line for line in lines if line.span.start <= start < line.span.end), None):
        return Found(inline.value.role, inline.span) if _is_plain_formula(inline, words) else None
    if words.kind(rule.factor_at) == "it" and previous and not rule.pointers:
        return Found(previous.value, words.span(rule.factor_at, rule.factor_at + 1))
    name = words.name_at(rule.factor_at)
    if name is None or name.quantity or not words.is_plain_label(rule.factor_at, name.end):
        return None
    end = name.end + 3 * (words.kind(name.end) == "(" and words.is_abbreviation(name.end + 1))
    if words.kind(end - 1) != ")":
        end = name.end
    is_next = "following" in rule.pointers or words.kind(end) == "below"
    roles = {line.role for line in _lines_meant(rule, words.printed(rule.factor_at, name.end), start, is_next, lines)}
    role = roles.pop() if len(roles) == 1 else None
    is_inverted = not rule.pointers.isdisjoint(("inverse", "reciprocal"))
    return Found(_OPPOSITES.get(role) if is_inverted else role, words.span(rule.factor_at, end))


def _is_plain_formula(line: Found[TracedLine], words: Words) -> bool:
    """Return whether a formula within a rule can stand as one slot, with no figure or word in it left unchecked."""
    step, inside = line.value.step, [index for index, term in enumerate(words.terms) if line.span.overlaps(term.span)]
    has_figure = step.result is not None or any(is_number(o) and o != "1" for o in operands(step.expression or ""))
    index = inside[0]
    while index <= inside[-1] and not has_figure:
        if name := words.name_at(index):
            index = name.end
        elif words.kind(index) in _BETWEEN_NAMES:
            index += 1
        else:
            return False
    return not has_figure and words.is_plain_label(inside[0], inside[-1] + 1)


def _lines_meant(rule: RightsRule, name: str, at: int, is_next: bool, lines: Lines) -> list[TracedLine]:
    """Return the lines that work out the factor of this name, which stands at the offset `at`."""
    factors = [line for line in lines if line.value.role in _OPPOSITES or is_factor_line(line.value.step)]
    if is_next:
        return [line for line, span in factors if span.start > at][:1]
    if as_name(name) == "factor" and not rule.pointers.isdisjoint(("this", "that", "above")):
        return [line for line, span in factors if span.start < at][-1:]
    key = StepNames(line.step for line, _ in lines).key(as_name(name))
    if named := [line for line, _ in lines if line.key == key]:
        return named[:1] if "same" in rule.pointers else named
    steps = [Found(line.step, span) for line, span in lines]
    meant = factor_meant(name, at, steps, for_strikes=rule.target == "strikes" and "same" not in rule.pointers)
    return [line for line, _ in lines if line.step is meant]
