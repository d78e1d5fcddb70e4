"""Lists the values that a notice prints, each with all the fields that were read from that one place."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

import regex

from jse_notices.check.mentions import PLACES
from jse_notices.model.base import plain
from jse_notices.model.cause import Sighting
from jse_notices.model.event import DATE_TERMS, DIVIDEND_NAMES, FIGURE_TERMS, Event, Step, WorkedExample
from jse_notices.model.paths import evidence_path
from jse_notices.model.record import Evidence, Record

Kind = Literal["figure", "date", "word", "expression"]

_WORD_TERMS = ("underlying.code", "underlying.name", "new_underlying.code")
_TEXT, _FORMULA = "the text", "a formula"


class Slot(NamedTuple):
    """Where a value sits in a field, which may hold more: the rest of an expression, or of a contract's code."""

    path: str
    before: str = ""
    after: str = ""


@dataclass
class Printed:
    kind: Kind
    term: str
    """Empty for an operand, which has no name of its own."""
    value: str
    sighting: Sighting
    slots: list[Slot] = field(default_factory=list)

    def says(self, value: str) -> bool:
        return Decimal(value) == Decimal(self.value) if self.kind == "figure" else value == self.value

    def changes_to(self, value: str) -> dict[str, str]:
        return {slot.path: slot.before + value + slot.after for slot in self.slots}


class _Field(NamedTuple):
    kind: Kind
    term: str
    value: object
    place: str
    slot: Slot


def printed_values(record: Record) -> list[Printed]:
    """In the notice's order."""
    fields = list(_header_fields(record))
    for index, event in enumerate(record.events):
        fields += [f._replace(slot=f.slot._replace(path=f"events[{index}].{f.slot.path}")) for f in _fields(event)]
    values: list[Printed] = []
    at_end: dict[tuple[Kind, str, int], Printed] = {}
    for kind, term, value, place, slot in fields:
        if value is None or not (path := evidence_path(record, slot.path)):
            continue
        text, evidence = plain(value) if isinstance(value, Decimal) else str(value), record.evidence[path]
        figure = _find_figure(evidence, text, slot) if kind == "figure" else None
        if kind == "figure" and figure is None and text == "1":
            continue  # "Divided by 4" is kept as 1 / 4, but prints no 1.
        key = (kind, str(Decimal(text).normalize()) if kind == "figure" else text, (figure or evidence).end)
        if key not in at_end:
            words = figure if figure and (".worked_example" in path or slot.before or slot.after) else evidence
            values.append(at_end.setdefault(key, Printed(kind, term, text, Sighting(place=place, **dict(words)))))
        same = at_end[key]
        same.slots.append(slot)
        same.term = same.term or term
        if same.sighting.place == _TEXT or (place == _FORMULA and ".mentions" in same.slots[0].path):
            same.sighting.place = place
    return sorted(values, key=lambda printed: printed.sighting.start)


def _find_figure(evidence: Evidence, figure: str, slot: Slot) -> Evidence | None:
    """Its digits within the quote, however they are grouped, and whether in rand or in cents."""
    digits = regex.sub(r"\D", "", figure).strip("0")
    spelling = rf"(?<![\d.,])(?:0[.,]?)*{'[ ,.]?'.join(digits)}(?:[.,]?0|[ ]000)*(?![.,]?\d)"
    matches = list(regex.finditer(spelling, evidence.quote)) if digits else []
    matches = [match for match in matches if match[0].replace(",", ".") == figure] or matches
    if not matches:
        return None
    earlier = slot.before.split().count(figure)
    match = matches[-1 if slot.path.endswith(".result") else min(earlier, len(matches) - 1)]
    start = evidence.start + match.start()
    return Evidence(quote=match[0], start=start, end=start + len(match[0]), page=evidence.page)


def _header_fields(record: Record) -> Iterator[_Field]:
    serial, slash, year = (record.notice.number or "").rpartition("/")
    yield _Field("word", "year", year if slash else None, "the notice's number", Slot("notice.number", serial + slash))
    if day := record.notice.date:
        yield _Field("word", "year", day.year, "the notice's date", Slot("notice.date", after=f"{day:-%m-%d}"))


def _fields(event: Event) -> Iterator[_Field]:
    """A term comes before its mentions, and those before the example, so that each place gets its best name."""
    for index, dividend in enumerate(event.dividends):
        slot = Slot(f"dividends[{index}].amount")
        yield _Field("figure", DIVIDEND_NAMES[dividend.type], dividend.amount, _TEXT, slot)
    yield _Field("figure", "price", event.price and event.price.amount, _TEXT, Slot("price.amount"))
    for side in ("receive", "per"):
        yield _Field("figure", "ratio", getattr(event.ratio, side, None), _TEXT, Slot(f"ratio.{side}"))
    for name in DATE_TERMS:
        yield _Field("date", name, getattr(event, name), _TEXT, Slot(name))
    for name in _WORD_TERMS:
        share, _, part = name.partition(".")
        yield _Field("word", name, getattr(getattr(event, share), part, None), _TEXT, Slot(name))
    yield from _mention_fields(event)
    for index, contract in enumerate(event.contracts):
        before, code, after = contract.code.partition(f" {contract.underlying}")
        slot = Slot(f"contracts[{index}]", before + " ", after)
        yield _Field("word", "underlying.code", code.strip() or None, "the contract list", slot)
    for index, legacy in enumerate(event.legacy_codes):
        yield _Field("word", "underlying.code", legacy[:-1], _TEXT, Slot(f"legacy_codes[{index}]", after=legacy[-1:]))
    if event.worked_example:
        yield from _example_fields(event.worked_example)


def _mention_fields(event: Event) -> Iterator[_Field]:
    for index, mention in enumerate(event.mentions):
        path, term, place = f"mentions[{index}]", mention.term, PLACES[mention.place].removeprefix("in ")
        if term in FIGURE_TERMS:
            yield from _operands(f"{path}.value", mention.value, term, place)
        elif term in (*DATE_TERMS, "date", *_WORD_TERMS):
            yield _Field("word" if term in _WORD_TERMS else "date", term, mention.value, place, Slot(f"{path}.value"))
        yield _Field("word", f"weekday of the {term}", mention.weekday, place, Slot(f"{path}.weekday"))


def _example_fields(example: WorkedExample) -> Iterator[_Field]:
    lines: list[tuple[str, list[Step], str]] = [
        ("steps", example.steps, "the calculation"),
        ("formulas", example.formulas, _FORMULA),
    ]
    for name, steps, place in lines:
        for index, step in enumerate(steps):
            path = f"worked_example.{name}[{index}]"
            yield _Field("figure", step.quantity or "result", step.result, place, Slot(f"{path}.result"))
            yield from _operands(f"{path}.expression", step.expression or "", "", place)
            yield _Field("expression", step.quantity or "result", step.expression, place, Slot(f"{path}.expression"))
    for name, value in example:
        if isinstance(value, Decimal):
            yield _Field("figure", name, value, "the calculation", Slot(f"worked_example.{name}"))


def _operands(path: str, expression: str, term: str, place: str) -> Iterator[_Field]:
    for token in regex.finditer(r"\S+", expression):
        if regex.fullmatch(r"[0-9]+(?:\.[0-9]+)?", token[0]):
            yield _Field(
                "figure", term, token[0], place, Slot(path, expression[: token.start()], expression[token.end() :])
            )
