"""Finds the names in a notice's arithmetic and rules: the usual ones, and those that its own labels define."""

import re
from collections import defaultdict
from functools import lru_cache
from typing import NamedTuple

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.terms import FIGURES, STOP, Terms
from jse_notices.model.text import Span
from jse_notices.model.tracing import as_name
from jse_notices.model.worked_example import Quantity
from jse_notices.wording.search import Search
from jse_notices.wording.spelling import is_english

OPERATORS = {"+": "+", "-": "-", "*": "*", "/": "/", "MULTIPLY": "*", "DIVIDE": "/"}
QUANTITIES: dict[str, Quantity] = {
    "CLOSING": "closing_price",
    "SPOT": "spot_price",
    "ADJUSTED": "adjusted_price",
    "POSITION_FACTOR": "position_factor",
    "OPTIONS_FACTOR": "options_factor",
    "STRIKE": "old_strike",
    "NEW_STRIKE": "new_strike",
    "RATE": "exchange_rate",
    "PAIR": "exchange_rate",
    "POSITIONS": "old_position",
    "NEW_POSITION": "new_position",
    "RATIO": "ratio",
    "SPECIAL": "special_dividend",
    "CASH": "cash_dividend",
    "CAPITAL": "capital_reduction",
    "NET": "net_dividend",
}
_SEARCHES: dict[str, Quantity | None] = {
    "NAMES_CLOSE": "closing_price",
    "NAMES_SUBSCRIPTION_PRICE": "subscription_price",
    "NAMES_SHARES_HELD": "shares_held",
    "NAMES_NEW_SHARES": "new_shares",
    "NAMES_TOTAL_SHARES": "total_shares",
    "NAMES_RATIO": "ratio",
    "NAMES_THEORETICAL_PRICE": "adjusted_price",
    "NAMES_TAX_RATE": "tax_rate",
    "NAMES_OLD_STRIKE": "old_strike",
    "NAMES_NEW_STRIKE": "new_strike",
    "NAMES_OLD_SIZE": "old_contract_size",
    "NAMES_NEW_SIZE": "new_contract_size",
    "NAMES_OLD_POSITION": "old_position",
    "NAMES_NEW_POSITION": "new_position",
    "NAMES_FACTOR": None,
}
_NAMED_KINDS = frozenset({*QUANTITIES, "FACTOR", "DIVIDEND"})
_NEVER_MULTIPLIERS = ("SPOT", "ADJUSTED", "NEW_STRIKE")
_NEVER_DEDUCTED = ("CLOSING", "POSITION_FACTOR", "OPTIONS_FACTOR", "FACTOR", "NEW_POSITION")
_NOT_WORDS = frozenset({*FIGURES, *OPERATORS, "PERCENT", "DATE", "GARBLED", STOP})
# These may stand between a label and its arithmetic, as in "the factor is therefore 14.60 / 13.28".
_LINKS = (
    ":", ",", "is", "be", "being", "will", "would", "becomes", "become", "therefore", "then", "equals", "calculated",
    "as",
)  # fmt: skip
_LABEL_TAIL = (
    "in",
    "on",
    "to",
    "at",
    "zar",
    "rand",
    "converted",
    "value",
    "amount",
    "LDT",
    "PER_SHARE",
    "DATE",
    "RATE",
)
_BEFORE_LABEL = (
    "where",
    "and",
    "example",
    "so",
    "therefore",
    "then",
    "g",
    "e",
    "with",
    "if",
    "is",
    "be",
    "contracts",
    "assuming",
)
_ABBREVIATION = re.compile(r"[A-Za-z][0-9]?|[A-Z]{2,5}")
_USUAL_ABBREVIATIONS = ("TOP", "TERP", "IRV", "CSM")
_WORD = re.compile(r"[^\W\d_]+")
_LONGEST_NAME = 10


class Name(NamedTuple):
    """A name, from the term at `start` up to the one at `end`. `token` is how an expression spells it."""

    start: int
    end: int
    token: str
    quantity: Quantity | None = None


