"""Reads the lines of a rights offer's arithmetic, `label = expression = result`, whatever their labels are."""

from typing import NamedTuple

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.arithmetic.calculations import Calculations
from jse_notices.extract.arithmetic.expressions import OPERATORS, end_of_remark
from jse_notices.extract.arithmetic.named_expressions import NamedExpression, read_named_expression
from jse_notices.extract.arithmetic.quantity_names import Words, factor_meant
from jse_notices.extract.found import Found
from jse_notices.extract.terms import FIGURES, Term
from jse_notices.model.step_names import StepNames, as_name
from jse_notices.model.text import Span
from jse_notices.model.worked_example import Quantity, Step
from jse_notices.wording.search import Search

_NEW_VALUES: dict[Quantity | None, Quantity] = {
    "old_strike": "new_strike",
    "old_contract_size": "new_contract_size",
    "old_position": "new_position",
}
# These may stand between a label and its arithmetic, as in "the factor is therefore 14.60 / 13.28".
_LINKS = (
    ":", ",", "is", "be", "being", "will", "would", "becomes", "become", "therefore", "then", "equals", "calculated",
    "as",
)  # fmt: skip
_BEFORE_LABEL = ("where", "and", "example", "so", "therefore", "then", "g", "e", "with", "if")
_GOES_ON_AS_RATIO = (":", "for", "per", "new", "rights")
_LONGEST_LABEL = 10
_MOST_LINES = 60


class _Label(NamedTuple):
    """A label's words run from `start` up to `end`, with any abbreviation in brackets."""

    start: int
    end: int


def read_named_lines(text: Cleaned, terms: list[Term]) -> Calculations:
    """Return the steps and formulas, with a slot for each name in them."""
    words, found = Words.of(text, terms), Calculations()
    # A formula often uses a name that is defined below it.
    for index in range(len(words.terms)):
        label = _label_before(words, index, 0) if words.kind(index) == "=" else None
        if label and (words.opens_line(label.start) or words.kind(label.start - 1) not in (*OPERATORS, "=")):
            words.labels.update(map(as_name, words.printed(*label).split("(")))
    index = floor = 0
    while index < len(words.terms) and len(found.steps) + len(found.formulas) < _MOST_LINES:
        parts = _read_parts(words, index)
        if parts and _add_line(words, _label_before(words, index, floor), parts, found):
            index = floor = parts[-1].end
        else:
            index += 1
    _resolve_factor_names(found)
    return found


def _read_parts(words: Words, index: int) -> list[NamedExpression]:
    """Return the expressions that equals signs join, if a line's arithmetic starts here."""
    parts: list[NamedExpression] = []
    if words.kind(index) != "=":
        # Most words start no expression, and looking for a name at each of them would be slow.
        ahead = {words.kind(at) for at in range(index, words.end_of_run(index) + 5)}
        first = read_named_expression(words, index) if not ahead.isdisjoint(OPERATORS) else None
        if first is None or first.has_unknown_name or not first.has_operator:
            return []
        if words.kind(first.end) != "=" and not (first.names and {"*", "/"} & set(first.tokens)):
            return []
        parts, index = [first], first.end
    while (start := _next_part(words, index, parts)) and (part := read_named_expression(words, start)):
        if parts and parts[-1].is_figure and not part.figures:
            break
        part.end += words.kind(index) == "(" and words.kind(part.end) == ")"
        parts.append(part)
        index = part.end
    return parts


def _next_part(words: Words, index: int, parts: list[NamedExpression]) -> int | None:
    """A part follows an equals sign or "rounded to". A name's figure may also stand in brackets after it."""
    if words.kind(index) == "=":
        return index + 1
    if words.kind(index) == "(" and words.kind(index + 1) in FIGURES and words.kind(index + 2) == ")":
        return index + 1 if not words.opens_line(index) else None
    at = index + (words.kind(index) in (",", "("))
    is_rounding = (words.kind(at), words.kind(at + 1)) == ("rounded", "to") and words.kind(at + 2) in FIGURES
    return at + 2 if is_rounding and parts[-1].is_figure and "decimal" not in words.kind(at + 3) else None


