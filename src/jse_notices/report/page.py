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

from jse_notices.model.record import Reviewable
from jse_notices.report.marks import Marks
from jse_notices.report.views import Row, notice_view, row_of, templates
from jse_notices.write.files import write_whole

_CHUNK = 1 << 16


def write_report(items: Iterable[Reviewable], target: Path) -> list[bool]:
    """Returns, for each record, whether it needs a person."""
    environment = templates()
    rows = []
    # The list comes first on the page but is sorted last, so the notices wait on disk.
    with tempfile.TemporaryFile("w+", encoding="utf-8") as notices:
        for index, item in enumerate(items):
            rows.append(row_of(item, f"#{index}"))
            view = notice_view(item, Marks(item.record))
            notices.write(environment.get_template("notice.html").render(view, row=rows[-1], layout="stored.html"))
        notices.seek(0)
        rows.sort(key=lambda row: (not row.needs_person, -(row.day or date.min).toordinal()))
        write_whole(target, _page(environment, rows, iter(partial(notices.read, _CHUNK), "")))
    return [row.needs_person for row in rows]


def _page(environment: Environment, rows: list[Row], notices: Iterator[str]) -> Iterator[str]:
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
