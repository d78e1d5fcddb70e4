"""Reads one expression of a rights offer's arithmetic, whose operands may be names that the notice defines."""

from dataclasses import dataclass, field

from jse_notices.extract.arithmetic.expressions import OPERATORS, end_of_remark
from jse_notices.extract.arithmetic.quantity_names import Words
from jse_notices.extract.terms import FIGURES, Term
from jse_notices.model.base import plain
from jse_notices.model.step_names import as_name
from jse_notices.model.text import Span

_UNITS = ("new", "existing", "share", "shares", "held", "per", "contract", "contracts")
_OPENS_DESCRIPTION = ("of", "on", "at", "as", "in", "for", "per")
_ENDS_DESCRIPTION = ("and", "will", "is", "are", "where", "would")
_LONGEST = 120


@dataclass
class NamedExpression:
    """An expression that runs over the terms from `start` up to `end`."""

    start: int
    end: int
    tokens: list[str] = field(default_factory=list)
    figures: list[Term] = field(default_factory=list)
    names: list[Span] = field(default_factory=list)
    """Where its names stand, apart from those with words that could carry an instruction."""
    has_unknown_name: bool = False

    @property
    def has_operator(self) -> bool:
        return any(token in OPERATORS for token in self.tokens)

    @property
    def is_figure(self) -> bool:
        return bool(self.figures) and not self.has_operator

    def joined(self, signs: list[str], operand: "NamedExpression") -> "NamedExpression":
        return NamedExpression(
            self.start,
            operand.end,
            [*self.tokens, *signs, *operand.tokens],
            self.figures + operand.figures,
            self.names + operand.names,
            self.has_unknown_name or operand.has_unknown_name,
        )


def read_named_expression(words: Words, start: int) -> NamedExpression | None:
    """Return the longest whole expression that starts here."""
    whole, partial, depth = None, NamedExpression(start, start), 0
    signs: list[str] = []
    index = start
    while index - start < _LONGEST:
        while words.kind(index) == "(":
            signs, depth, index = [*signs, "("], depth + 1, index + 1
        operand = _figure(words, index) or _name(words, index)
        if operand is None or _is_bulleted_label(words, index, operand):
            break
        partial = partial.joined(signs, operand)
        while depth and words.kind(partial.end) == ")":
            partial, depth = partial.joined([")"], NamedExpression(start, partial.end + 1)), depth - 1
        if depth == 0:
            whole = partial
        if words.kind(partial.end) not in OPERATORS:
            break
        signs, index = [OPERATORS[words.kind(partial.end)]], partial.end + 1
    return whole


def _is_bulleted_label(words: Words, index: int, operand: NamedExpression) -> bool:
    is_bullet = words.kind(index - 1) in ("-", "*") and words.opens_line(index - 1)
    return is_bullet and not operand.figures and words.kind(operand.end) == "="


def _figure(words: Words, index: int) -> NamedExpression | None:
    if words.kind(index) not in (*FIGURES, "PERCENT"):
        return None
    figure, end = words.terms[index], index + 1
    while words.kind(end) in _UNITS and words.printed(end, end + 1).islower() and end - index < 4:
        end += 1
    return _with_remark(words, NamedExpression(index, end, [plain(figure.amount.value)], [figure]))


def _name(words: Words, index: int) -> NamedExpression | None:
    name = words.name_at(index)
    end = name.end if name else words.end_of_run(index)
    if end == index:
        return None
    token = (name and name.quantity) or as_name(words.printed(index, end))
    is_plain = name and (name.quantity or words.is_plain_label(index, end))
    operand = NamedExpression(index, end, [token], [], [words.span(index, end)] if is_plain else [], name is None)
    if name and name.quantity and words.kind(end) in _OPENS_DESCRIPTION:
        # The forms check a description, such as "of the share on the LDT", word by word.
        while (words.is_word(end) or words.kind(end) == "DATE") and not words.starts_anew(end):
            if words.kind(end) in _ENDS_DESCRIPTION:
                break
            end += 1
        operand.end = end
    return _with_remark(words, operand)


def _with_remark(words: Words, operand: NamedExpression) -> NamedExpression:
    """Step over words in brackets, such as "(LDT)" or "(Subscription Price)"."""
    start, end = operand.end, end_of_remark(words.terms, operand.end)
    if end > start:
        name = words.name_at(start + 1)
        if name and name.end == end - 1 and words.is_plain_label(start, end):
            operand.names.append(words.span(start + 1, end - 1))
        operand.end = end
    return operand
