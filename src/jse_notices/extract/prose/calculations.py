"""Reads chains of `label = expression = result` as steps and formulas."""

from dataclasses import dataclass, field

from jse_notices.extract.found import Found
from jse_notices.extract.prose.expressions import OPERATORS, QUANTITIES, Expression, Note, read_expression
from jse_notices.extract.prose.terms import FIGURES, Term, kind_at
from jse_notices.model.event import RAND, Quantity, Step
from jse_notices.model.text import Span

_LABELS = (*QUANTITIES, "FACTOR")
# Words that may stand between a label and its "=".
_LABEL_TAIL = (
    "in",
    "on",
    "to",
    "at",
    "is",
    "zar",
    "rand",
    "converted",
    "value",
    "amount",
    "LDT",
    "PER_SHARE",
    ":",
    "DATE",
)
_BEFORE_LABEL = (
    *FIGURES,
    "STOP",
    "DATE",
    "the",
    "is",
    "be",
    "with",
    "become",
    "becomes",
    "where",
    "example",
    "contracts",
)
_PRICES = {"SPOT": "spot_price", "ADJUSTED": "adjusted_price", "CLOSING": "closing_price"}
_REACH = 60
_MOST_PARTS = 10


@dataclass
class Calculations:
    steps: list[Found[Step]] = field(default_factory=list)
    formulas: list[Found[Step]] = field(default_factory=list)
    results: dict[int, Span] = field(default_factory=dict)
    """Where each step's result stands, by the step's start."""
    notes: list[Note] = field(default_factory=list)
    taken: set[int] = field(default_factory=set)
    """The starts of the figures that the chains hold."""


@dataclass
class _Chain:
    start: int
    label: Term | None
    parts: list[Expression]


def read_calculations(flat: str, terms: list[Term]) -> Calculations:
    found = Calculations()
    floor = 0
    for index, term in enumerate(terms):
        if index < floor:
            continue
        if term.kind == "=":
            chain = _read_chain(terms, index, floor)
            if chain and _add_chain(flat, terms, chain, found):
                floor = chain.parts[-1].end
        elif term.kind in ("/", "DIVIDE"):
            _add_bare_formula(terms, index, found)
    return found


def _read_chain(terms: list[Term], equals: int, floor: int) -> _Chain | None:
    floor = max(floor, equals - _REACH)
    left = _expression_before(terms, equals, floor)
    start = left[0] if left else equals
    label = _label_before(terms, start, floor)
    chain = _Chain(label.start if label else terms[start].start, label, [left[1]] if left else [])
    index = equals
    while kind_at(terms, index) == "=" and len(chain.parts) < _MOST_PARTS:
        # Once the figures are in, words belong to the next line.
        part = read_expression(terms, index + 1, names=all(earlier.has_names for earlier in chain.parts))
        if part and part.has_unknown_names:
            goes_on = kind_at(terms, part.end) == "="
            if goes_on and part.is_single:
                break
            if not goes_on and kind_at(terms, index + 1) in FIGURES:
                part = read_expression(terms, index + 1, names=False)
        if part is None:
            break
        chain.parts.append(part)
        index = part.end
    return chain if index > equals else None


def _expression_before(terms: list[Term], equals: int, floor: int) -> tuple[int, Expression] | None:
    """Arithmetic on the left of the first "=", as in "130.27 - 3.80 = 126.47"."""
    if equals == floor:
        return None
    if terms[equals - 1].kind not in (*FIGURES, ")") and kind_at(terms, equals - 2) not in ("*", "/", "MULTIPLY"):
        return None
    best = None
    for start in range(equals - 1, floor - 1, -1):
        kind = terms[start].kind
        if kind in ("=", "STOP", ":"):
            break
        if kind in OPERATORS or kind == ")":
            continue
        expression = read_expression(terms, start)
        if expression and expression.end == equals and not (expression.has_names and expression.is_single):
            best = best if expression.has_unknown_names and best and not best[1].is_single else (start, expression)
    return best


def _label_before(terms: list[Term], end: int, floor: int) -> Term | None:
    index = end - 1
    if kind_at(terms, index) == ")":
        index = next((i - 1 for i in range(index, max(floor, index - 12), -1) if terms[i].kind == "("), index)
    last = index
    while index >= floor and terms[index].kind in _LABEL_TAIL:
        index -= 1
    if index >= floor and terms[index].kind in _LABELS:
        return terms[index]
    first = last
    while first >= max(floor, last - 3) and terms[first].kind[0].isalpha() and terms[first].kind not in _BEFORE_LABEL:
        first -= 1
    return Term("word", terms[first + 1].start, terms[last].end) if first < last else None


def _add_chain(flat: str, terms: list[Term], chain: _Chain, found: Calculations) -> bool:
    """False where the "=" is prose, as in "positions * factor = the number of contracts"."""
    parts = chain.parts
    quantity = _quantity(chain, found)
    if quantity is None and len(parts) > 1 and terms[parts[-1].end - 1].kind in ("contract", "contracts"):
        quantity = "new_position"
    if (
        len(parts) == 1
        and parts[0].is_figure
        and quantity in ("special_dividend", "cash_dividend", "capital_reduction")
    ):
        return False  # A declaration, which the labels read.
    if not any(part.figures for part in parts) and quantity is None:
        return False
    label = flat[chain.label.start : chain.label.end] if chain.label else None
    span = Span(chain.start, terms[parts[-1].end - 1].end)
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
        if chain.label and chain.label.kind in ("SPECIAL", "CASH", "CAPITAL"):
            found.notes.append(Note(chain.label, result.figures[0]))
    found.notes += [note for part in parts for note in part.notes]
    found.taken.update(term.start for part in chain.parts for term in part.figures)
    return True


def _is_quoted_rate(parts: list[Expression]) -> bool:
    """As in "EUR 1 = R18.82"."""
    if len(parts) != 2 or not all(part.is_figure for part in parts):
        return False
    unit, worth = (part.figures[0].amount for part in parts)
    return unit.value == 1 and unit.currency not in (None, RAND) and worth.currency in (None, RAND)


def _quantity(chain: _Chain, found: Calculations) -> Quantity | None:
    kind = chain.label.kind if chain.label else ""
    if kind == "FACTOR":
        return _which_factor(found)
    if kind not in QUANTITIES and chain.parts[0].tokens[:2] in (["old_strike", "*"], ["old_strike", "/"]):
        return "new_strike"
    return QUANTITIES.get(kind)


def _which_factor(found: Calculations) -> Quantity:
    """A bare "factor" is the position factor until that has been worked out, and then the options factor."""
    latest = next(
        (s.value.quantity for s in reversed(found.steps) if s.value.quantity not in (None, "new_position")), None
    )
    return "options_factor" if latest in ("position_factor", "options_factor") else "position_factor"


def _spell(part: Expression, quantity: Quantity | None) -> str:
    meanings = {"factor": "options_factor" if "*" in part.tokens and quantity == "new_strike" else "position_factor"}
    return " ".join(meanings.get(token, token) for token in part.tokens)


def _add_bare_formula(terms: list[Term], slash: int, found: Calculations) -> None:
    """Reads "Spot price / adjusted price" under a heading that names the factor."""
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
