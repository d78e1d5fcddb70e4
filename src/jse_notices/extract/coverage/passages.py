"""Divides a notice into the passages that must each be covered by forms, and says which facts hold in each."""

import re
from typing import NamedTuple

from jse_notices.extract.contract_table import ContractTable
from jse_notices.extract.notice.header import Header
from jse_notices.extract.sentences import around
from jse_notices.model.event import Event
from jse_notices.model.kinds import DIVIDEND_EVENTS, KINDS
from jse_notices.model.text import Span

_FACT_GROUPS = {
    "special": ("special_dividend",),
    "scales": ("price_ratio", "share_ratio"),
    "counts_shares": tuple(name for name, kind in KINDS.items() if "share_ratio" in kind.methods),
    "offer": tuple(name for name, kind in KINDS.items() if "price" in kind.may_have),
    "new_code": ("name_change", "takeover"),
}
_ROW = frozenset({"row"})


class Passage(NamedTuple):
    """A stretch that forms must cover from end to end, and the facts that those forms may rely on."""

    span: Span
    facts: frozenset[str]


def facts_of(events: list[Event]) -> frozenset[str]:
    """Gives what the record says as facts, so that a form which would say otherwise does not fit."""
    facts = {"event"}
    for event in events:
        # With no named method the notice is held already, and its rule need not be called unknown as well.
        methods = ["price_ratio"] if event.type in DIVIDEND_EVENTS else ["share_ratio", "code_change", "close_out"]
        is_named = event.adjustment.method not in (None, "formula")
        facts |= {event.type, *([str(event.adjustment.method)] if is_named else methods)}
        facts |= {"conditional" if event.conditional else "unconditional", *(d.type for d in event.dividends)}
        facts |= set() if is_named else {"no_method"}
        facts |= {"adjusts_regardless"} if event.adjusts_regardless else set()
        facts |= {event.adjustment.applies_to} if event.adjustment.applies_to else set()
        facts |= {"adjusts_strikes"} if event.adjustment.adjusts_strikes else set()
        for rule in event.adjustment.rules if event.adjustment.method == "formula" else ():
            scaled = {"positions": rule.quantity, "contract_size": rule.size, "adjusts_strikes": rule.strike}
            facts |= {fact for fact, multiplier in scaled.items() if multiplier != "1"}
    return frozenset(facts | {name for name, members in _FACT_GROUPS.items() if facts.intersection(members)})


def with_header(passages: list[Passage], header: Header) -> list[Passage]:
    """Adds the header, but for its subject, to a few passages from the body. They must be in text order."""
    if not passages:
        return []
    first, *rest = passages
    top = Passage(Span(header.whole.start, header.subject.start), frozenset({"header"}))
    # No pattern marks where the signatory's title ends, so the body's first sentence may start with the end of it.
    if first.span.start > header.sentences[0].start:
        return [top, *passages]
    return [top, Passage(Span(header.subject.end, first.span.end), first.facts | top.facts), *rest]


def passages_of(flat: str, header: Header, table: ContractTable, facts: frozenset[str]) -> list[Passage]:
    """Gives the passages of a notice: its header, its subject, each sentence of its body, and its rows' own words."""
    holes = sorted(table.extents)
    body = around(flat, header.sentences, holes)
    # No pattern marks where the signatory's title ends, so the first sentence goes with the header.
    top = Span(header.whole.start, body[0].end if body else header.body.start)
    in_body = facts | {"body"}
    passages = [
        Passage(span, (facts if span.end <= header.subject.start else in_body) | {"header"})
        for span in around(flat, [top], sorted([header.subject, *holes]))
    ]
    passages += [Passage(header.subject, facts | {"subject"}), *(Passage(span, in_body) for span in body[1:])]
    # Each spelling is checked once, since most rows repeat the one above.
    rows = {
        words: row.span for row in table.rows for words in (*row.value.unknown_qualifiers, row.value.listed_as) if words
    }
    for words, row in rows.items():
        start, end = row
        places = list(re.finditer(rf"(?<!\w){re.escape(words)}(?!\w)", flat[start:end], re.I))
        passages.append(Passage(Span(start + places[-1].start(), start + places[-1].end()) if places else row, _ROW))
    return passages
