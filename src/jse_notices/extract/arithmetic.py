"""Reads every line of arithmetic in a notice, `label = expression = result`, whatever its quantities are called."""

from collections.abc import Iterator, Set
from dataclasses import dataclass
from typing import NamedTuple

from jse_notices.extract.quantity_names import OPERATORS, QUANTITIES, Name, Words
from jse_notices.extract.term_patterns import find_hits
from jse_notices.extract.terms import FIGURES, PAYOUTS, STOP, Term
from jse_notices.model.arithmetic import agrees, evaluate
from jse_notices.model.base import plain
from jse_notices.model.event import DIVIDEND_NAMES, RAND
from jse_notices.model.text import Span
from jse_notices.model.tracing import FACTORS, as_name, is_factor_name
from jse_notices.model.worked_example import Quantity, Step

NEW_VALUES: dict[str | None, Quantity] = {
    "old_strike": "new_strike",
    "old_contract_size": "new_contract_size",
    "old_position": "new_position",
}
_BECOME: dict[str, Quantity] = {"POSITIONS": "new_position", "contracts": "new_position", "STRIKE": "new_strike"}
_PAID = (*DIVIDEND_NAMES.values(), "net_dividend")
# The prose declares these, so a line that only gives their figure is read there.
_TERMS = (*_PAID, "dividend", "subscription_price", "shares_held", "new_shares", "total_shares", "ratio", "tax_rate")
_PRICES = ("closing_price", "spot_price", "adjusted_price")
_BEFORE_NAME = ("the", "a", "any", "gross", "declared", "converted", "rand", "zar")
_OTHER_CLOSE = {"average", "weighted", "previous", "prior"}
_UNITS = ("new", "existing", "share", "shares", "held", "per", "contract", "contracts", "PER_SHARE")
_NEEDS_A_WORD = ("of", "on", "at", "as", "in", "for", "per", "to", "into", "the")
_OPENS_DESCRIPTION = (
    *_NEEDS_A_WORD,
    "converted",
    "amount",
    "entitled",
    "held",
    "RATE",
    "PER_SHARE",
    "HELD",
    "LDT",
    "DATE",
)
_ENDS_DESCRIPTION = ("and", "will", "is", "are", "where", "would")
_GOES_ON_AS_RATIO = (":", "for", "per", "new", "rights", "FOR_EVERY")
_LONGEST, _LONGEST_DESCRIPTION, _MOST_PARTS, _MOST_LINES = 120, 24, 10, 200


class Note(NamedTuple):
    """A figure that the arithmetic itself labels as a payment, as in "0.60 (Special Dividend)"."""

    label: Term
    figure: Term


class Expression(NamedTuple):
    """An expression as far as it has been read. It ends before the term at `end`."""

    end: int
    tokens: tuple[str, ...] = ()
    figures: tuple[Term, ...] = ()
    names: tuple[Name, ...] = ()
    notes: tuple[Note, ...] = ()
    has_unknown_name: bool = False

    @property
    def has_operator(self) -> bool:
        return any(token in OPERATORS for token in self.tokens)

    @property
    def is_figure(self) -> bool:
        return bool(self.figures) and not self.has_operator

    @property
    def is_description(self) -> bool:
        """Tell whether it only explains a letter in words. The forms check those."""
        return self.has_unknown_name and len(self.tokens) == 1

    @property
    def is_numeric(self) -> bool:
        return len(self.figures) == sum(token not in (*OPERATORS, "(", ")") for token in self.tokens)

    def joined(self, signs: tuple[str, ...], other: "Expression") -> "Expression":
        tokens, figures, names = (
            self.tokens + signs + other.tokens,
            self.figures + other.figures,
            self.names + other.names,
        )
        is_unknown = self.has_unknown_name or other.has_unknown_name
        return Expression(other.end, tokens, figures, names, self.notes + other.notes, is_unknown)


@dataclass(frozen=True)
class Calculation:
    """One printed line of arithmetic. It gives steps, which have a result, and formulas, which have none."""

    start: int
    end: int
    span: Span
    quantity: Quantity | None
    steps: list[Step]
    result: Span | None = None
    figures: tuple[Term, ...] = ()
    names: tuple[Name, ...] = ()
    """Its label and the names in its expressions."""
    notes: tuple[Note, ...] = ()
    is_illustration: bool = False
    """True for an example in words, such as "10 contracts will become 40"."""


