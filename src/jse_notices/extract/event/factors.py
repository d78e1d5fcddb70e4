"""Works out what each stated rule multiplies by, whether it gives a figure, a formula, "the CSM" or "this factor"."""

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.event.example import TracedExample
from jse_notices.extract.found import Found
from jse_notices.extract.prose.factor_words import Factor
from jse_notices.extract.prose.stated_rules import StatedRule
from jse_notices.model.arithmetic import evaluate
from jse_notices.model.base import plain
from jse_notices.model.event import DIVIDEND_NAMES, MULTIPLIER_TERMS, RAND
from jse_notices.model.example_values import ONE, Value, inverse
from jse_notices.model.kinds import DIVIDEND_EVENTS
from jse_notices.model.tracing import FACTORS, Line, only_reading

_OTHER_TERMS = ("tax_rate", "net_dividend", "fixed_rate", "fixed_amount")
_ONE_SHARE_IN_100 = Decimal("0.01")


class Multiplied(NamedTuple):
    """A rule with its multiplier. That is None where its factor is not found, or runs against the event's terms."""

    stated: StatedRule
    value: Value | None


class _Earlier(NamedTuple):
    stated: StatedRule
    named: Value
    applied: Value

    def meant_by(self, later: StatedRule) -> Value:
        """After "divided by 5", to be divided by the same factor means 5, and to be adjusted by it means a fifth."""
        return self.named if later.verb in ("multiply", "divide") else self.applied


