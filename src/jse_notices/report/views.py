"""Prepares what the templates show of a record. The review page and the desk share it."""

from dataclasses import dataclass
from datetime import date

import regex
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from jse_notices.model.derived import key_date
from jse_notices.model.findings import Finding
from jse_notices.model.record import Reviewable, barring_finding, main_finding
from jse_notices.report.marks import segments
from jse_notices.write.cause_text import correction_command, split_findings
from jse_notices.write.fields import field_sections
from jse_notices.write.inert import one_line
from jse_notices.write.words import day_words, describe_event, value_words


@dataclass(frozen=True)
class RecordRow:
    """A record's line in a list."""

    link: str
    needs_person: bool
    status: str
    state: str
    number: str
    day: date | None
    shares: str
    terms: str
    finding: Finding | None
    path: str


def template_environment(*packages: str) -> Environment:
    """Return a Jinja environment that finds the templates of these packages, and then the review page's."""
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, "jse_notices.report")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters |= {
        "line": one_line,
        "day": day_words,
        "summary": describe_event,
        "words": value_words,
        "file_name": lambda path: one_line(regex.split(r"[/\\]", path)[-1]),
        "split_at": _split_at,
    }
    environment.globals |= {
        "segments": segments,
        "correction_command": correction_command,
        "field_sections": field_sections,
        "split_findings": split_findings,
    }
    return environment


def _split_at(text: str, words: list[str]) -> list[str]:
    """Split the text so that every second piece is one of the words."""
    return regex.split(r"(?<!\w)(\L<words>)(?!\w)", text, words=words) if words else [text]


def _state(item: Reviewable, archived_state: str | None) -> str:
    """A sound record whose event is out of force takes the event's state, since "verified" would mislead."""
    barred = barring_finding(item.record)
    if item.needs_person or (barred and barred.code == "held"):
        return "held"
    if barred and barred.field:
        return "called off"
    return archived_state or item.record.status.replace("_", " ")


def record_row(item: Reviewable, link: str, archived_state: str | None) -> RecordRow:
    """Return the record's line. `archived_state` is its `Case.state`, where it comes from an archive."""
    record = item.record
    return RecordRow(
        link=link,
        needs_person=item.needs_person,
        status=record.status,
        state=_state(item, archived_state),
        number=record.notice.number or "",
        day=min(filter(None, map(key_date, record.events)), default=None),
        shares=" ".join(dict.fromkeys(event.underlying.code or "?" for event in record.events)),
        terms="; ".join(map(describe_event, record.events)) or record.notice.subject or "",
        finding=main_finding(record),
        path=record.source.path,
    )