def read_calculations(words: Words) -> list[Calculation]:
    """Return the equations, the formulas that have no equals sign, and the rows of a table of results."""
    found: list[Calculation] = []
    floor = 0
    for index in sorted({*words.equals, *words.terms.places_of("/", "*", "-", "DIVIDE", *FIGURES)}):
        if index >= floor and len(found) < _MOST_LINES and (calculation := _read_at(words, index, floor)):
            found.append(calculation)
            floor = calculation.end
    return found


def read_illustrations(words: Words, taken: Set[int]) -> Iterator[Calculation]:
    """Yield a step for each example that is given in words. `taken` has the starts of the figures to leave alone."""
    used = set(taken)
    for hit in find_hits("ILLUSTRATION", 16, words.terms, taken):
        before, after = (term for term in words.terms[hit.start : hit.end] if term.kind in FIGURES)
        counts_options = "strike" in hit.labels and words.kind(hit.end) in ("options", "contracts", "calls", "puts")
        if used.isdisjoint((before.start, after.start)) and not counts_options:
            if "strike" in hit.labels:
                steps = [Step(quantity="old_strike", result=before.amount.value)]
                steps += [Step(quantity="new_strike", result=after.amount.value)]
            else:
                expression = f"{plain(before.amount.value)} * position_factor"
                steps = [Step(quantity="new_position", expression=expression, result=after.amount.value)]
            figures = (before, after)
            used.update(figure.start for figure in figures)
            span = Span(figures[0].start, after.end)
            yield Calculation(
                hit.start, hit.end, span, steps[-1].quantity, steps, after.span, figures, is_illustration=True
            )


def _read_at(words: Words, index: int, floor: int) -> Calculation | None:
    if words.kind(index) in FIGURES:
        return _named_figure(words, index, floor)
    has_label = index in words.label_of and words.label_of[index].start >= floor
    start, parts = (index, []) if has_label else _expression_around(words, index, floor)
    end = parts[0].end if parts else index
    while (at := _next_part(words, end, parts)) and len(parts) < _MOST_PARTS:
        # After a part in figures, any words belong to the next line.
        part = read_expression(words, at, names=not any(earlier.is_figure for earlier in parts))
        # A result may be followed by a bullet, which looks like a minus sign.
        is_prose = part and part.has_unknown_name and words.kind(part.end) != "="
        if (is_prose or any(earlier.is_numeric for earlier in parts)) and words.kind(at) in FIGURES:
            part = read_expression(words, at, names=False)
        if part is None:
            break
        end = part.end + (words.kind(end) == "(" and words.kind(part.end) == ")")
        parts.append(part._replace(end=end))
    if not parts or (start < index and len(parts) == 1 and not _is_formula(words, start, parts[0])):
        return None
    label = words.label_before(start, is_known=start < index)
    if label and (label.start < floor or (start < index and _is_in_rule(words, label))):
        label = None
    return _calculation(words, start, label, parts)


def _is_in_rule(words: Words, label: Name) -> bool:
    """Tell whether a name belongs to a sentence such as "increased by the following factor:"."""
    before = label.start - 1
    while words.kind(before) in ("the", "a", "this", "following", "same", "below"):
        before -= 1
    return words.kind(before) in ("by", "using", "applying", "MULTIPLY", "DIVIDE")


def _expression_around(words: Words, index: int, floor: int) -> tuple[int, list[Expression]]:
    """Find the longest expression that holds this operator, or ends at this equals sign."""
    best: tuple[int, list[Expression]] = (index, [])
    if words.kind(index) == "-" and words.opens_paragraph(index):
        return best  # It is a bullet.
    for start in range(index - 1, max(floor, index - 60) - 1, -1):
        kind = words.kind(start)
        if kind in ("=", STOP, ":") or (kind == "-" and words.opens_paragraph(start)):
            break
        is_name = any(name.start == start for name in words.names_around(start)) or words.is_abbreviation(start)
        if kind in (*FIGURES, "PERCENT", "(") or is_name:
            part = read_expression(words, start)
            is_whole = part and (part.end == index if words.kind(index) == "=" else part.end > index)
            if part and is_whole and (part.has_operator or part.is_figure) and not (part.has_unknown_name and best[1]):
                best = (start, [part])
        if words.opens_paragraph(start) or (best[1] and words.starts_anew(start)):
            break
    return best


