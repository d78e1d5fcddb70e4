"""Gathers all that a notice's operative text states, before any of it is given to an event."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from jse_notices.clean.cleaned import Cleaned
from jse_notices.extract.arithmetic import Calculation, read_calculations, read_illustrations
from jse_notices.extract.contract_table import ContractTable, read_contract_table
from jse_notices.extract.found import Found
from jse_notices.extract.kinds import find_kinds
from jse_notices.extract.notice.header import Header
from jse_notices.extract.prose.code_mentions import CodeMentions, read_code_mentions
from jse_notices.extract.prose.conditions import Instruction, Standing, read_conditions, read_instructions
from jse_notices.extract.prose.headings import Kinds
from jse_notices.extract.prose.labels import Labelled, label_values
from jse_notices.extract.prose.ratios import StatedRatio, read_ratios
from jse_notices.extract.prose.stated_rules import RuleReader, StatedRule
from jse_notices.extract.quantity_names import Words
from jse_notices.extract.sentences import around
from jse_notices.extract.share_names import Names, bracketed_codes, read_names
from jse_notices.extract.term_patterns import read_terms
from jse_notices.extract.terms import Terms
from jse_notices.model.kinds import DIVIDEND_EVENTS, EventType
from jse_notices.model.text import Span


@dataclass(frozen=True)
class Statements:
    """Everything that a notice's subject and operative sentences state."""

    text: Cleaned
    notice_date: date | None
    subject: Span
    sentences: list[Span]
    """The operative sentences of the body, without the contract table."""
    terms: Terms
    """The terms of the subject and of those sentences."""
    retracted: Terms
    taken: frozenset[int]
    """The starts of the terms that some statement accounts for."""
    subject_codes: list[Found[str]]
    subject_kinds: list[Found[EventType]]
    body_kinds: list[Found[EventType]]
    codes: CodeMentions
    names: dict[str, Names]
    """The names of each share, keyed by its code."""
    table: ContractTable
    words: Words
    calculations: list[Calculation]
    labelled: list[Labelled]
    ratios: list[StatedRatio]
    rules: list[StatedRule]
    sections: list[Kinds]
    """The kinds of contract that each heading names."""
    conditions: list[Found[Standing]]
    instructions: list[Found[Instruction]]

    def in_subject(self, span: Span) -> bool:
        return self.subject.overlaps(span)


def read_statements(text: Cleaned, header: Header, operative: list[Span], retracted: list[Span]) -> Statements:
    """Run every reader over the notice. `retracted` are the words that quote an earlier notice's mistake."""
    flat = text.flat
    table = read_contract_table(text, header.body, header.sentences)
    holes = sorted(table.extents + retracted)
    sentences = around(flat, operative, holes)
    terms = read_terms(flat, [header.subject, *sentences], header.notice.date)
    subject_codes = bracketed_codes(flat, header.subject)
    subject_kinds = find_kinds(flat, header.subject)
    body_kinds = find_kinds(flat, *sentences)
    kinds = {kind.value for kind in subject_kinds + body_kinds}
    words = Words(text, terms)
    calculations = read_calculations(words)
    reader = RuleReader(words, calculations, header.body.start)
    rules = reader.in_prose()
    # Each reader leaves alone the figures that those before it have read.
    taken = _starts(calculations) | {term.start for rule in rules if rule.factor for term in rule.factor.terms}
    calculations += read_illustrations(words, taken)
    taken |= _starts(calculations)
    # A dividend notice has no ratio, and there "Step 1: 130.27" must not pass for one.
    ratios = read_ratios(terms, taken, terse_too=not kinds or not kinds <= set(DIVIDEND_EVENTS))
    taken = taken.union(*(ratio.figures for ratio in ratios))
    labelled = label_values(words, taken)
    rules += [rule for line in calculations for rule in reader.in_line(line)]
    rules += [reader.in_ratio(ratio) for ratio in ratios if ratio.of_contracts]
    codes = read_code_mentions(flat, sentences, {code.value for code in subject_codes}, table.rows)
    return Statements(
        text=text,
        notice_date=header.notice.date,
        subject=header.subject,
        sentences=sentences,
        terms=terms,
        retracted=read_terms(flat, retracted, header.notice.date),
        taken=taken | {pair.value.start for pair in labelled},
        subject_codes=subject_codes,
        subject_kinds=subject_kinds,
        body_kinds=body_kinds,
        codes=codes,
        names=read_names(text, header.subject, subject_codes, subject_kinds, sentences, codes.shares),
        table=table,
        words=words,
        calculations=calculations,
        labelled=labelled,
        ratios=[ratio for ratio in ratios if not ratio.of_contracts],
        rules=sorted(rules, key=lambda rule: rule.span.start),
        sections=reader.sections(),
        conditions=read_conditions(terms, header.body.start),
        instructions=read_instructions(codes.masked(flat, subject_codes), sentences),
    )


def _starts(read: Sequence[Calculation]) -> frozenset[int]:
    return frozenset(figure.start for each in read for figure in each.figures)
