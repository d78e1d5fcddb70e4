"""What the templates show of a record. The static page and the desk share it."""

from dataclasses import dataclass
from datetime import date

import regex
from jinja2 import ChoiceLoader, Environment, PackageLoader, StrictUndefined

from jse_notices.model.derived import key_date
from jse_notices.model.record import Record, Reviewable, barring_finding, main_finding
from jse_notices.report.highlights import segments
from jse_notices.report.marks import Marks
from jse_notices.write.cause_text import correction_command, split_findings
from jse_notices.write.field_list import Field, list_fields
from jse_notices.write.inert import one_line
from jse_notices.write.summaries import describe_event

_GROUPS = {"contracts[": "Contracts", "steps[": "Calculation", "formulas[": "Calculation", "mentions[": "Mentions"}


@dataclass(frozen=True)
class Row:
    """A record's line in the list."""

    link: str
    needs_person: bool
    status: str
    number: str
    day: date | None
    shares: str
    what: str
    why: str
    path: str


def templates(*packages: str) -> Environment:
    environment = Environment(
        loader=ChoiceLoader([PackageLoader(package) for package in (*packages, "jse_notices.report")]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters |= {
        "words": lambda name: name.replace("_", " "),
        "line": one_line,
        "around_departures": lambda message: regex.split("⟦(.*?)⟧", message),
    }
    environment.globals |= {"segments": segments, "correction_command": correction_command}
    return environment


def status_of(record: Record) -> str:
    if barred := barring_finding(record):
        return barred.code
    return record.review.decision if record.review and record.review.decision != "corrected" else record.status


def row_of(item: Reviewable, link: str) -> Row:
    record, finding = item.record, main_finding(item.record)
    return Row(
        link=link,
        needs_person=item.needs_person,
        status=status_of(record),
        number=record.notice.number or "",
        day=min(filter(None, map(key_date, record.events)), default=None),
        shares=" ".join(dict.fromkeys(event.underlying.code or "?" for event in record.events)),
        what="; ".join(map(describe_event, record.events)) or record.notice.subject or "",
        why=finding.message if finding else "",
        path=record.source.path,
    )


def notice_view(item: Reviewable, marks: Marks) -> dict[str, object]:
    """What notice.html needs, apart from its `row` and `layout`."""
    record = item.record
    groups: dict[str, list[Field]] = {}
    for field in list_fields(record):
        groups.setdefault(next((name for key, name in _GROUPS.items() if key in field.path), ""), []).append(field)
    following, findings = split_findings(record)
    return {
        "record": record,
        "record_id": item.id,
        "text": item.text,
        "marks": marks,
        "following": following,
        "findings": findings,
        "groups": groups,
    }
