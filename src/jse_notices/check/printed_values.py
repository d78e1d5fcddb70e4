"""Lists the values that a notice prints, each with all the fields that were read from that one place."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Literal, NamedTuple

import regex

from jse_notices.check.mentions import PLACES
from jse_notices.model.base import plain
from jse_notices.model.cause import Sighting
from jse_notices.model.event import DATE_TERMS, DIVIDEND_NAMES, FIGURE_TERMS, Event
from jse_notices.model.paths import evidence_path
from jse_notices.model.record import Evidence, Record
from jse_notices.model.worked_example import Step, WorkedExample

Kind = Literal["figure", "date", "word", "expression"]

_WORD_TERMS = ("underlying.code", "underlying.name", "new_underlying.code")
_TEXT, _FORMULA = "the text", "a formula"


class FieldPart(NamedTuple):
    """The place of a value within a field, with the rest of the expression or contract code before and after it."""

    path: str
    before: str = ""
    after: str = ""


@dataclass
class PrintedValue:
    """One value at one place in the notice, with every field that was read from it."""

    kind: Kind
    term: str
    """This is empty for an operand, which has no name of its own."""
    value: str
    sighting: Sighting
    field_parts: list[FieldPart] = field(default_factory=list)

    def has_value(self, value: str) -> bool:
        return Decimal(value) == Decimal(self.value) if self.kind == "figure" else value == self.value

    def changes_to(self, value: str) -> dict[str, str]:
        """Return the corrections, by path, that put this value in place of the printed one."""
        return {field_part.path: field_part.before + value + field_part.after for field_part in self.field_parts}


class _Field(NamedTuple):
    kind: Kind
    term: str
    value: object
    place: str
    field_part: FieldPart


def printed_values(record: Record) -> list[PrintedValue]:
    """Return the values that the record was read from, in the notice's order."""
    fields = list(_header_fields(record))
    for index, event in enumerate(record.events):
        fields += [
            f._replace(field_part=f.field_part._replace(path=f"events[{index}].{f.field_part.path}"))
            for f in _fields(event)
        ]
    values: list[PrintedValue] = []
    at_end: dict[tuple[Kind, str, int], PrintedValue] = {}
    for kind, term, value, place, field_part in fields:
        if value is None or not (path := evidence_path(record, field_part.path)):
            continue
        text, evidence = plain(value) if isinstance(value, Decimal) else str(value), record.evidence[path]
        figure = _find_figure(evidence, text, field_part) if kind == "figure" else None
        if kind == "figure" and figure is None and text == "1":
            continue  # "Divided by 4" is kept as 1 / 4, but prints no 1.
        key = (kind, str(Decimal(text).normalize()) if kind == "figure" else text, (figure or evidence).end)
        if key not in at_end:
            words = (
                figure if figure and (".worked_example" in path or field_part.before or field_part.after) else evidence
            )
            values.append(at_end.setdefault(key, PrintedValue(kind, term, text, Sighting(place=place, **dict(words)))))
        same = at_end[key]
        same.field_parts.append(field_part)
        same.term = same.term or term
        if same.sighting.place == _TEXT or (place == _FORMULA and ".mentions" in same.field_parts[0].path):
            same.sighting.place = place
    return sorted(values, key=lambda printed: printed.sighting.start)


def _find_figure(evidence: Evidence, figure: str, field_part: FieldPart) -> Evidence | None:
    """Find a figure's digits within the quote, however they are grouped, and whether in rand or in cents."""
    digits = regex.sub(r"\D", "", figure).strip("0")
    spelling = rf"(?<![\d.,])(?:0[.,]?)*{'[ ,.]?'.join(digits)}(?:[.,]?0|[ ]000)*(?![.,]?\d)"
    matches = list(regex.finditer(spelling, evidence.quote)) if digits else []
    matches = [match for match in matches if match[0].replace(",", ".") == figure] or matches
    if not matches:
        return None
    earlier = field_part.before.split().count(figure)
    match = matches[-1 if field_part.path.endswith(".result") else min(earlier, len(matches) - 1)]
    start = evidence.start + match.start()
    return Evidence(quote=match[0], start=start, end=start + len(match[0]), page=evidence.page)