def _is_formula(words: Words, start: int, part: Expression) -> bool:
    """Tell a formula that has no equals sign from prose, such as "futures / options" or "strikes divided by 4"."""
    quantities = {name.quantity for name in part.names}
    if part.has_unknown_name or not quantities:
        return False
    if {"*", "/"}.isdisjoint(part.tokens):
        return not quantities.isdisjoint(_PRICES) and words.kind(start - 1 - (words.kind(start - 1) == "the")) == "is"
    has_sign = not {"*", "/"}.isdisjoint(map(words.kind, range(start, part.end)))
    has_factor = bool(part.figures) or any(
        name.quantity in (None, *FACTORS, "ratio") and name.token != "dividend" for name in part.names
    )
    return (has_sign and has_factor) or not quantities.isdisjoint((*_PRICES, "shares_held", "new_contract_size"))


def _next_part(words: Words, index: int, parts: list[Expression]) -> int | None:
    """A part follows an equals sign or "rounded to". A name's figure may also stand in brackets after it."""
    if words.kind(index) == "=":
        return index + 1
    if not parts:
        return None
    if (words.kind(index), words.kind(index + 2)) == ("(", ")") and words.kind(index + 1) in FIGURES:
        is_named = parts[-1].names or parts[-1].has_unknown_name
        return index + 1 if is_named and not (words.opens_line(index) or parts[-1].has_operator) else None
    at = index + (words.kind(index) in (",", "("))
    is_rounding = (words.kind(at), words.kind(at + 1)) == ("rounded", "to") and words.kind(at + 2) in FIGURES
    return at + 2 if is_rounding and parts[-1].is_figure and "decimal" not in words.kind(at + 3) else None


def _named_figure(words: Words, index: int, floor: int) -> Calculation | None:
    """Read a table's row that has only a name and its figure, or words such as "a CSM of 1.0836"."""
    if not (words.is_word(index - 1) or words.kind(index - 1) in (")", ":")) or words.opens_line(index):
        return None
    part, label = (
        read_expression(words, index, names=False),
        words.label_before(index - (words.kind(index - 1) == "of")),
    )
    if part is None or not part.is_figure or label is None or label.start < floor:
        return None
    if words.kind(index - 1) in ("is", "be", "of", "then"):
        # The prose has its own reader for the usual names.
        is_own = (
            words.is_defined(label)
            and words.kind(label.start) not in (*QUANTITIES, "FACTOR")
            and label.token not in _TERMS
        )
        return _calculation(words, index, label, [part]) if is_own else None
    is_row = words.opens_line(label.start) and (words.opens_line(part.end) or words.kind(part.end) == STOP)
    is_known = (label.quantity and label.token not in _TERMS) or is_factor_name(label.token) or "value" in label.token
    return (
        _calculation(words, index, label, [part]) if is_row and (is_known or words.kind(label.end - 1) == ")") else None
    )


def _calculation(words: Words, start: int, label: Name | None, parts: list[Expression]) -> Calculation | None:
    """Make a step of each part that has a result, and a formula of each other. Return None where it is only prose."""
    last = parts[-1]
    if parts[0].has_operator and parts[0].figures and last.tokens in (("old_position",), ("new_position",)):
        parts = parts[:-1]  # The label comes last in "positions * 4 = the number of contracts".
    elif len(parts) == 1 and last.is_figure:
        goes_on_as_ratio = words.kind(last.end) in _GOES_ON_AS_RATIO and not words.starts_anew(last.end)
        goes_on_as_ratio &= words.kind(last.end) != ":" or words.kind(last.end + 1) == "NUMBER"
        if label is None or goes_on_as_ratio or (label.token in (*_PAID, "dividend") and words.kind(start) == "="):
            return None
    figures = tuple(figure for part in parts for figure in part.figures)
    names = tuple(name for part in parts for name in part.names)
    notes = tuple(note for part in parts for note in part.notes)
    first = label.start if label else start + (words.kind(start) == "=")
    quantity = _quantity(words, start, label, parts)
    if label is None and not figures and len(parts) > 1:
        # This may be a rule, as in "positions * factor = the number of total contracts", but is no part of the example.
        is_rule = quantity in NEW_VALUES.values()
        return Calculation(first, last.end, words.span(first, last.end), quantity, [], names=names) if is_rule else None
    if _is_quoted_rate(parts):
        quantity, parts = "exchange_rate", parts[1:]
    printed = words.printed(label.start, label.end) if label else None
    steps, result = _steps(printed, quantity, parts)
    if label and result and words.kind(label.start) in PAYOUTS:
        notes += (Note(words.terms[label.start], result),)
    span, names = words.span(first, last.end), names + ((label,) if label else ())
    return Calculation(first, last.end, span, quantity, steps, result.span if result else None, figures, names, notes)


