"""Lists what was read from a notice under plain labels, for `explain`, the report and the desk."""

from typing import Any, NamedTuple

from jse_notices.model.base import plain
from jse_notices.model.event import Event, Mention, Place
from jse_notices.model.paths import path_parts, value_at
from jse_notices.model.record import Evidence, Notice, Record
from jse_notices.model.terms import spoken
from jse_notices.model.worked_example import Step
from jse_notices.write.words import capitalised, day_words, event_terms, value_words

_PLACES: dict[Place, str] = {
    "subject": "the subject",
    "declaration": "the declaration",
    "scope_sentence": "the sentence on scope",
    "body": "the text",
    "example": "the worked example",
}


class FieldRow(NamedTuple):
    """One line of a section: a label and its value in words."""

    label: str
    text: str
    field: str
    """The field's path in the record, by which its evidence is found."""


class Section(NamedTuple):
    """A titled group of fields, which the reader can fold away."""

    title: str
    rows: list[FieldRow]
    is_open: bool = False


def field_sections(record: Record) -> list[Section]:
    """Return each event's terms and details, and then the notice's header. Only the terms start unfolded."""
    sections = []
    for index, event in enumerate(record.events):
        suffix = f": {event.underlying.code or 'event'} {event.kind.name}" * (len(record.events) > 1)
        for title, rows, is_open in _event_sections(event):
            in_record = [row._replace(field=f"events[{index}].{row.field}") for row in rows]
            sections.append(Section(title + suffix, in_record, is_open))
    sections.append(Section("Header", _header(record.notice), is_open=not record.events))
    return [section for section in sections if section.rows]


def _event_sections(event: Event) -> list[Section]:
    terms = [FieldRow(label, *term) for label, term in event_terms(event).items()]
    contracts = [FieldRow(c.code, c.listed_as or "", f"contracts[{i}]") for i, c in enumerate(event.contracts)]
    contracts += [FieldRow(code, "", f"legacy_codes[{i}]") for i, code in enumerate(event.legacy_codes)]
    example = event.worked_example
    steps = [
        _step(step, f"worked_example.{name}[{index}]")
        for name, lines in ({"formulas": example.formulas, "steps": example.steps} if example else {}).items()
        for index, step in enumerate(lines)
    ]
    mentions = [_mention(mention, f"mentions[{index}]") for index, mention in enumerate(event.mentions)]
    return [
        Section("Terms", terms, is_open=True),
        Section("Contracts", contracts),
        Section("Worked example", steps),
        Section("Each place that states a term", mentions),
    ]


def _step(step: Step, field: str) -> FieldRow:
    result = None if step.result is None else plain(step.result)
    text = " = ".join(filter(None, (step.expression, result))).replace("_", " ")
    return FieldRow(step.label or value_words(step.quantity) or "Step", text, field)


def _mention(mention: Mention, field: str) -> FieldRow:
    label = f"{capitalised(spoken(mention.term))}, in {_PLACES.get(mention.place, 'the text')}"
    return FieldRow(label, " ".join(filter(None, (mention.currency, mention.value.replace("_", " ")))), field)


def _header(notice: Notice) -> list[FieldRow]:
    signatory = notice.signatory
    rows = [
        FieldRow("Number", notice.number or "", "notice.number"),
        FieldRow("Date", day_words(notice.date), "notice.date"),
        FieldRow("Subject", notice.subject or "", "notice.subject"),
        FieldRow("Markets", ", ".join(map(value_words, notice.markets or ())), "notice.markets"),
        FieldRow("Signed by", (signatory.name or "") if signatory else "", "notice.signatory.name"),
        FieldRow("Replaces", notice.replaces or "", "notice.replaces"),
        FieldRow("Withdraws", notice.withdraws or "", "notice.withdraws"),
        FieldRow("Also ends", ", ".join(notice.also_ends), "notice.also_ends"),
        FieldRow("Cites", ", ".join(notice.cites), "notice.cites"),
    ]
    return [row for row in rows if row.text]


class Field(NamedTuple):
    path: str
    label: str
    """The path, shortened for reading."""
    value: str
    evidence: Evidence


def list_fields(record: Record) -> list[Field]:
    """List the fields that have evidence, in the record's own order."""
    data = record.model_dump(mode="json", include={"notice", "events"})
    placed = []
    for path, evidence in record.evidence.items():
        try:
            placed.append(
                (_position(data, path), Field(path, _label(record, path), _as_text(value_at(data, path)), evidence))
            )
        except (LookupError, TypeError, ValueError):
            continue  # This is a flagged passage, or a field that a correction has removed.
    return [field for _, field in sorted(placed, key=lambda pair: pair[0])]


def _label(record: Record, path: str) -> str:
    return (path.removeprefix("events[0].") if len(record.events) == 1 else path).replace("worked_example", "example")


def _position(data: Any, path: str) -> list[int]:
    position = []
    for part in path_parts(path):
        position.append(part if isinstance(part, int) else list(data).index(part))
        data = data[part]
    return position


def _as_text(value: Any) -> str:
    match value:
        case {"term": term, "value": stated}:
            return f"{term} {stated}"
        case {"code": code, "listed_as": listed}:
            return f"{code} ({listed})" if listed else str(code)
        case {"label": label, "quantity": quantity, "expression": expression, "result": result}:
            return " = ".join(filter(None, (label or quantity, expression, result)))
        case {"receive": receive, "per": per}:
            return f"{receive} per {per}"
        case dict():
            return " ".join(str(part) for part in value.values() if part is not None)
        case list():
            return ", ".join(map(_as_text, value))
    return "none" if value is None else str(value)
