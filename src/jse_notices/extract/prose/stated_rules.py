"""Reads what a notice says is done to contracts: what is scaled and by what, what moves, and what stays as it is."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple

from jse_notices.extract.arithmetic import Calculation
from jse_notices.extract.prose.factor_words import BEFORE_FACTOR, BY, Factor, FactorReader
from jse_notices.extract.prose.headings import IN_HEADING, KINDS, Kinds, find_headings
from jse_notices.extract.prose.ratios import StatedRatio
from jse_notices.extract.quantity_names import OPERATORS, Name, Words
from jse_notices.extract.terms import STOP
from jse_notices.model.base import plain
from jse_notices.model.rules import CONTRACT_KINDS, ContractKind
from jse_notices.model.text import Span
from jse_notices.model.tracing import is_factor_name
from jse_notices.wording.notation import words_of
from jse_notices.wording.search import Search, names_found

SCALED = ("position", "contract_size", "strike")
KEEPS = ("no_adjustment", "positions_unchanged", "strikes_unchanged")
ROUNDINGS = ("round_nearest", "round_down", "round_up")
Verb = Literal["multiply", "divide", "increase", "decrease", "adjust"]

# These instructions and the `KEEPS` are rules too. Each is read again from its own clauses, to find its contracts.
_ACTIONS = ("moves_positions", "closes_out", *ROUNDINGS)
_SEARCHES = {"GAINS_POSITIONS": "gains_positions", "FOLLOWS_FUTURES": "like_futures", "OPENS_AT_ZERO": "opens_at_zero"}
_VERBS: dict[str, Verb] = {
    "MULTIPLY": "multiply",
    "DIVIDE": "divide",
    **dict.fromkeys(("INCREASE", "grow", "grows", "rise", "rises", "up", "upwards"), "increase"),
    **dict.fromkeys(("DECREASE", "fall", "falls", "shrink", "shrinks", "cut"), "decrease"),
    **dict.fromkeys(("ADJUST", "amended", "changed", "change", "changes", "restated", "move", "moves"), "adjust"),
}
_APPLIES = ("apply", "applies", "applied", "follow", "follows", "take", "takes", "use", "uses", "used")
_WHOLE_VERBS = {"doubled": "2", "double": "2", "tripled": "3", "trebled": "3", "quadrupled": "4", "halved": "0.5"}
_AUXILIARIES = ("be", "is", "are", "will", "shall", "remain", "remains", "does", "do", "has", "have", "stay", "stays")
_ALL_VERBS = {*_AUXILIARIES, *_VERBS, *_WHOLE_VERBS, *_APPLIES}
# A passage with none of these scales nothing.
_MAY_SCALE = {
    "STRIKE",
    "NEW_STRIKE",
    *_VERBS,
    *_WHOLE_VERBS,
    *_APPLIES,
    *OPERATORS,
    "FACTOR",
    "POSITION_FACTOR",
    "RATIO",
    "ratio",
    "size",
    "nominal",
}
_JOINS = ("and", "but", "while", "whilst", "whereas", ",", ";")
_DENIALS = {"not", "never", "no", "nor", "nobody", "cannot"}
_OPENINGS = ("to", "so", "in", "rather", "instead", "without", "unlike", "given", "SETTLED", "because", "despite")
_PRONOUNS = ("it", "they", "these", "then", "each", "thereafter", "equal", "to")
# What comes after one of these is no position or strike, as in "the price of each position".
_OTHER_TARGETS = ("PRICE", "SPOT", "CLOSING", "ADJUSTED", "prices", "capital", "margin", "margins", "value", "PAR")


class StatedRule(NamedTuple):
    """One thing that a notice says is done to contracts."""

    does: str
    """What is scaled, which is one of `SCALED`, or else what is done, such as moves_positions."""
    span: Span
    named: Kinds
    """The kinds of contract that its own words name."""
    heading: Kinds
    """The kinds that its section's heading names."""
    section: int
    """The offset at which that section starts."""
    verb: Verb = "multiply"
    factor: Factor | None = None

    @property
    def kinds(self) -> Kinds:
        """Return the kinds that it is about. It is empty for a rule that speaks of contracts in general."""
        return frozenset({"option"}) if self.does in ("strike", "strikes_unchanged") else self.named or self.heading

    @property
    def place(self) -> Span:
        """Return the words that show which of a notice's events it belongs to."""
        return self.factor.span if self.factor else self.span

    @property
    def is_example(self) -> bool:
        """Tell whether it is a line that works out a supposed position, size or strike."""
        line = self.factor.line if self.factor else None
        return line is not None and line.result is not None and line.span == self.span

    @property
    def is_hint(self) -> bool:
        """Tell whether it says what changes, but not by how much. Every notice says that positions are adjusted."""
        return self.factor is None and (
            self.does == "contract_size" or (self.does == "position" and self.verb != "adjust")
        )