class Words:
    """A notice's terms, with their names and their places on the page."""

    def __init__(self, text: Cleaned, terms: Terms) -> None:
        self.text, self.terms = text, terms
        self._kinds = defaultdict(lambda: STOP, enumerate(terms.kinds))
        gaps = [text.layout[term.start - 1] for term in terms]
        # These are asked thousands of times for each notice, so each is a plain lookup by a term's index.
        self.kind = self._kinds.__getitem__
        self.opens_line = {at for at, gap in enumerate(gaps) if gap in "\n\v"}.__contains__
        self.opens_paragraph = {at for at, gap in enumerate(gaps) if gap == "\v"}.__contains__
        self._is_in_capitals = bool(terms) and text.flat[terms[0].start : terms[-1].end].isupper()
        for index in terms.places_of("*"):
            follows_sign = self.kind(index - 1) in (*OPERATORS, "(", "=", ":", ",", "and", STOP)
            if (follows_sign or self.kind(index + 1) in ("=", ")", "is")) and self.printed(index, index + 1) in "xX":
                self._kinds[index] = "x"  # It is a variable here, and not a multiplication sign.
        word_kinds = {kind for kind in self._kinds.values() if kind[0].isalpha()} - _NOT_WORDS
        self._words = {at for at, kind in self._kinds.items() if kind in word_kinds}
        self.is_word = self._words.__contains__
        for index in terms.places_of("is") if terms.places_of("=") else ():
            # A letter is defined with a word in "where m is 100".
            if self.is_letter(index - 1) and self.kind(index - 2) not in ("(", "."):
                self._kinds[index] = "="
                self._words.remove(index)
        self.starts_anew = {at for at, gap in enumerate(gaps) if gap in "\n\v" and self._is_no_wrap(at)}.__contains__
        self._runs: dict[int, list[Name]] = {}
        self.equals = [at for at in terms.places_of("=", "is") if self._kinds[at] == "="]
        self.label_of = {at: label for at in self.equals if (label := self._label_of_equation(at))}
        """The label before each equals sign that has one."""
        self.labels = {label.start for label in self.label_of.values()}
        """The terms at which those labels start."""
        printed = (self.printed(label.start, label.end) for label in self.label_of.values())
        self._defined = {as_name(part) for label in printed for part in label.split("(")}

    def span(self, start: int, end: int) -> Span:
        return Span(self.terms[start].start, self.terms[end - 1].end)

    def printed(self, start: int, end: int) -> str:
        return self.text.flat[self.terms[start].start : self.terms[end - 1].end]

    def _is_no_wrap(self, index: int) -> bool:
        """Tell whether the line that this term opens is more than the wrapped rest of the line above."""
        return self.is_capitalised(index) or self.opens_paragraph(index) or self.kind(index + 1) == "="

    def is_capitalised(self, index: int) -> bool:
        return (
            self.text.flat[self.terms[index].start : self.terms[index].start + 1].isupper() and not self._is_in_capitals
        )

    def end_of_run(self, start: int) -> int:
        """Return the end of the words that start here."""
        end = start
        while self.is_word(end) and end - start < _LONGEST_NAME:
            if end > start and (self.starts_anew(end) or end in self.labels):
                break
            end += 1
        return end

    def end_of_remark(self, index: int) -> int:
        """Step over words in brackets, such as "(LDT)" or "(rounded to 2 decimals)", and return the next index."""
        if self.kind(index) != "(" or self.kind(index + 1) in FIGURES:
            return index
        for end in range(index + 1, index + 20):
            if self.kind(end) == ")":
                return end + 1
            if self.kind(end) in ("(", "=", STOP, *OPERATORS):
                break
        return index

    def name_at(self, start: int) -> Name | None:
        """Return the longest name that starts here, whether it is a usual one or a label defines it."""
        names = [name for name in self.names_around(start) if name.start == start]
        for end in range(start + 1, self.end_of_run(start) + 1):
            if (token := as_name(self.printed(start, end))) in self._defined:
                names.append(Name(start, end, token))
        return max(names, key=lambda name: name.end, default=None)

    def names_around(self, index: int) -> list[Name]:
        """Return the usual names in the unbroken run of words that holds this term. None lies inside another."""
        if not self.is_word(index):
            return []
        if index not in self._runs:
            start, end = index, index + 1
            while self.is_word(start - 1) and not self.opens_paragraph(start):
                start -= 1
            while self.is_word(end) and not self.opens_paragraph(end):
                end += 1
            self._runs |= dict.fromkeys(range(start, end), self._names_between(start, end))
        return self._runs[index]

    def _names_between(self, start: int, end: int) -> list[Name]:
        kinds, offset = self._kinds, self.terms[start].start
        found = [(at, at + 1, QUANTITIES.get(kinds[at])) for at in range(start, end) if kinds[at] in _NAMED_KINDS]
        if hits := _usual_names(self.printed(start, end).lower()):
            starts = {self.terms[at].start - offset: at for at in range(start, end)}
            ends = {self.terms[at].end - offset: at + 1 for at in range(start, end)}
            found += [(starts[a], ends[b], quantity) for (a, b), quantity in hits if a in starts and b in ends]
        names: list[Name] = []
        for first, last, quantity in sorted(found, key=lambda name: (name[0], -name[1])):
            if not names or last > names[-1].end:
                token = quantity or as_name(self.printed(first, last)).removeprefix("same_")
                names.append(
                    Name(
                        first, last, "dividend" if (kinds[first], last) == ("DIVIDEND", first + 1) else token, quantity
                    )
                )
        return names

    def _label_of_equation(self, equals: int) -> Name | None:
        """Return the label before an equals sign, unless those words are the last operand of an expression."""
        label = self.label_before(equals)
        if label is None:
            return None
        before = label.start - 1 - (self.kind(label.start - 1) == "the")
        if self.kind(before) in ("-", "*"):
            # The sign may be a bullet, as in "= 297.66 - Adjusted price = ...".
            is_result = self.kind(label.start) in (
                *_NEVER_MULTIPLIERS,
                *(_NEVER_DEDUCTED if self.kind(before) == "-" else ()),
            )
            follows_line = self.kind(before - 1) in (*FIGURES, ")", ":", STOP)
            return label if self.opens_line(before) or (is_result and follows_line) else None
        return None if self.kind(before) in (*OPERATORS, "=", "per") else label

    def label_before(self, index: int, is_known: bool = False) -> Name | None:
        """Return the label of the arithmetic that starts here. It takes in any abbreviation in brackets."""
        end = index
        while self.kind(end - 1) in _LINKS:
            end -= 1
        last = end
        if self.kind(end - 1) == ")":
            last = next((at for at in range(end - 2, end - 14, -1) if self.end_of_remark(at) == end), end)
            end = end if end - last == 3 and self.is_abbreviation(last + 1) else last
        name = self._name_before(last)
        start = last
        while self.is_word(start - 1) and last - start < _LONGEST_NAME:
            if start < last and (self.starts_anew(start) or self.kind(start - 1) in _BEFORE_LABEL):
                break
            start -= 1
        if start < last and not self.opens_line(start) and self.is_abbreviation(last - 1) and end == last and not name:
            start = last - 1
        if name and not self._is_part_of_label(name, start, last):
            return name._replace(end=end if end > last else name.end)
        if start == last or (is_known and as_name(self.printed(start, last)) not in self._defined):
            return None
        return Name(start, end, as_name(self.printed(start, last)))

    def _name_before(self, end: int) -> Name | None:
        """Return the usual name that ends here, or before words such as "converted to rand"."""
        # A contract's code may follow, as in "nominal of KRCQ".
        tail = end - 2 * (self.kind(end - 2) in ("of", "for") and self.is_abbreviation(end - 1))
        while self.kind(tail - 1) in _LABEL_TAIL:
            tail -= 1
        names = (name for name in self.names_around(tail - 1) + self.names_around(tail) if tail <= name.end <= end)
        # In "special dividend rate", the last word names no rate of exchange.
        return min(names, key=lambda name: (name.quantity == "exchange_rate", name.start), default=None)

    def _is_part_of_label(self, name: Name, start: int, end: int) -> bool:
        """Tell whether a usual name is only the end of a line's own label, as in "Value of new shares"."""
        start += self.kind(start) in ("the", "a")
        if start >= name.start or not self.opens_line(start) or self.kind(name.start) in QUANTITIES:
            return False
        words = self.printed(start, end)
        return words[0].isupper() and not words.split()[0].isupper() and self.is_plain(start, end)

    def is_abbreviation(self, index: int) -> bool:
        word = self.printed(index, index + 1) if self.is_word(index) or self.kind(index) == "*" else ""
        is_any_word = self._is_in_capitals and len(word) > 1 and word not in _USUAL_ABBREVIATIONS and is_english(word)
        return bool(_ABBREVIATION.fullmatch(word)) and word.lower() not in ("ldt", "zar", *_LINKS) and not is_any_word

    def is_letter(self, index: int) -> bool:
        return (
            self.is_abbreviation(index)
            and self.printed(index, index + 1)[1:].strip("0123456789") == ""
            and self.kind(index) != "a"
        )

    def is_defined(self, name: Name) -> bool:
        """Tell whether a line's label defines this name."""
        return as_name(self.printed(name.start, name.end)) in self._defined

    def is_plain(self, start: int, end: int) -> bool:
        return self.is_plain_span(self.span(start, end))

    def is_plain_span(self, span: Span) -> bool:
        """Tell whether a label has only words that cannot carry an instruction."""
        return all(
            Search("LABEL_WORDS").fits(word)
            or (_ABBREVIATION.fullmatch(word) and (len(word) == 1 or not is_english(word)))
            for word in _WORD.findall(self.text.flat, *span)
        )


@lru_cache(maxsize=1024)
def _usual_names(words: str) -> list[tuple[Span, Quantity | None]]:
    words = re.sub(r"[^\w ]", " ", words)  # A hit would otherwise start at the stop of "i.e.".
    whole = Span(0, len(words))
    return [(hit.span, quantity) for rule, quantity in _SEARCHES.items() for hit in Search(rule).matches(words, whole)]
