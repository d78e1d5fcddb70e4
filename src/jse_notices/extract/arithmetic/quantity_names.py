"""Finds the names in a rights offer's arithmetic: the usual ones, and those that the notice defines for itself."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.found import Found
from jse_notices.extract.terms import FIGURES, STOP, Term, is_word, kind_at
from jse_notices.model.step_names import FACTORS, as_name
from jse_notices.model.text import Span
from jse_notices.model.worked_example import Quantity, Step
from jse_notices.wording.search import Search
from jse_notices.wording.spelling import is_english

_RULES: dict[Quantity, str] = {
    "closing_price": "NAMES_CLOSE",
    "subscription_price": "NAMES_SUBSCRIPTION_PRICE",
    "shares_held": "NAMES_SHARES_HELD",
    "new_shares": "NAMES_NEW_SHARES",
    "total_shares": "NAMES_TOTAL_SHARES",
    "ratio": "NAMES_RATIO",
    "adjusted_price": "NAMES_THEORETICAL_PRICE",
    "old_strike": "NAMES_OLD_STRIKE",
    "new_strike": "NAMES_NEW_STRIKE",
    "old_contract_size": "NAMES_OLD_SIZE",
    "new_contract_size": "NAMES_NEW_SIZE",
    "old_position": "NAMES_OLD_POSITION",
    "new_position": "NAMES_NEW_POSITION",
}
_KEPT_WHOLE = (*FIGURES, "PERCENT", "DATE", "GARBLED", "MULTIPLY", "DIVIDE", "+", "-", STOP)
_PIECE = re.compile(r"[^\W_]+(?:'s)?|[/()]")
_ABBREVIATION = re.compile(r"[A-Za-z]|[A-Z]{2,5}")
_ABOUT_STRIKES = re.compile("option|strike", re.I)
_LONGEST_NAME = 12


class Name(NamedTuple):
    """A known name that ends before the term at `end`. It is a usual `quantity`, a factor or a label."""

    end: int
    quantity: Quantity | None = None
    is_factor: bool = False


@dataclass
class Words:
    """A notice's terms with every phrase cut into words again, since a label may hold part of one."""

    text: Cleaned
    terms: list[Term]
    labels: set[str] = field(default_factory=set)
    """The names that the notice's own lines define."""

    @classmethod
    def of(cls, text: Cleaned, terms: list[Term]) -> "Words":
        words: list[Term] = []
        for index, term in enumerate(terms):
            printed = text.flat[term.start : term.end]
            follows_operand = kind_at(words, len(words) - 1) not in ("*", "/", "+", "-", "(", "=", ":", STOP)
            if printed in ("x", "X") and (not follows_operand or kind_at(terms, index + 1) in ("=", ")")):
                words.append(term._replace(kind="x"))  # It is a variable here, and not a multiplication sign.
            elif term.kind in _KEPT_WHOLE or not term.kind[0].isupper():
                words.append(term)
            else:
                words += [Term(piece[0].lower(), *piece.span()) for piece in _PIECE.finditer(text.flat, *term.span)]
        return cls(text, words)

    def kind(self, index: int) -> str:
        return kind_at(self.terms, index)

    def is_word(self, index: int) -> bool:
        return 0 <= index < len(self.terms) and is_word(self.terms[index])

    def span(self, start: int, end: int) -> Span:
        return Span(self.terms[start].start, self.terms[end - 1].end)

    def printed(self, start: int, end: int) -> str:
        return self.text.flat[slice(*self.span(start, end))]

    def opens_line(self, index: int) -> bool:
        return index == 0 or self.text.layout[self.terms[index].start - 1] in "\n\v"

    def _opens_paragraph(self, index: int) -> bool:
        return self.text.layout[self.terms[index].start - 1] == "\v"

    def starts_anew(self, index: int) -> bool:
        """Return whether the term opens a line that is not merely the wrapped rest of the line above."""
        if not self.opens_line(index):
            return False
        return (
            self._opens_paragraph(index) or self.printed(index, index + 1)[:1].isupper() or self.kind(index + 1) == "="
        )

    def end_of_run(self, start: int) -> int:
        """Return the end of the words that start here."""
        end = start
        while self.is_word(end) and end - start < _LONGEST_NAME and (end == start or not self.starts_anew(end)):
            end += 1
        return end

    def name_at(self, start: int) -> Name | None:
        """Return the longest known name that starts here. Of two as long, a usual quantity wins."""
        # A known name may wrap before a capital, as "Contract Size Multiplier" does, so only a blank line ends it.
        end = start
        while self.is_word(end) and end - start < _LONGEST_NAME and (end == start or not self._opens_paragraph(end)):
            end += 1
        if end == start:
            return None
        ends = {self.terms[index].end: index + 1 for index in range(start, end)}
        names = [
            Name(ends[found.end], quantity, quantity is None)
            for quantity, rule in [*_RULES.items(), (None, "NAMES_FACTOR")]
            if (found := Search(rule).first(self.text.flat, self.span(start, end))) and found.end in ends
        ]
        names += [Name(stop) for stop in ends.values() if as_name(self.printed(start, stop)) in self.labels]
        return max(names, key=lambda name: name.end, default=None)

    def is_abbreviation(self, index: int) -> bool:
        word = self.printed(index, index + 1) if self.is_word(index) else ""
        return bool(_ABBREVIATION.fullmatch(word)) and word not in ("LDT", "ZAR")

    def is_plain_label(self, start: int, end: int) -> bool:
        """Return whether a label has only words that cannot carry an instruction."""
        return all(
            Search("LABEL_WORDS").fits(self.kind(index))
            or (self.is_abbreviation(index) and (len(self.kind(index)) == 1 or not is_english(self.kind(index))))
            for index in range(start, end)
            if self.is_word(index)
        )


def is_factor_line(step: Step) -> bool:
    """Return whether a line can be meant by "the factor": its label names one, or it is a formula with no label."""
    if step.label is None:
        return step.result is None and step.quantity in (None, *FACTORS)
    return any(Search("NAMES_FACTOR").fits(part) for part in step.label.split("("))


def factor_meant(name: str, at: int, lines: Sequence[Found[Step]], for_strikes: bool) -> Step | None:
    """Return the line that a factor's name refers to, where no label spells it that way. `lines` are in text order."""
    factors = [line for line in lines if line.value.label and is_factor_line(line.value)]
    if for_strikes and as_name(name) == "factor":
        factors = [line for line in factors if line.span.start < at][-1:] or factors
    elif len({as_name(line.value.label or "") for line in factors}) > 1 or _ABOUT_STRIKES.search(name):
        about_strikes = bool(_ABOUT_STRIKES.search(name))
        factors = [line for line in factors if bool(_ABOUT_STRIKES.search(line.value.label or "")) == about_strikes]
    return factors[0].value if factors else None
