"""Goes through a notice from its title to its last line, and finds each stretch that no known forms cover."""

import re
from bisect import bisect_left
from typing import NamedTuple

from jse_notices.clean.characters import flattened
from jse_notices.clean.mapped_text import MappedText
from jse_notices.extract.contract_table import ContractTable
from jse_notices.extract.coverage.slots import Slot
from jse_notices.extract.notice.header import Header
from jse_notices.extract.sentences import around
from jse_notices.model.event import Event
from jse_notices.model.kinds import DIVIDEND_EVENTS, KINDS
from jse_notices.model.text import Span
from jse_notices.wording.fitting import fit, fit_in_part

_FACT_GROUPS = {
    "special": ("special_dividend",),
    "scales": ("price_ratio", "share_ratio"),
    "counts_shares": tuple(name for name, kind in KINDS.items() if "share_ratio" in kind.methods),
    "offer": tuple(name for name, kind in KINDS.items() if "price" in kind.may_have),
    "new_code": ("name_change", "takeover"),
}
_ROW = frozenset({"row"})

# More would tell a person nothing new.
_MOST_UNKNOWN = 40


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


class Clause(NamedTuple):
    """A sentence, a heading or a line that one form covers, with the labels of that form."""

    span: Span
    labels: tuple[str, ...]


class Coverage(NamedTuple):
    """What the forms made of a notice: the clauses that they cover, and the stretches that they do not."""

    labels: list[tuple[str, int]]
    """Only a follow-up has these. Each label comes with the end of the word that follows it."""
    clauses: list[Clause]
    unknown: list[Span]


def find_coverage(layout: str, passages: list[Passage], slots: list[Slot]) -> Coverage:
    """Fits each passage to the forms, with its slots filled in."""
    coverage = Coverage([], [], [])
    starts = [slot.span.start for slot in slots]
    for (start, end), facts in passages:
        text = _with_slots(layout, Span(start, end), slots[bisect_left(starts, start) : bisect_left(starts, end)])
        matches = fit(_on_one_line(text), facts)
        if matches and "follow_up" in facts:
            labels = ((name[1:], at) for match in matches for name, at in match.facts if name[0] == "%")
            coverage.labels.extend((label, _placed(Span(0, at), text, start).end) for label, at in labels)
        if matches is None and len(coverage.unknown) < _MOST_UNKNOWN:
            matches, unknown = fit_in_part(text.text, facts)
            coverage.unknown.extend(_placed(stretch, text, start) for stretch in unknown)
        coverage.clauses.extend(Clause(_placed(match.span, text, start), match.labels) for match in matches or ())
    coverage.clauses.sort()
    return coverage


def is_covered(layout: str, passage: Passage, slots: list[Slot]) -> bool:
    """Tells whether forms cover one passage, given the slots inside it."""
    return fit(_on_one_line(_with_slots(layout, passage.span, slots)), passage.facts) is not None


def _with_slots(layout: str, passage: Span, slots: list[Slot]) -> MappedText:
    start, end = passage
    text = MappedText(layout[start:end].replace("<", "‹"))  # No text may pass for a slot.
    if slots:
        text.replace((Span(span.start - start, span.end - start), f"<{name}>") for name, span in slots)
    return text


def _on_one_line(text: MappedText) -> str:
    return flattened(text.text)


def _placed(span: Span, passage: MappedText, passage_start: int) -> Span:
    """Turns a span of a passage with its slots filled in into a span of the whole text."""
    inside = passage.source_span(span)
    return Span(passage_start + inside.start, passage_start + inside.end)
