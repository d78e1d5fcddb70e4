"""Holds what the desk keeps between requests, and renders its templates."""

from datetime import date
from pathlib import Path
from urllib.parse import urlencode

from jse_notices.archive.review.views import Effect
from jse_notices.archive.review_archive import ReviewArchive
from jse_notices.desk.forms import shown_value
from jse_notices.desk.wordings import split_at_slots
from jse_notices.model.options import Options
from jse_notices.model.record import by_importance
from jse_notices.model.terms import field_label
from jse_notices.model.wordings import is_picture
from jse_notices.report.views import template_environment
from jse_notices.write.words import capitalised


class Desk:
    """One running desk. One token is one person, so their name is kept here and no cookie is needed."""

    def __init__(self, db: Path, options: Options, home: str, by: str) -> None:
        self.home, self.by, self.password = home, by, options.password
        self.saved: tuple[str, Effect] | None = None
        """The title and the effect of the decision that the next page confirms."""
        self._db, self._options = db, options
        self._templates = template_environment("jse_notices.desk")
        self._templates.globals |= {"url": self.url, "archive_name": db.name}
        self._templates.tests["picture"] = is_picture
        self._templates.filters |= {
            "field_label": field_label,
            "capital": capitalised,
            "shown_value": shown_value,
            "split_at_slots": split_at_slots,
            "errors": lambda record: [f for f in by_importance(record.findings) if f.severity == "error"],
        }

    def open(self) -> ReviewArchive:
        """Open the archive anew, so that each request sees what `ingest` and other commands have done."""
        return ReviewArchive(self._db, options=self._options)

    def url(self, page: str = "", **query: object) -> str:
        return self.home + page + (f"?{urlencode(query)}" if query else "")

    def render(self, template: str, **view: object) -> str:
        saved, self.saved = self.saved, None
        return self._templates.get_template(template).render(view, saved=saved, today=date.today())

    def asset(self, name: str) -> str:
        """Return a style sheet or a script, which lie among the templates."""
        return Path(self._templates.get_template(name).filename or "").read_text(encoding="utf-8")