def _label_before(words: Words, index: int, floor: int) -> _Label | None:
    """Return the label of the arithmetic that starts here. The terms before `floor` belong to the previous line."""
    end = index
    while end > floor and words.kind(end - 1) in _LINKS:
        end -= 1
    if end == index and words.kind(index) != "=":
        return None
    start = end
    if words.kind(end - 1) == ")":
        opens = (at for at in range(end - 2, max(floor, end - 10), -1) if end_of_remark(words.terms, at) == end)
        start = next(opens, end)
        end = end if end - start == 3 and words.is_abbreviation(start + 1) else start
    last = start
    while start > floor and words.is_word(start - 1) and last - start < _LONGEST_LABEL:
        if start < last and (words.starts_anew(start) or words.kind(start - 1) in _BEFORE_LABEL):
            break
        start -= 1
    # Before a bare formula, "by the following factor:" or "Where:" is no label.
    is_label = words.kind(index) == "=" or (start < last and (name := words.name_at(start)) and name.end == last)
    return _Label(start, end) if start < last and is_label else None


def _add_line(words: Words, label: _Label | None, parts: list[NamedExpression], found: Calculations) -> bool:
    """Add a step for each part with a result, and a formula for each without. Return False where it is only prose."""
    last = parts[-1]
    goes_on_as_ratio = words.kind(last.end) in _GOES_ON_AS_RATIO and not words.starts_anew(last.end)
    if len(parts) == 1 and last.is_figure and (label is None or goes_on_as_ratio):
        return False
    span = words.span(label.start if label else parts[0].start, last.end)
    if label is None and len(parts) > 1 and not (last.figures or last.has_operator):
        # The label comes last in "positions * factor = the number of total contracts".
        label, parts = _Label(last.start, words.end_of_run(last.start)), parts[:-1]
    printed = words.printed(*label) if label else None
    quantity = _quantity(words, label, parts)
    words.labels.update(map(as_name, (printed or "").split("(")))
    has_figures_only = [part for part in parts if not part.names and not part.has_unknown_name]
    for position, part in enumerate(parts):
        result = next((later.figures[0] for later in parts[position + 1 :] if later.is_figure), None)
        is_lone_figure = part.is_figure and len(parts) == 1
        # A part with names is worked out only where no later part repeats it in figures.
        is_repeated = part not in has_figures_only and any(later.has_operator for later in parts[position + 1 :])
        step = Step(label=printed, quantity=quantity, expression=None if is_lone_figure else " ".join(part.tokens))
        if is_lone_figure or (result and not is_repeated):
            figure = result or part.figures[0]
            step.result = figure.amount.value
            found.steps.append(Found(step, span))
            found.results.setdefault(span.start, figure.span)
        elif not part.is_figure or position == 0:
            found.formulas.append(Found(step, span))
    found.taken.update(figure.start for part in parts for figure in part.figures)
    found.slots += [Found("quantity", name) for part in parts for name in part.names]
    if label and words.is_plain_label(*label):
        # A line that gives a new strike, size or position is also a rule, so the forms have to tell it apart.
        slot = quantity if quantity and quantity in _NEW_VALUES.values() else "quantity"
        found.slots.append(Found(slot, words.span(*label)))
    return True


def _quantity(words: Words, label: _Label | None, parts: list[NamedExpression]) -> Quantity | None:
    """Return the usual quantity that a line works out. A strike that is calculated is a new strike, and so on."""
    if label is None:
        first = parts[0].tokens[0]
        counts_contracts = "contract" in words.kind(parts[-1].end - 1)
        return next((new for old, new in _NEW_VALUES.items() if old == first), None) or (
            "new_position" if counts_contracts else None
        )
    name = words.name_at(label.start)
    if name is None or (name.end < label.end and words.kind(name.end) not in ("(", "on", "per")):
        return None
    return _NEW_VALUES.get(name.quantity, name.quantity) if parts[0].has_operator else name.quantity


def _resolve_factor_names(found: Calculations) -> None:
    """Spell a loosely named factor, as in "positions * factor", by the label of the line that works it out."""
    lines = sorted(found.steps + found.formulas, key=lambda line: line.span)
    names = StepNames(line.value for line in lines)
    for step, span in lines:
        tokens = (step.expression or "").split()
        for index, token in enumerate(tokens):
            name = token.replace("_", " ")
            if token not in names and Search("NAMES_FACTOR").first(name, Span(0, len(name))) == (0, len(name)):
                meant = factor_meant(name, span.start, lines, for_strikes=step.quantity == "new_strike")
                tokens[index] = names.key_of(meant) if meant else token
        step.expression = " ".join(tokens) or None
