"""Renders the review page: one HTML file that needs nothing else."""

import base64
import hashlib
import tempfile
from collections.abc import Iterable, Iterator
from datetime import date
from functools import partial
from importlib.resources import files
from pathlib import Path

from jinja2 import Environment
from markupsafe import Markup

from jse_notices.archive.archive import Archive
from jse_notices.model.record import UNATTENDED, Reviewable, barring_finding
from jse_notices.report.marks import Marks
from jse_notices.report.views import RecordRow, record_row, template_environment
from jse_notices.write.files import write_whole

_CHUNK = 1 << 16


def write_report(items: Iterable[Reviewable], target: Path, archive: Archive | None = None) -> list[bool]:
    """Write the page, and return for each record whether it needs a person. Give the `archive` that they came from."""
    environment = template_environment()
    rows = []
    # The list comes first on the page but is sorted last, so the notices wait on disk.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as notices:
        for index, item in enumerate(items):
            rows.append(record_row(item, f"#{index}", _archived_state(item, archive)))
            view = {"record": item.record, "record_id": item.id, "text": item.text, "marks": Marks(item.record)}
            notices.write(environment.get_template("notice.html").render(view, row=rows[-1]))
        notices.seek(0)
        rows.sort(key=lambda row: (not row.needs_person, -(row.day or date.min).toordinal()))
        write_whole(target, _page(environment, rows, iter(partial(notices.read, _CHUNK), "")))
    return [row.needs_person for row in rows]


def _archived_state(item: Reviewable, archive: Archive | None) -> str | None:
    """Most records are sound and untouched. Their status is their state, which saves looking each one up."""
    record = item.record
    is_untouched = record.status in UNATTENDED and not record.review and not barring_finding(record)
    return None if archive is None or item.id is None or is_untouched else archive.case(item.id).state


def _page(environment: Environment, rows: list[RecordRow], notices: Iterator[str]) -> Iterator[str]:
    script = "".join(map(_asset, ("list.js", "notice.js", "page.js")))
    return environment.get_template("page.html").generate(
        rows=rows,
        notices=map(Markup, notices),
        script=Markup(script),
        style=Markup(_asset("page.css")),
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _asset(name: str) -> str:
    return (files("jse_notices.report") / "templates" / name).read_text(encoding="utf-8")
