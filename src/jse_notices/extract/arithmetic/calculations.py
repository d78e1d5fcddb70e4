"""Turns a notice's equations into steps, which have a result, and formulas, which have none."""

from dataclasses import dataclass, field

from jse_notices.extract.arithmetic.equations import Equation, read_equation
from jse_notices.extract.arithmetic.expressions import QUANTITIES, Expression, LabelledFigure
from jse_notices.extract.found import Found
from jse_notices.extract.term_index import Terms
from jse_notices.extract.terms import PAYOUTS, Term, kind_at
from jse_notices.model.event import RAND
from jse_notices.model.text import Span
from jse_notices.model.worked_example import Quantity, Step

_PRICES = {"SPOT": "spot_price", "ADJUSTED": "adjusted_price", "CLOSING": "closing_price"}


@dataclass
class Calculations:
    """All the arithmetic that a notice prints."""

    steps: list[Found[Step]] = field(default_factory=list)
    formulas: list[Found[Step]] = field(default_factory=list)
    results: dict[int, Span] = field(default_factory=dict)
    """The place of each step's result, keyed by the offset at which the step starts."""
    notes: list[LabelledFigure] = field(default_factory=list)
    taken: set[int] = field(default_factory=set)
    """The starts of the figures that the equations hold."""
    slots: list[Found[str]] = field(default_factory=list)
    """The names that a rights offer defines for itself, each with the slot that stands for it in the forms."""


def read_calculations(flat: str, terms: Terms) -> Calculations:
    """Read each equation, and each formula that is printed with no "="."""
    found = Calculations()
    floor = 0
    for index in terms.places_of("=", "/", "DIVIDE"):
        if index < floor:
            continue
        if terms[index].kind == "=":
            equation = read_equation(terms, index, floor)
            if equation and _add_equation(flat, terms, equation, found):
                floor = equation.parts[-1].end
        else:
            _add_bare_formula(terms, index, found)
    return found


def _add_equation(flat: str, terms: list[Term], equation: Equation, found: Calculations) -> bool:
    """Add an equation's steps and formulas. Return False for prose, such as "positions * factor = the total"."""
    parts = equation.parts
    quantity = _quantity(equation, found)
    has_figures = any(part.figures for part in parts)
    if quantity is None and has_figures and len(parts) > 1 and terms[parts[-1].end - 1].kind.startswith("contract"):
        quantity = "new_position"
    is_payout = equation.label is not None and equation.label.kind in PAYOUTS
    if is_payout and len(parts) == 1 and parts[0].is_figure:
        return False  # This only declares an amount, and is read with the prose.
    if not has_figures and quantity is None:
        return False
    label = flat[equation.label.start : equation.label.end] if equation.label else None
    span = Span(equation.start, terms[parts[-1].end - 1].end)
    if _is_quoted_rate(parts):
        quantity, parts = "exchange_rate", parts[1:]
    result = parts[-1] if parts[-1].is_figure else parts[0] if parts[0].is_figure else None
    workings = [part for part in parts if part is not result]
    numeric = [part for part in workings if not part.has_names] or [
        p for p in workings[-1:] if p.figures or not p.has_unknown_names
    ]
    value = result.figures[0].amount.value if result else None
    for part in workings:
        is_step = result is not None and part in numeric
        step = Step(
            label=label, quantity=quantity, expression=_spell(part, quantity), result=value if is_step else None
        )
        (found.steps if is_step else found.formulas).append(Found(step, span))
    if result:
        found.results[span.start] = result.figures[0].span
        if not numeric:
            found.steps.append(Found(Step(label=label, quantity=quantity, result=value), span))
        if equation.label and is_payout:
            found.notes.append(LabelledFigure(equation.label, result.figures[0]))
    found.notes += [note for part in parts for note in part.notes]
    found.taken.update(term.start for part in equation.parts for term in part.figures)
    return True


def _is_quoted_rate(parts: list[Expression]) -> bool:
    """Return whether the equation quotes an exchange rate, as in "EUR 1 = R18.82"."""
    if len(parts) != 2 or not all(part.is_figure for part in parts):
        return False
    unit, worth = (part.figures[0].amount for part in parts)
    return unit.value == 1 and unit.currency not in (None, RAND) and worth.currency in (None, RAND)


def _quantity(equation: Equation, found: Calculations) -> Quantity | None:
    kind = equation.label.kind if equation.label else ""
    if kind == "FACTOR":
        return _which_factor(found)
    if kind not in QUANTITIES and equation.parts[0].tokens[:2] in (["old_strike", "*"], ["old_strike", "/"]):
        return "new_strike"
    return QUANTITIES.get(kind)


def _which_factor(found: Calculations) -> Quantity:
    """Say what a bare "factor" means: the position factor until that is worked out, and then the options factor."""
    latest = next(
        (s.value.quantity for s in reversed(found.steps) if s.value.quantity not in (None, "new_position")), None
    )
    return "options_factor" if latest in ("position_factor", "options_factor") else "position_factor"


def _spell(part: Expression, quantity: Quantity | None) -> str:
    """Write an expression as text, with a bare "factor" replaced by the factor that it means."""
    meanings = {"factor": "options_factor" if "*" in part.tokens and quantity == "new_strike" else "position_factor"}
    return " ".join(meanings.get(token, token) for token in part.tokens)


def _add_bare_formula(terms: list[Term], slash: int, found: Calculations) -> None:
    """Read "Spot price / adjusted price" under a heading that names the factor."""
    top = kind_at(terms, slash - 1)
    end = slash + 1 + (kind_at(terms, slash + 1) == "the")
    bottom = kind_at(terms, end)
    if top not in _PRICES or bottom not in _PRICES or kind_at(terms, end + 1) == "=":
        return
    before = (term.kind for term in reversed(terms[max(0, slash - 30) : slash]))
    heading = next(
        (kind for kind in before if kind in ("POSITION_FACTOR", "OPTIONS_FACTOR", "POSITIONS", "STRIKE")), None
    )
    quantity: Quantity = (
        _which_factor(found) if heading is None else "position_factor" if "POSITION" in heading else "options_factor"
    )
    step = Step(quantity=quantity, expression=f"{_PRICES[top]} / {_PRICES[bottom]}")
    found.formulas.append(Found(step, Span(terms[slash - 1].start, terms[end].end)))