def _steps(label: str | None, quantity: Quantity | None, parts: list[Expression]) -> tuple[list[Step], Term | None]:
    results = [part for part in parts[1:] if part.is_figure] or [part for part in parts[:1] if part.is_figure]
    result = results[0].figures[0] if results else None
    workings = [part for part in parts if not results or (part is not results[0] and not part.is_description)]
    # A part with names is worked out only where no other part repeats it in figures.
    worked = [part for part in workings if part.is_numeric] or [
        part for part in workings[-1:] if part.figures or not part.has_unknown_name
    ]
    steps = []
    for part in workings:
        step = Step(label=label, quantity=quantity, expression=" ".join(part.tokens))
        if result and part in results:
            step.expression, step.result = plain(result.amount.value), part.figures[0].amount.value
        elif result and part in worked:
            step.result = result.amount.value
            step.expression = f"( {step.expression} ) / 100" if _is_in_cents(part, result) else step.expression
        steps.append(step)
    if result and not any(part not in results for part in worked):
        steps.insert(0, Step(label=label, quantity=quantity, result=result.amount.value))
    return steps, result


def _is_in_cents(part: Expression, result: Term) -> bool:
    """Tell whether bare figures count cents, as in "2350 - 90 = 2260 cents". The result is kept in rand."""
    is_bare = result.kind == "MONEY" and part.is_numeric and all(term.kind == "NUMBER" for term in part.figures)
    value = evaluate(" ".join(part.tokens), {}) if is_bare else None
    return value is not None and value > result.amount.value and agrees(result.amount.value, value / 100)


def _is_quoted_rate(parts: list[Expression]) -> bool:
    """Tell whether the equation quotes an exchange rate, as in "EUR 1 = R18.82"."""
    if len(parts) != 2 or not all(part.is_figure for part in parts):
        return False
    unit, worth = (part.figures[0].amount for part in parts)
    return unit.value == 1 and unit.currency not in (None, RAND) and worth.currency in (None, RAND)


def _quantity(words: Words, start: int, label: Name | None, parts: list[Expression]) -> Quantity | None:
    """Return the usual quantity that a line works out. A strike that is calculated is a new strike, and so on."""
    first = parts[0]
    if label and label.quantity:
        is_old = words.printed(label.start, label.end).lower().startswith(("old", "current", "original", "existing"))
        return NEW_VALUES.get(label.quantity, label.quantity) if first.has_operator and not is_old else label.quantity
    if first.tokens[0] in NEW_VALUES and NEW_VALUES[first.tokens[0]] not in first.tokens and first.has_operator:
        return NEW_VALUES[first.tokens[0]]
    if len(parts) > 1 and words.kind(parts[-1].end - 1) in ("contract", "contracts"):
        return "new_position"
    if len(parts) > 1 and not label and words.kind(start - 1) in ("become", "becomes"):
        return next((_BECOME[kind] for kind in map(words.kind, range(start - 8, start)) if kind in _BECOME), None)
    if label or len(parts) > 1:
        return None
    # A bare formula works out the factor that its heading names.
    before = (words.kind(at) for at in range(start - 1, start - 30, -1))
    heading = next(
        (kind for kind in before if kind in ("POSITION_FACTOR", "OPTIONS_FACTOR", "POSITIONS", "STRIKE")), ""
    )
    return next((factor for factor in FACTORS if factor == heading.lower()), None)


def read_expression(words: Words, start: int, names: bool = True) -> Expression | None:
    """Read the longest whole expression that starts here. Without `names`, only figures are operands."""
    whole, partial, depth = None, Expression(start), 0
    signs: tuple[str, ...] = ()
    index = start
    while index - start < _LONGEST:
        while words.kind(index) == "(":
            signs, depth, index = (*signs, "("), depth + 1, index + 1
        is_next_line = index > start and index in words.labels
        operand = None if is_next_line else _figure(words, index) or (_name(words, index) if names else None)
        if operand is None:
            break
        partial = partial.joined(signs, operand)
        while depth and words.kind(partial.end) == ")":
            partial, depth = partial.joined((")",), Expression(partial.end + 1)), depth - 1
        if depth == 0:
            whole = partial
        sign = partial.end + (
            words.kind(partial.end) == ","
            and words.kind(partial.end + 1) == "-"
            and not words.opens_line(partial.end + 1)
        )
        if words.kind(sign) not in OPERATORS:
            break
        signs, index = (OPERATORS[words.kind(sign)],), sign + 1
    return whole