def _header_fields(record: Record) -> Iterator[_Field]:
    serial, slash, year = (record.notice.number or "").rpartition("/")
    yield _Field(
        "word", "year", year if slash else None, "the notice's number", FieldPart("notice.number", serial + slash)
    )
    if day := record.notice.date:
        yield _Field("word", "year", day.year, "the notice's date", FieldPart("notice.date", after=f"{day:-%m-%d}"))


def _fields(event: Event) -> Iterator[_Field]:
    """Yield an event's values. Terms come before mentions and steps, so that each place gets its best name."""
    for index, dividend in enumerate(event.dividends):
        field_part = FieldPart(f"dividends[{index}].amount")
        yield _Field("figure", DIVIDEND_NAMES[dividend.type], dividend.amount, _TEXT, field_part)
    yield _Field("figure", "price", event.price and event.price.amount, _TEXT, FieldPart("price.amount"))
    for side in ("receive", "per"):
        yield _Field("figure", "ratio", getattr(event.ratio, side, None), _TEXT, FieldPart(f"ratio.{side}"))
    for name in DATE_TERMS:
        yield _Field("date", name, getattr(event, name), _TEXT, FieldPart(name))
    for name in _WORD_TERMS:
        share, _, part = name.partition(".")
        yield _Field("word", name, getattr(getattr(event, share), part, None), _TEXT, FieldPart(name))
    yield from _mention_fields(event)
    for index, contract in enumerate(event.contracts):
        before, code, after = contract.code.partition(f" {contract.underlying}")
        field_part = FieldPart(f"contracts[{index}]", before + " ", after)
        yield _Field("word", "underlying.code", code.strip() or None, "the contract list", field_part)
    for index, legacy in enumerate(event.legacy_codes):
        yield _Field(
            "word", "underlying.code", legacy[:-1], _TEXT, FieldPart(f"legacy_codes[{index}]", after=legacy[-1:])
        )
    if event.worked_example:
        yield from _example_fields(event.worked_example)


def _mention_fields(event: Event) -> Iterator[_Field]:
    for index, mention in enumerate(event.mentions):
        path, term, place = f"mentions[{index}]", mention.term, PLACES[mention.place].removeprefix("in ")
        if term in FIGURE_TERMS:
            yield from _operands(f"{path}.value", mention.value, term, place)
        elif term in (*DATE_TERMS, "date", *_WORD_TERMS):
            yield _Field(
                "word" if term in _WORD_TERMS else "date", term, mention.value, place, FieldPart(f"{path}.value")
            )
        yield _Field("word", f"weekday of the {term}", mention.weekday, place, FieldPart(f"{path}.weekday"))


def _example_fields(example: WorkedExample) -> Iterator[_Field]:
    lines: list[tuple[str, list[Step], str]] = [
        ("steps", example.steps, "the calculation"),
        ("formulas", example.formulas, _FORMULA),
    ]
    for name, steps, place in lines:
        for index, step in enumerate(steps):
            path = f"worked_example.{name}[{index}]"
            yield _Field("figure", step.quantity or "result", step.result, place, FieldPart(f"{path}.result"))
            yield from _operands(f"{path}.expression", step.expression or "", "", place)
            yield _Field(
                "expression", step.quantity or "result", step.expression, place, FieldPart(f"{path}.expression")
            )
    for name, value in example:
        if isinstance(value, Decimal):
            yield _Field("figure", name, value, "the calculation", FieldPart(f"worked_example.{name}"))


def _operands(path: str, expression: str, term: str, place: str) -> Iterator[_Field]:
    for token in regex.finditer(r"\S+", expression):
        if regex.fullmatch(r"[0-9]+(?:\.[0-9]+)?", token[0]):
            yield _Field(
                "figure", term, token[0], place, FieldPart(path, expression[: token.start()], expression[token.end() :])
            )
