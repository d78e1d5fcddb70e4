"""Fills in an event's dividends, price and ratio."""

from itertools import combinations

import regex

from jse_notices.extract.event.draft import Draft
from jse_notices.extract.found import Found
from jse_notices.extract.prose.labels import Labelled
from jse_notices.extract.prose.ratios import StatedRatio
from jse_notices.extract.statements import Statements
from jse_notices.extract.terms import Term
from jse_notices.model.base import plain
from jse_notices.model.derived import is_foreign
from jse_notices.model.event import DIVIDEND_NAMES, RAND, Dividend, DividendType, Place, Price, Ratio
from jse_notices.model.text import Span
from jse_notices.wording.search import Search

_TYPES: dict[str, DividendType] = {"SPECIAL": "special", "CASH": "cash", "CAPITAL": "capital_reduction"}

# An interim and a final dividend are two payments, and so are dividends number 12 and number 13.
_WHICH_PAYMENT = (
    regex.compile(r"\b(interim|final|quarterly|annual)\b", regex.I),
    regex.compile(r"\b(?:number|no)\.? (\d+)\b", regex.I),
)


def fill_dividends(draft: Draft) -> None:
    """Add one dividend of each declared type, and a mention for every place that states an amount."""
    event, statements = draft.event, draft.statements
    declared = [pair for pair in draft.labelled(*_TYPES) if _is_for_this_share(draft, pair)]
    declared += _untyped_dividends(draft, declared)
    declared.sort(key=lambda pair: (statements.in_subject(pair.value.span), pair.value.start))
    _flag_second_dividends(draft, declared)
    for label, figure in declared:
        kind = _TYPES[label.kind]
        if all(dividend.type != kind for dividend in event.dividends):
            path = f"dividends[{len(event.dividends)}]"
            draft.cite(path, Found(kind, extent(Labelled(label, figure))))
            draft.cite(f"{path}.amount", Found(kind, figure.span))
            event.dividends.append(Dividend(type=kind, amount=figure.amount.value, currency=figure.amount.currency))
            _mention_equivalent(draft, kind, figure)
        _mention(draft, kind, figure, "declaration")
    notes = (note for line in statements.calculations for note in line.notes if note.label.kind in _TYPES)
    for label, figure in draft.own_text.select(notes, lambda note: note.figure.span):
        _mention(draft, _TYPES[label.kind], figure, "example")
    _mention_tax(draft)
    _mention_fixed_rate(draft)
    for term in draft.own_text.select(statements.terms.of_kind("PAIR"), lambda term: term.span):
        draft.mention("currency", Found(term.amount.currency or RAND, term.span))
    for _, total in draft.labelled("TOTAL"):
        draft.mention("total", Found(plain(total.amount.value), total.span), currency=total.amount.currency)


def _mention_tax(draft: Draft) -> None:
    """Note the rate of tax and the net amounts, since an example may deduct a dividend net of tax."""
    statements, currencies = draft.statements, {dividend.currency for dividend in draft.event.dividends}
    for sentence, index in statements.terms.in_sentences("PERCENT"):
        rate = sentence[index]
        near = Span(sentence[max(0, index - 8)].start, sentence[min(len(sentence) - 1, index + 5)].end)
        if Search("NAMES_TAX_RATE").first(statements.text.flat, near) and draft.own_text.owns(rate.span):
            draft.mention("tax_rate", Found(plain(rate.amount.value), rate.span))
    for _, net in draft.labelled("NET"):
        if net.amount.currency in currencies:
            draft.mention("net_dividend", Found(plain(net.amount.value), net.span), currency=net.amount.currency)


