"""The desk's pages. Each request opens the archive anew, so that it sees what commands and `ingest` have done."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue
from pydantic import ValidationError
from werkzeug.exceptions import NotFound

from jse_notices.archive.archive import Archive
from jse_notices.archive.models import FeedEntry, Waiting
from jse_notices.desk import proposals
from jse_notices.desk.case_view import case_view
from jse_notices.desk.guard import guard
from jse_notices.desk.proposals import Preview, Proposal
from jse_notices.errors import JseNoticesError, RecordChanged
from jse_notices.model.derived import key_date
from jse_notices.model.event import Event
from jse_notices.model.options import Options
from jse_notices.model.wordings import wording_id
from jse_notices.report.views import Row, templates
from jse_notices.write.summaries import describe_event

_ASSETS = {
    "page.css": "css",
    "desk.css": "css",
    "list.js": "javascript",
    "notice.js": "javascript",
    "desk.js": "javascript",
}
_DECISIONS_SHOWN = 200


def create_app(db: Path, options: Options, token: str, by: str) -> Flask:
    app, desk = Flask(__name__, static_folder=None), _Desk(db, options, f"/{token}/", by)
    guard(app, token)
    pages: dict[str, Callable[..., ResponseReturnValue]] = {
        "": desk.queue,
        "record": desk.case,
        "sentences": desk.sentences,
        "log": desk.log,
        "assets/<name>": desk.asset,
    }
    for path, page in pages.items():
        app.add_url_rule(desk.home + path, view_func=page)
    app.add_url_rule(f"{desk.home}preview", view_func=desk.preview, methods=["POST"])
    app.add_url_rule(f"{desk.home}save", view_func=desk.save, methods=["POST"])
    app.register_error_handler(JseNoticesError, desk.refusal)
    app.register_error_handler(ValidationError, desk.refusal)
    return app


class _Desk:
    """One token is one person, so their name and their last decision are kept here, and no cookie is needed."""

    def __init__(self, db: Path, options: Options, home: str, by: str) -> None:
        self.home, self._by, self._password = home, by, options.password
        self._saved: list[Preview] = []
        self._open = partial(Archive, db, options=options)
        self._templates = templates("jse_notices.desk")
        self._templates.globals |= {"home": home, "archive_name": db.name, "layout": "desk.html"}
        self._templates.filters |= {"terms": describe_event, "day": key_date, "wording_id": wording_id}

    def _render(self, template: str, **view: object) -> str:
        saved, self._saved = self._saved, []
        return self._templates.get_template(template).render(view, saved=saved)

    def asset(self, name: str) -> Response:
        if name not in _ASSETS or self._templates.loader is None:
            raise NotFound
        return Response(self._templates.loader.get_source(self._templates, name)[0], mimetype=f"text/{_ASSETS[name]}")

    def queue(self) -> str:
        with self._open() as archive:
            return self._render("queue.html", rows=list(map(self._row, archive.waiting())))

    def _row(self, waiting: Waiting) -> Row:
        return Row(
            link=f"{self.home}record?id={waiting.id}",
            needs_person=True,
            status="follow_up" if waiting.concerns else "held" if waiting.held else waiting.status,
            number=waiting.notice or "",
            day=waiting.ex_date,
            shares=" ".join(waiting.underlyings),
            what="",
            why=waiting.reason,
            path=waiting.path,
        )

    def case(self) -> str:
        with self._open() as archive:
            case = archive.case(request.args.get("id", "").strip())
            queue = [waiting.id for waiting in archive.waiting()]
            at = queue.index(case.id) if case.id in queue else -1
            steps = {"previous": queue[: max(at, 0)][-1:], "next": queue[at + 1 :][:1]}
            return self._render("case.html", **case_view(archive, case, self._password), **steps)

    def sentences(self) -> str:
        with self._open() as archive:
            return self._render("sentences.html", unknown=archive.wordings(), accepted=archive.wordings(accepted=True))

    def log(self) -> str:
        with self._open() as archive:
            return self._render("log.html", decisions=archive.decisions()[::-1][:_DECISIONS_SHOWN])

    def preview(self) -> str:
        with self._open() as archive:
            proposal, changes = proposals.proposed(archive, request.form)
            effect = proposals.preview(archive, proposal)
            wordings = archive.wordings(accepted=proposal.action == "revoke") if proposal.wording else []
            return self._render(
                "preview.html",
                proposal=proposal,
                changes=changes,
                effect=effect,
                earlier=[_earlier(archive, entry) for entry in effect.entries],
                record=archive.record(proposal.record) if proposal.record else None,
                wording=next((wording for wording in wordings if wording.id == proposal.wording), None),
                by=self._by,
                reason=request.form.get("reason", ""),
            )

    def save(self) -> ResponseReturnValue:
        form = request.form
        proposal = Proposal.model_validate_json(form["proposal"])
        with self._open() as archive:
            effect = proposals.save(archive, proposal, form["digest"], form["by"], form["reason"])
        self._by, self._saved = form["by"].strip(), [effect]
        page = f"record?id={effect.waiting.id}" if effect.waiting else "" if proposal.record else "sentences"
        return Response(status=201, headers={"Location": self.home + page})

    def refusal(self, cause: Exception) -> ResponseReturnValue:
        is_stale = isinstance(cause, RecordChanged)
        message = str(cause) if isinstance(cause, JseNoticesError) else "The form is incomplete. Open the page again."
        page = self._render("refusal.html", message=message, is_stale=is_stale, is_decision=request.method == "POST")
        return page, 409 if is_stale else 400


def _earlier(archive: Archive, entry: FeedEntry) -> Event | None:
    """The event as it was last fed, where this entry amends it."""
    if entry.action != "amended" or entry.supersedes is None:
        return None
    return next(archive.events(after=entry.supersedes.cursor - 1)).event
