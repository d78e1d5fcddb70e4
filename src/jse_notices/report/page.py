"""Renders the review page: one HTML file that needs nothing else."""

import base64
import hashlib
import tempfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from jse_notices.model.derived import key_date
from jse_notices.model.paths import evidence_path
from jse_notices.model.record import Record, Reviewable, barring_finding, by_importance, main_finding
from jse_notices.model.text import Span
from jse_notices.report.highlights import segments
from jse_notices.write.field_list import list_fields
from jse_notices.write.files import write_whole
from jse_notices.write.inert import one_line
from jse_notices.write.summaries import describe_event

_CHUNK = 1 << 16


@dataclass(frozen=True)
class _Row:
    index: int
    needs_person: bool
    status: str
    number: str
    day: date | None
    shares: str
    what: str
    why: str
    path: str


def write_report(items: Iterable[Reviewable], target: Path) -> list[bool]:
    """Returns, for each record, whether it needs a person."""
    environment = Environment(
        loader=PackageLoader("jse_notices.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: "" if value is None else value,
    )
    environment.filters |= {"words": lambda name: name.replace("_", " "), "line": one_line}
    rows = []
    # The list comes first on the page but is sorted last, so the notices wait on disk.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as notices:
        for index, item in enumerate(items):
            rows.append(_row(index, item))
            notices.write(environment.get_template("notice.html").render(row=rows[-1], **_detail(item)))
        notices.seek(0)
        rows.sort(key=lambda row: (not row.needs_person, -(row.day or date.min).toordinal(), row.index))
        write_whole(target, _page(environment, rows, iter(partial(notices.read, _CHUNK), "")))
    return [row.needs_person for row in rows]


def _page(environment: Environment, rows: list[_Row], notices: Iterator[str]) -> Iterator[str]:
    assets = files("jse_notices.report") / "templates"
    script, style = ((assets / name).read_text(encoding="utf-8") for name in ("page.js", "page.css"))
    return environment.get_template("page.html").generate(
        rows=rows,
        notices=map(Markup, notices),
        script=Markup(script),
        style=Markup(style),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _status(record: Record) -> str:
    if barred := barring_finding(record):
        return barred.code
    return record.review.decision if record.review and record.review.decision != "corrected" else record.status


def _row(index: int, item: Reviewable) -> _Row:
    record, finding = item.record, main_finding(item.record)
    return _Row(
        index=index,
        needs_person=item.needs_person,
        status=_status(record),
        number=record.notice.number or "",
        day=min(filter(None, map(key_date, record.events)), default=None),
        shares=" ".join(dict.fromkeys(event.underlying.code or "?" for event in record.events)),
        what="; ".join(map(describe_event, record.events)) or record.notice.subject or "",
        why=finding.message if finding else "",
        path=record.source.path,
    )


def _detail(item: Reviewable) -> dict[str, object]:
    record = item.record
    marks = {path: index for index, path in enumerate(record.evidence)}

    def mark_of(field: str | None) -> int | None:
        return marks.get(evidence_path(record, field) or "")

    fields = list_fields(record)
    groups = {"contracts[": "Contracts", "steps[": "Calculation", "formulas[": "Calculation", "mentions[": "Mentions"}
    grouped: dict[str, list[object]] = {}
    for field in fields:
        grouped.setdefault(next((name for key, name in groups.items() if key in field.path), ""), []).append(field)
    return {
        "record": record,
        "record_id": item.id,
        "findings": by_importance(record.findings),
        "checks": sorted(record.checks, key=lambda check: ("failed", "not_checked", "passed").index(check.outcome)),
        "groups": grouped,
        "mark_of": mark_of,
        "faulty": {mark_of(finding.field) for finding in record.findings if finding.severity == "error"},
        "segments": segments(item.text, [Span(evidence.start, evidence.end) for evidence in record.evidence.values()]),
    }