def _figure(words: Words, index: int) -> Expression | None:
    if words.kind(index) not in (*FIGURES, "PERCENT"):
        return None
    figure, end = words.terms[index], index + 1
    # A share's code may stand before the unit, as in "1000 KRC contracts".
    end += words.kind(end + 1) in ("contract", "contracts") and words.is_abbreviation(end) and not words.opens_line(end)
    while words.kind(end) in _UNITS and end - index < 4 and not words.starts_anew(end) and end not in words.labels:
        if words.kind(end + 1) == "size" or (
            words.kind(end) in ("new", "existing") and words.kind(end + 1) not in _UNITS
        ):
            break
        end += 1
    operand = _with_remark(words, Expression(end, (plain(figure.amount.value),), (figure,)))
    if operand.end == end and words.kind(end) in PAYOUTS and words.kind(end + 1) in (*OPERATORS, STOP):
        operand = operand._replace(end=end + 1)
    labels = [term for term in words.terms[end : operand.end] if term.kind in (*PAYOUTS, "NET")]
    return operand._replace(notes=(Note(labels[0], figure),)) if len(labels) == 1 else operand


def _name(words: Words, index: int) -> Expression | None:
    start, run_end = index, words.end_of_run(index)
    # A share's code may stand before a name, as in "the KRC position".
    while (
        start + 1 < run_end
        and (words.kind(start) in _BEFORE_NAME or _is_code(words, start))
        and not words.name_at(start)
    ):
        start += 1
    name = words.name_at(start)
    close = next((n for n in words.names_around(index) if index <= n.start < run_end), None)
    # Any words may come before the close, as in "the share's official closing price", unless they name another one.
    if (
        name is None
        and close
        and close.quantity == "closing_price"
        and words.kind(close.end - 1) == "CLOSING"
        and close.start - index < 6
    ):
        name = close if _OTHER_CLOSE.isdisjoint(map(words.kind, range(index, close.start))) else None
    if name is None:
        if run_end == index:
            return None
        # A letter is a variable, even if no line defines it.
        end = index + 1 if words.is_letter(index) else run_end
        is_prose = end > index + 1 or not words.is_abbreviation(index)
        unknown = Expression(end, (as_name(words.printed(index, end)),), has_unknown_name=is_prose)
        return _with_remark(words, unknown)
    if name.token in _PAID and (amount := _amount_of(words, name)):
        return amount
    end = _end_of_description(words, name.end) if name.quantity or name.token == "dividend" else name.end
    return _with_remark(words, Expression(end, (name.token,), names=(name,)))


def _is_code(words: Words, index: int) -> bool:
    following = words.name_at(index + 1)
    is_short = words.is_abbreviation(index) or words.kind(index) == "LDT"
    return is_short and words.name_at(index) is None and following is not None and following.quantity is not None


def _amount_of(words: Words, name: Name) -> Expression | None:
    """Read a payment that is named with its figure, as in "the cash dividend of 3.80"."""
    is_bracketed = words.kind(name.end) == "(" and words.kind(name.end + 2) == ")"
    figure = _figure(words, name.end + (is_bracketed or words.kind(name.end) == "of"))
    if figure is None:
        return None
    return figure._replace(end=figure.end + is_bracketed, notes=(Note(words.terms[name.start], figure.figures[0]),))


def _end_of_description(words: Words, start: int) -> int:
    """Step over words such as "of the underlying share on 26 November 2019 (LDT)". The forms check each of them."""
    end = start
    while end - start < _LONGEST_DESCRIPTION and end not in words.labels:
        kind, after = words.kind(end), words.end_of_remark(end)
        if after > end:
            goes_on = words.kind(after) in (*_OPENS_DESCRIPTION, "(")
        elif end == start:
            goes_on = kind in _OPENS_DESCRIPTION
        else:
            goes_on = (words.is_word(end) and kind not in _ENDS_DESCRIPTION) or "DATE" in (
                kind,
                kind == "," and words.kind(end + 1),
            )
        # A capital at the start of a line starts something new, unless the line above cannot end where it does.
        runs_on = words.kind(end - 1) in _NEEDS_A_WORD or (kind in ("DATE", "LDT") and not words.opens_paragraph(end))
        runs_on |= words.is_word(end) and words.printed(end, end + 1).islower()
        if not goes_on or (words.starts_anew(end) and words.kind(end + 1) != "=" and not runs_on):
            break
        end = max(after, end + 1)
    return end


def _with_remark(words: Words, operand: Expression) -> Expression:
    """Step over words in brackets, such as "(LDT)" or "(Subscription Price)"."""
    start, end = operand.end, words.end_of_remark(operand.end)
    if end == start or (words.opens_line(start) and start + 1 in words.labels):
        return operand
    name = words.name_at(start + 1)
    return operand._replace(end=end, names=operand.names + ((name,) if name and name.end == end - 1 else ()))