def _mention_fixed_rate(draft: Draft) -> None:
    """Note a rate or a rand amount that is declared, and does not wait for the LDT as the real notices' rates do."""
    statements, flat = draft.statements, draft.statements.text.flat
    if not any(map(is_foreign, draft.event.dividends)) or Search("AWAITS_RATE").in_any(flat, statements.sentences):
        return
    declaring = [sentence for sentence in statements.sentences if Search("FIXES_RATE").first(flat, sentence)]
    rates = [Found(pair.value.amount.value, pair.value.span) for pair in draft.labelled("RATE", "PAIR")]
    rates += [
        Found(line.steps[0].result, line.result)
        for line in statements.calculations
        if line.quantity == "exchange_rate" and line.steps[0].result and line.result
    ]
    for rate, span in rates:
        if any(map(span.overlaps, declaring)):
            draft.mention("fixed_rate", Found(plain(rate), span))
    in_rand = {dividend.amount for dividend in draft.event.dividends if dividend.currency == RAND}
    for amount in statements.terms.of_kind("MONEY"):
        is_rate = any(span.overlaps(amount.span) for _, span in rates)
        is_in_example = any(line.span.overlaps(amount.span) for line in statements.calculations)
        if (
            amount.amount.currency == RAND
            and amount.amount.value not in in_rand
            and any(map(amount.span.overlaps, declaring))
            and not (is_rate or is_in_example)
        ):
            draft.mention("fixed_amount", Found(plain(amount.amount.value), amount.span), currency=RAND)


def mention_cash_dividend(draft: Draft) -> None:
    """Note an ordinary dividend that goes ex with a rights offer, since its example may take that off the close."""
    for _, figure in draft.labelled("CASH"):
        if figure.amount.currency == RAND:
            draft.mention("same_day_dividend", Found(plain(figure.amount.value), figure.span), currency=RAND)


def _is_for_this_share(draft: Draft, pair: Labelled) -> bool:
    """Return whether an amount is this share's. One share's cash dividend must not pass to another that has none."""
    return len(draft.siblings) == 1 or draft.own_text.owns(pair.value.span)


def _untyped_dividends(draft: Draft, typed: list[Labelled]) -> list[Labelled]:
    """Give each plain "dividend" a type: that of a dividend of the same amount, or else the one not yet declared."""
    pairs: list[Labelled] = []
    for label, figure in draft.labelled("DIVIDEND"):
        same = next((pair.label.kind for pair in typed if pair.value.amount == figure.amount), None)
        has_special = any(pair.label.kind != "CASH" for pair in typed + pairs)
        adjusting = {"capital_reduction": "CAPITAL", "special_dividend": "SPECIAL"}.get(draft.event.type, "CASH")
        kind = same or ("CASH" if has_special else adjusting)
        if kind != "CASH" and not same:
            message = f"{{}} is taken for the {DIVIDEND_NAMES[_TYPES[kind]].replace('_', ' ')}, but is not called one."
            draft.evidence_log.flag("type_mismatch", message, extent(Labelled(label, figure)))
        pairs.append(Labelled(label._replace(kind=kind), figure))
    return pairs


def _mention(draft: Draft, kind: DividendType, figure: Term, place: Place) -> None:
    draft.mention(DIVIDEND_NAMES[kind], Found(plain(figure.amount.value), figure.span), place, figure.amount.currency)


def _mention_equivalent(draft: Draft, kind: DividendType, figure: Term) -> None:
    """Note an amount that is given again straight away, as in "60 cents (R0.60)" or "10 US cents (R1.85)"."""
    terms = draft.statements.terms
    index = terms.index(figure)
    for term in terms[index + 1 : index + 8]:
        if term.kind == "MONEY" and term.start not in draft.statements.taken:
            _mention(draft, kind, term, "declaration")
        if term.kind not in ("(", "PER_SHARE", "or", "being", "equivalent", "equal", "to", "of", "the", ",", "i", "e"):
            return


