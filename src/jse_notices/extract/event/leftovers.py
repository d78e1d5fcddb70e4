"""Reports the figures and dates that no event accounts for, since they may change the treatment."""

from decimal import Decimal

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import EvidenceLog
from jse_notices.extract.statements import Statements
from jse_notices.extract.terms import Term, kind_at
from jse_notices.model.arithmetic import decimals
from jse_notices.model.derived import is_foreign
from jse_notices.model.event import RAND
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

_ABOUT_ADJUSTMENT = (
    "ADJUSTMENT", "ADJUST", "POSITIONS", "LDT", "EX_DATE", "moved", "changed", "forward", "rescheduled",
)  # fmt: skip
_NO_BEARING = ("PAR", "NET")


def flag_leftovers(statements: Statements, drafts: list[Draft], evidence_log: EvidenceLog) -> None:
    _flag_dates(statements, evidence_log)
    # A notice with no known method is held already, and each of its sentences would be a leftover.
    if all(draft.event.adjustment.method for draft in drafts):
        _flag_figures(statements, drafts, evidence_log)
        _flag_other_days(statements, drafts, evidence_log)
    _flag_currencies(statements, drafts, evidence_log)


def _flag_dates(statements: Statements, evidence_log: EvidenceLog) -> None:
    terms = statements.terms
    for index in terms.places_of("DATE", "LDT", "EX_DATE"):
        term = terms[index]
        if term.kind == "DATE" and term.date.day is None:
            evidence_log.flag("unreadable_date", "{} is no date. Find the right one.", term.span)
        elif term.kind != "DATE" and (garbled := _garbled_date(terms, index)):
            evidence_log.flag("unreadable_date", "The date in {} cannot be read.", garbled)


def _garbled_date(terms: list[Term], label: int) -> Span | None:
    """Return the span of a label with an unreadable date beside it, as in "26 Novmber 2019 (LDT)"."""
    if kind_at(terms, label - 1) == "(" and kind_at(terms, label - 2) in ("NUMBER", "GARBLED"):
        return Span(terms[max(0, label - 4)].start, terms[label].end)
    after = terms[label + 1 : label + 7]
    for term in after:
        if term.kind in ("DATE", "STOP", "=", "MONEY"):
            break
        if term.kind == "NUMBER" and decimals(term.amount.value) == 0 and 1990 <= term.amount.value <= 2099:
            day_before = any(t.kind == "NUMBER" and t.start < term.start for t in after)
            return Span(terms[label].start, term.end) if day_before else None
    return None


def _flag_figures(statements: Statements, drafts: list[Draft], evidence_log: EvidenceLog) -> None:
    used = {span for draft in drafts for span in draft.places}
    known = {Decimal(0), *(value for draft in drafts for value in _figures_of(draft))}
    labels = {pair.value.start: pair.label.kind for pair in statements.labelled}
    terms = statements.terms
    for index in terms.places_of("=", "MONEY", "GARBLED", "NUMBER"):
        term = terms[index]
        if term.kind == "=" and kind_at(terms, index - 1) in ("NUMBER", "MONEY"):
            if terms[index - 1].start not in statements.taken:
                evidence_log.flag("unread_calculation", "The calculation at {} cannot be read.", _around(terms, index))
            continue
        is_figure = term.kind in ("MONEY", "GARBLED") or (term.kind == "NUMBER" and decimals(term.amount.value) >= 2)
        if not is_figure or (term.start in statements.taken and term.start not in labels):
            continue
        is_par_value = kind_at(terms, index + 1) == "each" and kind_at(terms, index - 2) == "shares"
        if term.span in used or is_par_value or labels.get(term.start) in _NO_BEARING:
            continue
        if term.kind == "GARBLED" or term.amount.value not in known:
            evidence_log.flag(
                "unexplained_figure", "The figure in {} is none of the event's terms.", _around(terms, index)
            )
    ratios = [r.span for r in statements.ratios if r.receive != r.per and not statements.in_subject(r.span)]
    for span in [*ratios, *(line.span for line in statements.calculations if line.result)]:
        if span not in used:
            evidence_log.flag("unexplained_figure", "{} belongs to none of the events.", span)


def _flag_other_days(statements: Statements, drafts: list[Draft], evidence_log: EvidenceLog) -> None:
    """Report a day that is none of the event's in a sentence such as "the adjustment has moved to ..."."""
    known = {
        day for draft in drafts for day in (draft.event.ldt, draft.event.ex_date, draft.event.close_out_date) if day
    }
    issued = statements.notice_date
    for sentence, index in statements.terms.in_sentences("DATE"):
        day = sentence[index].date.day
        if day is None or day in known or sentence[index].start in statements.taken or (issued and day <= issued):
            continue
        if any(earlier.kind in _ABOUT_ADJUSTMENT for earlier in sentence[max(0, index - 12) : index]):
            evidence_log.flag("unexplained_figure", "The day in {} is none of the event's.", _around(sentence, index))


def _figures_of(draft: Draft) -> list[Decimal]:
    event = draft.event
    steps = event.worked_example.steps if event.worked_example else []
    return [
        *(dividend.amount for dividend in event.dividends),
        *(step.result for step in steps if step.result is not None),
        *([event.price.amount] if event.price else []),
    ]


def _around(terms: list[Term], index: int) -> Span:
    return Span(terms[max(0, index - 4)].start, terms[min(len(terms) - 1, index + 2)].end)


def _flag_currencies(statements: Statements, drafts: list[Draft], evidence_log: EvidenceLog) -> None:
    flat = statements.text.flat
    foreign = any(is_foreign(dividend) for draft in drafts for dividend in draft.event.dividends)
    for instruction, sentence in statements.instructions:
        if instruction == "foreign_currency" and not foreign and any(draft.event.dividends for draft in drafts):
            evidence_log.flag("currency_mismatch", "The dividends were read as rand, but the notice says {}.", sentence)
    amounts = [amount for draft in drafts for amount in (*draft.event.dividends, draft.event.price) if amount]
    for sentence in statements.sentences if any(amount.currency not in (RAND, None) for amount in amounts) else ():
        if Search("AMOUNT_IN_RAND").first(flat, sentence):
            evidence_log.flag("currency_mismatch", "A foreign amount is declared, but the notice says {}.", sentence)
    for label, figure in statements.labelled:
        if label.kind == "NET" and foreign and not any(_has_rate(draft) for draft in drafts):
            message = "A foreign dividend is also given net, {}, and the example cannot show which one is deducted."
            evidence_log.flag("unexplained_figure", message, figure.span)
        elif flat[figure.start] == "$" and not statements.terms.places_of("PAIR"):
            evidence_log.flag("assumed_currency", "{} is taken as US dollars.", figure.span, "warning")


def _has_rate(draft: Draft) -> bool:
    return bool(draft.event.worked_example and draft.event.worked_example.exchange_rate)