class Multipliers:
    """Finds the factors of one event's rules in its example."""

    def __init__(self, draft: Draft, example: TracedExample) -> None:
        self._draft, self._event, self._trace, self._lines = draft, draft.event, example.trace, example.lines
        self._usual = example.trace.givens.usual(FACTORS[0])
        self._earlier: list[_Earlier] = []
        self.calculated = [line for line in example.lines if line.value.is_factor]
        self._worked = [self._reading(line) for line, _ in self.calculated if line.step.result is not None]
        self.has_results = bool(self._worked) or any(line.target and line.step.result for line, _ in example.lines)
        for_positions = [line for line, _ in self.calculated if line.step.quantity == FACTORS[0]]
        main = self._value(for_positions or (line for line, _ in self.calculated))
        self.main = main if for_positions else main and self.inverse(main)
        """The factor for positions or size that the arithmetic arrives at."""

    def is_usual(self, value: Value) -> bool:
        return any(map(value.equals, self._usual))

    def inverse(self, value: Value) -> Value:
        """Return the inverse, as the usual method spells it if it is that method's."""
        opposite = inverse(value)
        return next((usual for usual in self._trace.givens.usual(*FACTORS) if usual.equals(opposite)), opposite)

    def resolve(self, rules: list[StatedRule]) -> list[Multiplied]:
        """Resolve the rules in text order, since "the same factor" points to what an earlier one used."""
        resolved = []
        for rule in rules:
            factor = rule.factor and self._factor(rule, rule.factor)
            if factor and rule.factor and rule.factor.is_inverted:
                factor = self.inverse(factor)
            multiplier = self._applied(rule, factor) if factor else None
            if factor and multiplier:
                self._earlier.append(_Earlier(rule, factor, multiplier))
            if rule.factor and rule.factor.figures and not rule.factor.is_loose:
                self._mention(rule, rule.factor.figures)
            resolved.append(Multiplied(rule, multiplier))
        return resolved

    def is_binding(self, rule: StatedRule, value: Value | None) -> bool:
        """Tell whether a rule counts for this event. One whose factor is not found does, unless it may say nothing."""
        if value or rule.factor is None:
            return value is not None
        if rule.is_example:
            # The checks report a wrong figure in an example, but one that applies the factor backwards is another rule.
            return bool(self._factor(rule, rule.factor))
        is_idle = rule.factor.is_loose and not (rule.factor.figures and not self._is_examples(rule.factor.figures))
        return not is_idle and self._draft.own_text.owns(rule.place)

    def _is_examples(self, figures: str) -> bool:
        """Tell whether "from 100 to 110" may only repeat the example, whose factor depends on the close."""
        if all(usual.is_constant for usual in self._usual):
            return False
        return not self.main or abs((evaluate(figures, {}) or 0) - self.main.exact) < _ONE_SHARE_IN_100

    def _mention(self, rule: StatedRule, figures: str) -> None:
        """Keep a multiplier that is given in figures, so that the checks compare it with the terms."""
        figures = self._with_holding(rule, figures)
        is_above_one = any(value.printed > 1 for value in self._trace.read(figures)[:1])
        if rule.verb == "divide" or (rule.verb == "decrease" and is_above_one):
            figures = f"1 / ( {figures} )" if " " in figures else f"1 / {figures}"
        self._draft.mention(MULTIPLIER_TERMS[rule.does], Found(figures, rule.span))

    def _with_holding(self, rule: StatedRule, figures: str) -> str:
        """Positions that are increased by 5 for every 100 keep the 100."""
        is_addition = self._event.type == "capitalisation_issue" and rule.verb == "increase" and rule.does != "strike"
        with_holding = f"1 + {figures}"
        return with_holding if is_addition and any(map(self.is_usual, self._trace.read(with_holding))) else figures

    def _applied(self, rule: StatedRule, factor: Value) -> Value | None:
        if factor.exact <= 0 or factor.printed <= 0:
            return None
        # "Reduced by a factor of 10" and "reduced by a factor of 0.1" mean the same.
        is_opposite = rule.verb == "divide" or (rule.verb == "decrease" and factor.exact > 1)
        is_opposite |= (rule.verb, rule.does) == ("increase", "strike") and factor.exact < 1 and self.is_usual(factor)
        multiplier, other = (self.inverse(factor), factor) if is_opposite else (factor, self.inverse(factor))
        wrong = multiplier if rule.does == "strike" else other
        is_backwards = self.is_usual(wrong) or bool(self.main and self.main.equals(wrong))
        is_backwards |= rule.verb == "increase" and multiplier.exact < 1
        return None if is_backwards and not multiplier.equals(ONE) else multiplier

    def _factor(self, rule: StatedRule, factor: Factor) -> Value | None:
        if factor.line:
            return self._value(
                line for line, span in self._lines if span == factor.line.span and line.step.quantity != "old_strike"
            )
        if factor.figures:
            value = only_reading(self._trace.read(self._with_holding(rule, factor.figures)), self._trace.givens)
            # A figure that holds only at the example's price is no rule.
            return value if value and value.is_constant else None
        if factor.is_loose:
            # "As follows" and "accordingly" leave it to the arithmetic whether the factor multiplies or divides.
            value = self._following(rule, factor) if factor.pointer == "next" else None
            value = value or self._for_futures(rule) or (None if factor.pointer == "next" else self._constant())
            return value and (value if self._applied(rule, value) else self.inverse(value))
        return self._by_name(rule, factor) if factor.name else None

    def _by_name(self, rule: StatedRule, factor: Factor) -> Value | None:
        named = [line for line, _ in self._lines if factor.name in (*line.names, line.step.quantity)]
        if named and factor.name != "factor":
            return self._value(named)
        if factor.name in FACTORS:
            main = self._for_futures(rule._replace(verb="adjust"))
            return main and (main if factor.name == FACTORS[0] else self.inverse(main))
        if (factor.name or "").endswith("ratio") and not (self._earlier and factor.pointer in ("same", "futures")):
            # To multiply by a capitalisation issue's 5 per 100 would leave a twentieth.
            is_addition = self._event.type == "capitalisation_issue" and rule.verb == "multiply"
            return None if is_addition else self._constant() or self.main
        if factor.pointer == "next":
            return self._following(rule, factor)
        behind = [Found(self._value([line]), span) for line, span in self.calculated if span.start < factor.span.start]
        behind += [Found(earlier.meant_by(rule), earlier.stated.span) for earlier in self._earlier]
        # At the start of a section, "the same factor" is the one that other positions have had.
        behind = [found for found in behind if factor.pointer == "previous" or found.span.start >= rule.section]
        if behind and factor.pointer != "futures":
            return max(behind, key=lambda found: found.span.end).value
        return self._for_futures(rule) or (self._constant() if factor.pointer == "way" else None)

    def _following(self, rule: StatedRule, factor: Factor) -> Value | None:
        spans = (span for line, span in self._lines if line.is_factor or line.target == rule.does)
        ahead = next((span for span in spans if span.start >= factor.span.start), None)
        return self._value(line for line, span in self._lines if span == ahead)

    def _constant(self) -> Value | None:
        return next((value for value in self._usual if value.is_constant), None)

    def _for_futures(self, rule: StatedRule) -> Value | None:
        earlier = (each.meant_by(rule) for each in self._earlier if each.stated.does != "strike")
        return next((value for value in earlier if not value.equals(ONE)), None) or self.main

    def _value(self, lines: Iterable[Line]) -> Value | None:
        """Return what some lines come to. They have to agree, and a formula has to agree with the example's figures."""
        found: list[Value | None] = []
        shown = [value for worked in filter(None, self._worked) for value in (worked, inverse(worked))]
        for line in lines:
            reading = self._reading(line)
            if line.step.result is not None:
                found.append(reading)
            elif confirmed := [value for value in line.values if any(map(value.equals, shown))]:
                found.append(only_reading(confirmed, line.givens))
            elif reading and self._is_known(reading) and (not self._worked or (shown and self._is_sure)):
                found.append(reading)
            elif reading and not (shown and self._is_sure):
                return None
        return found[0] if len({value and value.key for value in found}) == 1 else None

    def _is_known(self, value: Value) -> bool:
        return self.is_usual(value) or self.is_usual(inverse(value)) or value.equals(ONE)

    @property
    def _is_sure(self) -> bool:
        """Real notices show how a dividend is treated, so one slip in its example is a typo and no new method."""
        return self._event.type in DIVIDEND_EVENTS and not any(m.term in _OTHER_TERMS for m in self._event.mentions)

    def _reading(self, line: Line) -> Value | None:
        reading = only_reading(line.values, line.givens)
        if not self._is_sure or (reading and (self._is_known(reading) or not self._is_mislabelled)):
            return reading
        if reading:
            return next((u for u in line.givens.usual(*FACTORS) if (u.exact > 1) == (reading.exact > 1)), None)
        return next(filter(None, (self._but_for_a_slip(line, value) for value in line.values)), None)

    @property
    def _is_mislabelled(self) -> bool:
        """Tell whether the example calls a figure a dividend that is declared as another amount."""
        declared = {DIVIDEND_NAMES[d.type]: d.amount for d in self._event.dividends if d.currency == RAND}
        return any(m.term in declared and Decimal(m.value) != declared[m.term] for m in self._event.mentions)

    def _but_for_a_slip(self, line: Line, value: Value) -> Value | None:
        """Return the usual factor, if the line would give it with a term in place of its one undeclared figure."""
        statements, givens = self._draft.statements, line.givens
        loose = {term.amount.value for term in statements.terms.of_kind("MONEY") if term.start not in statements.taken}
        if len(value.undeclared) != 1 or value.undeclared & loose:
            return None
        (slip,), tokens = map(plain, value.undeclared), value.formula.replace("(", "( ").replace(")", " )").split()
        mended = (
            givens.value_of(" ".join(f"({term.formula})" if t == slip else t for t in tokens))
            for name, term in givens.terms
            if name
        )
        return next(
            (usual for each in filter(None, mended) for usual in givens.usual(*FACTORS) if usual.equals(each)), None
        )