def fill_price(draft: Draft) -> None:
    """Set the price. An offer has only one, so every amount that is not explained otherwise must equal it."""
    statements = draft.statements
    loose = [t for t in statements.terms.of_kind("MONEY") if t.start not in statements.taken and t.amount.value]
    figures = [pair.value for pair in draft.labelled("PRICE")] + draft.own_text.select(loose, lambda term: term.span)
    for figure in figures:
        draft.mention("price", Found(plain(figure.amount.value), figure.span), currency=figure.amount.currency)
    if figures:
        price = Price(amount=figures[0].amount.value, currency=figures[0].amount.currency)
        draft.event.price = draft.cite("price", Found(price, figures[0].span))


def fill_ratio(draft: Draft) -> None:
    """Set the ratio from its most explicit statement, and add a mention for every statement of it."""
    statements = draft.statements
    in_body = [ratio for ratio in statements.ratios if not statements.in_subject(ratio.span)]
    if draft.event.type in ("rights_offer", "unbundling"):
        in_body = [ratio for ratio in in_body if not _is_other_one_for_one(statements, ratio)]
    stated = [ratio for ratio in in_body if draft.own_text.owns(ratio.span)]
    if len(draft.siblings) > 1:
        stated = draft.own_text.select(in_body, lambda ratio: ratio.span)
    if not draft.own_text.topics:
        stated += [ratio for ratio in statements.ratios if statements.in_subject(ratio.span)]
    ratios = [Found(_oriented(draft, ratio), ratio.span) for ratio in sorted(stated, key=lambda ratio: ratio.terse)]
    for ratio, span in ratios:
        draft.mention("ratio", Found(f"{plain(ratio.receive)} / {plain(ratio.per)}", span))
    draft.event.ratio = draft.cite("ratio", ratios[0] if ratios else None)


def _is_other_one_for_one(statements: Statements, ratio: StatedRatio) -> bool:
    """Return whether a ratio says that a right buys one share, or that a position moves to one new contract."""
    sentence = next(span for span in statements.sentences if span.overlaps(ratio.span))
    others = Search("OTHER_ONE_FOR_ONE").matches(statements.text.flat, sentence)
    return ratio.receive == ratio.per and any(other.span.overlaps(ratio.span) for other in others)


def _oriented(draft: Draft, ratio: StatedRatio) -> Ratio:
    """Put a ratio the right way round. A bare 10:1 gives more shares in a split, and fewer in a consolidation."""
    receive, per = ratio.receive, ratio.per
    if ratio.terse and draft.event.type in ("share_split", "share_consolidation"):
        receive, per = sorted((receive, per), reverse=draft.event.type == "share_split")
    return Ratio(receive=receive, per=per)


def _flag_second_dividends(draft: Draft, declared: list[Labelled]) -> None:
    """Hold two payments of the same type and amount. Where the amounts differ, the checks report it."""
    in_body = [pair for pair in declared if not draft.statements.in_subject(pair.value.span)]
    seconds = [
        later
        for earlier, later in combinations(in_body, 2)
        if (earlier.label.kind, earlier.value.amount.value) == (later.label.kind, later.value.amount.value)
        and _is_another_payment(draft, extent(earlier), extent(later))
    ]
    for second in seconds[:1]:
        message = "{} reads as a second dividend of the same amount, and the record has only one. Check what is paid."
        draft.evidence_log.flag("unexplained_figure", message, extent(second))


def extent(pair: Labelled) -> Span:
    """Return the span that covers a label and its value, whichever comes first."""
    return Span(min(pair.label.start, pair.value.start), max(pair.label.end, pair.value.end))


def _is_another_payment(draft: Draft, earlier: Span, later: Span) -> bool:
    text = draft.statements.text
    for wording in _WHICH_PAYMENT:
        first, second = (wording.search(text.flat, *span) for span in (earlier, later))
        if first and second and first[1].lower() != second[1].lower():
            return True
    sentence = next(span for span in draft.statements.sentences if span.overlaps(later))
    lead_in = text.flat[max(sentence.start, earlier.end) : later.start]
    if Search("REFERS_BACK").fits(lead_in):
        return False
    return sentence.start < earlier.end or Search("ADDS_PAYMENT").fits(lead_in)