class _Clause(NamedTuple):
    start: int
    end: int
    verb: int | None
    """Its first verb, which may be an auxiliary."""


class _Subject(NamedTuple):
    """What a clause scales. The next clause may share it, as in "are moved to ABC and multiplied by 2"."""

    does: str
    named: Kinds
    verb: Verb | None
    is_implied: bool = False
    """True where the clause names only contracts, as in "CFDs are adjusted"."""


class RuleReader:
    """Reads rules, each with the section that it stands in. `lines` are the notice's equations and formulas."""

    def __init__(self, words: Words, lines: Sequence[Calculation], body_start: int) -> None:
        self._words, self._kind = words, words.kind
        self._line_at = {at: line for line in lines for at in range(line.start, line.end)}
        self._start = bisect_left(words.terms, body_start, key=lambda term: term.start)
        self._headings = find_headings(words, self._start, self._line_at.keys(), _ALL_VERBS)
        self._factors = FactorReader(words, self._line_at)

    def in_prose(self) -> list[StatedRule]:
        rules: list[StatedRule] = []
        for start, end in self._passages(self._start):
            clauses, subject = list(self._clauses(start, end)), None
            for clause in clauses if not _MAY_SCALE.isdisjoint(self._words.terms.kinds[start:end]) else ():
                rule, subject = self._scaling(clause, end, subject)
                rules += [rule] if rule else []
            rules += self._instructions(clauses)
        return rules

    def sections(self) -> list[Kinds]:
        """Return the kinds of contract that each heading names."""
        return [heading.kinds for heading in self._headings if heading.kinds]

    def in_ratio(self, ratio: StatedRatio) -> StatedRule:
        """Return "3 contracts for each one held" as a rule."""
        start, end = (bisect_left(self._words.terms, edge, key=lambda term: term.start) for edge in ratio.span)
        verb: Verb = "increase" if {"additional", "extra"} & {*self._words.terms.kinds[start:end]} else "multiply"
        factor = Factor(ratio.span, figures=f"{plain(ratio.receive)} / {plain(ratio.per)}")
        return self._rule("position", start, end, self._kinds_in(start, end), verb, factor)

    def in_line(self, line: Calculation) -> Iterator[StatedRule]:
        """A line that works out a new position, size or strike says how that is scaled, and it may say how to round."""
        words, target = self._words, (line.quantity or "").removeprefix("new_")
        if target not in SCALED:
            return
        named = frozenset() if words.opens_line(line.start) else self._kinds_in(line.start - 1, line.start)
        factors = [name for name in line.names if name.quantity == "ratio" or is_factor_name(name.token)]
        signs = [OPERATORS[kind] for kind in words.terms.kinds[line.start : line.end] if kind in OPERATORS]
        if line.result is None and len(factors) == 1 and signs in (["*"], ["/"]):
            # A plain "factor" has to be looked for as it is in a sentence.
            factor = Factor(words.span(factors[0].start, factors[0].end), factors[0].token)
            yield self._rule(target, line.start, line.end, named, "divide" if signs == ["/"] else "multiply", factor)
        elif line.steps:
            yield self._rule(target, line.start, line.end, named, factor=Factor(line.span, line=line))._replace(
                span=line.span
            )
        for name in map(str.lower, names_found("instruction", words.printed(line.start, line.end))):
            if name in ROUNDINGS:
                yield self._rule(name, line.start, line.end, named)

    def _rule(
        self, does: str, start: int, end: int, named: Kinds, verb: Verb = "multiply", factor: Factor | None = None
    ) -> StatedRule:
        heading = next(heading for heading in reversed(self._headings) if heading.start <= start)
        section = self._words.terms[heading.start].start
        return StatedRule(does, self._words.span(start, end), named, heading.kinds, section, verb, factor)

    def _passages(self, start: int) -> Iterator[tuple[int, int]]:
        """Yield the sentences, without their headings and equations, and cut at each new paragraph."""
        words, kinds = self._words, self._words.terms.kinds
        skipped = {at for heading in self._headings for at in range(heading.start, heading.end)}
        skipped |= {at for at, line in self._line_at.items() if "=" in map(words.kind, range(line.start, line.end))}
        for index in range(start, len(kinds)):
            is_skipped = kinds[index] == STOP or index in skipped
            is_new = words.opens_paragraph(index) and index not in self._line_at and self._starts_subject(index)
            if is_skipped or is_new:
                if index > start:
                    yield start, index
                start = index + is_skipped

    def _starts_subject(self, index: int) -> bool:
        """Tell whether a word starts a line with a capital, and the line above does not run on to it."""
        is_capitalised = self._words.opens_line(index) and self._words.is_capitalised(index)
        return is_capitalised and self._kind(index - 1) not in (*BY, *BEFORE_FACTOR, *_JOINS, "all")

    def _clauses(self, start: int, end: int) -> Iterator[_Clause]:
        """Cut a passage at each "and" or comma that follows a clause with its verb and what that verb acts on."""
        verb = None
        for index in range(start, end):
            if verb is None:
                verb = index if self._is_verb(index) else None
            elif self._kind(index) == "that" and self._only_reports(start, index):
                verb = None  # The clause that matters follows "members are advised that".
            elif self._kind(index) in _JOINS and index not in self._line_at:
                is_active = any(self._kind(at) in _VERBS and self._is_active(at) for at in range(verb, index))
                if not is_active or self._target(start, index) or self._kinds_in(start, verb):
                    yield _Clause(start, index, verb)
                    start, verb = index + 1, None
        if start < end:
            yield _Clause(start, end, verb)

    def _only_reports(self, start: int, end: int) -> bool:
        """Tell whether the words before a "that" neither speak of contracts nor deny what follows."""
        is_denial = not _DENIALS.isdisjoint(self._words.terms.kinds[start:end])
        return not (is_denial or self._target(start, end) or self._kinds_in(start, end))

    def _is_verb(self, index: int) -> bool:
        kind = self._kind(index)
        if kind not in _ALL_VERBS or index in self._line_at:
            return False
        if kind in ("up", "upwards"):
            return self._kind(index - 1) in ("go", "goes", "scale", "gross", "grossed", "ADJUST")
        # Some of these words also describe or name a thing, as in "the adjusted contracts" or "the change".
        may_be_noun = self._kind(index - 1) in ("the", "a", "an", "all", "name", "no", "this", STOP)
        return not (kind in _VERBS and kind not in OPERATORS and (may_be_noun or self._starts_subject(index)))

    def _is_active(self, verb: int) -> bool:
        return not self._words.printed(verb, verb + 1).lower().split()[0].endswith("ed")

    def _instructions(self, clauses: list[_Clause]) -> Iterator[StatedRule]:
        # A clause that names other contracts gives a rule of its own, as in "futures move, while CFDs stay".
        firsts = [clauses[0], *(c for c in clauses[1:] if c.verb and self._kinds_in(c.start, c.verb))]
        for first, end in zip(firsts, [*(clause.start for clause in firsts[1:]), clauses[-1].end], strict=True):
            own = [clause for clause in clauses if first.start <= clause.start < end]
            affirmed = "; ".join(self._words.printed(c.start, c.end) for c in own if not self._is_denied(c))
            printed = self._words.printed(first.start, end)
            text = affirmed if any(map(self._is_denied, own)) else printed
            names = [name for name in map(str.lower, names_found("instruction", printed)) if name in KEEPS]
            names += [name for name in map(str.lower, names_found("instruction", text)) if name in _ACTIONS]
            names += ["no_options_open"] if Search("NO_OPTIONS_OPEN").fits(printed) else []
            for name in names + [name for rule, name in _SEARCHES.items() if Search(rule).fits(text)]:
                verb = end if first.verb is None else first.verb
                yield self._rule(name, first.start, end, self._kinds_about(name, first.start, verb, end))

    def _is_denied(self, clause: _Clause) -> bool:
        return clause.verb is not None and not _DENIALS.isdisjoint(
            self._words.terms.kinds[clause.start : clause.verb + 2]
        )

    def _kinds_about(self, does: str, start: int, verb: int, end: int) -> Kinds:
        """Return the kinds in an instruction's subject or, where that is no contract, in the rest of it."""
        kinds = self._words.terms.kinds[start:end]
        if does == "opens_at_zero" and "NEW_STRIKE" in kinds:
            return frozenset({"option"})
        has_subject = self._target(start, verb) or {"contract", "contracts"} & {*kinds[: verb - start]}
        found = self._kinds_in(start, verb)
        if not found and (not has_subject or does == "gains_positions"):
            found = self._kinds_in(verb, end)
        if does in ROUNDINGS and not found and {"all", "each"} & {*kinds[:2]}:
            return frozenset(CONTRACT_KINDS)
        return found - {"future"} if does == "like_futures" else found

    def _kinds_in(self, start: int, end: int) -> Kinds:
        """Return the kinds of contract that the words name, apart from those in "options on the basket future"."""
        found: set[ContractKind] = set()
        for index in range(start, end):
            if self._kind(index) == "basket" or (found and self._kind(index) == "as"):
                break
            is_underlying = "option" in found and "on" in map(self._kind, range(max(start, index - 3), index))
            if self._kind(index) in KINDS and not is_underlying:
                found.add(KINDS[self._kind(index)])
        return frozenset(found)

    def _target(self, start: int, end: int) -> Name | None:
        """Return the name of what is scaled. In "the contract size of all positions", that is the first."""
        for index in range(start, end):
            if self._kind(index) in _OTHER_TARGETS and self._kind(index + 1) in (
                "of",
                "per",
                "on",
                "for",
                "requirement",
            ):
                return None
            name = next((name for name in self._words.names_around(index) if name.start == index), None)
            if name and name.token[4:] in SCALED and index not in self._line_at and not self._is_company(name):
                return name
        return None

    def _after_opening(self, start: int, verb: int) -> int:
        """Step over an opening such as "to keep the nominal at 100,", which names something that is not scaled."""
        commas = [at + 1 for at in range(start, verb) if self._kind(at) == ","]
        return commas[0] if commas and self._kind(start) in _OPENINGS else start

    def _is_company(self, name: Name) -> bool:
        """Tell whether "Holdings" is part of a company's name."""
        is_holdings = self._words.printed(name.start, name.end).lower() == "holdings"
        return is_holdings and (self._kind(name.end) == "(" or self._kind(name.end) in words_of("COMPANY_WORD"))

    def _subject(self, clause: _Clause, main: int | None, earlier: _Subject | None) -> tuple[_Subject | None, int, int]:
        """Return what the clause scales, where its subject starts, and where to look for its factor."""
        (start, end, first_verb), kind = clause, self._kind
        by = next((at for at in range(start, end) if kind(at) in BY[:4]), end)
        pivot = by if first_verb is None else first_verb
        # A heading has no full stop, so the subject starts at the last line that opens with a capitalised word.
        opens = (at for at in range(pivot - 1, start, -1) if self._starts_subject(at))
        start = next((at for at in opens if not self._words.is_abbreviation(at)), start)
        verb = (earlier and earlier.verb) if first_verb is None else None if main is None else _VERBS.get(kind(main))
        target, named = self._target(self._after_opening(start, pivot), pivot), self._kinds_in(start, pivot)
        after = pivot if main is None else main + 1
        if target is None and main is not None and kind(main) in OPERATORS and (target := self._target(pivot, main)):
            named = self._kinds_in(start, main)
        has_object = target is None and main is not None and (self._is_active(main) or kind(main) in _APPLIES)
        if has_object and main is not None and (target := self._target(main, end if kind(main) in _APPLIES else by)):
            named, after = self._kinds_in(main, max(target.end, min(by, target.end + 6))), target.end
        if target:
            return _Subject(target.token[4:], named, verb or None), start, after
        if earlier and all(kind(at) in _PRONOUNS for at in range(start, pivot)):
            return earlier._replace(verb=verb or None), start, after
        subject = {kind(at) for at in range(start, pivot) if kind(at) in KINDS or not self._words.is_abbreviation(at)}
        is_contracts = subject & {*KINDS, "contracts"} and subject <= {
            *IN_HEADING,
            "the",
            "all",
            "open",
            "contracts",
            "held",
        }
        return _Subject("position", named, verb or None, is_implied=True) if is_contracts else None, start, after

    def _scaling(
        self, clause: _Clause, limit: int, earlier: _Subject | None
    ) -> tuple[StatedRule | None, _Subject | None]:
        """Return the clause's rule, if it scales something, and the subject that the next clause may share."""
        kind, end = self._kind, clause.end
        verbs = [at for at in range(clause.start, end) if self._is_verb(at) and kind(at) not in _AUXILIARIES]
        # In "reduced by dividing by the factor", the second verb says how.
        main = next((at for at in verbs if kind(at) in OPERATORS), verbs[0] if verbs else None)
        subject, start, after = self._subject(clause, main, earlier)
        if subject is None or not _DENIALS.isdisjoint(map(kind, range(start, after))):
            return None, subject
        if share := self._factors.in_words(clause.verb or end, end):
            return self._rule(subject.does, start, end, subject.named, "multiply", share), subject
        if main is not None and kind(main) in _WHOLE_VERBS:
            factor = Factor(self._words.span(main, main + 1), figures=_WHOLE_VERBS[kind(main)])
            return self._rule(subject.does, start, main + 1, subject.named, "multiply", factor), subject
        found = self._factor(subject, start, main, after, end, limit)
        if found is None and (subject.verb is None or subject.is_implied):
            return None, subject
        if found and subject.is_implied and subject.named and found.pointer in ("same", "way", "futures"):
            return self._rule("like_futures", start, end, subject.named), subject
        return self._rule(subject.does, start, end, subject.named, subject.verb or "adjust", found), subject

    def _factor(
        self, subject: _Subject, start: int, main: int | None, after: int, end: int, limit: int
    ) -> Factor | None:
        kind = self._kind
        if main is not None and kind(main) in _APPLIES and after > main + 1:
            # The factor is the subject of "the same factor is applied to option positions".
            named = (self._factors.at(at, main, main) for at in range(start, main))
            return next((found for found in named if found and found.name), None)
        is_next = main is not None and (
            kind(main) in _APPLIES or self._words.printed(main, after).lower().endswith(" by")
        )
        has_verb = subject.verb is not None
        found = self._factors.after(after, end, limit, is_next, has_verb) or self._factors.loose(
            after, end, subject.does, has_verb
        )
        if found and found.is_percentage and subject.verb in ("increase", "decrease"):
            return found._replace(figures=f"1 {'+' if subject.verb == 'increase' else '-'} {found.figures}")
        by = next(
            (at + 1 for at in range(after - 1, end - 1) if self._words.printed(at, at + 1).lower().split()[-1] == "by"),
            None,
        )
        if (
            found is None
            and by
            and has_verb
            and (subject.verb != "adjust" or subject.does == "strike" or kind(by) == "MONEY")
        ):
            return Factor(self._words.span(by, end))
        return found
