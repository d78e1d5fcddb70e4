"""Builds the desk's web application: its routes, its guard, and the pages that explain a refusal."""

from functools import partial
from pathlib import Path

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException, InternalServerError, NotFound

from jse_notices.desk import deciding, pages
from jse_notices.desk.guard import guard
from jse_notices.desk.state import Desk
from jse_notices.errors import JseNoticesError, RecordChanged
from jse_notices.model.options import Options

_ASSETS = ("page.css", "desk.css", "notice.js", "desk.js")
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript"}


def create_app(db: Path, options: Options, token: str, by: str) -> Flask:
    """Return the application. Every path starts with the token, and `by` is the name that the first form offers."""
    app, desk = Flask(__name__, static_folder=None), Desk(db, options, f"/{token}/", by)
    guard(app, token)
    routes = (
        ("GET", "", pages.home),
        ("GET", "held", pages.queue),
        ("GET", "calendar", pages.calendar),
        ("GET", "search", pages.search),
        ("GET", "record", pages.record),
        ("GET", "sentences", pages.sentences),
        ("GET", "log", pages.log),
        ("GET", "assets/<name>", _asset),
        ("POST", "preview", deciding.preview),
        ("POST", "save", deciding.save),
    )
    for method, path, view in routes:
        app.add_url_rule(desk.home + path, view.__name__, partial(view, desk), methods=[method])
    for error in (JseNoticesError, ValidationError, HTTPException):
        app.register_error_handler(error, partial(_refusal, desk))
    return app


def _asset(desk: Desk, name: str) -> Response:
    if name not in _ASSETS:
        raise NotFound
    return Response(desk.asset(name), mimetype=_MEDIA_TYPES[Path(name).suffix])


def _refusal(desk: Desk, cause: Exception) -> ResponseReturnValue:
    """Only our own errors are written for an analyst, so any other gets a message here."""
    is_decision = request.method == "POST"
    status = 409 if isinstance(cause, RecordChanged) else (cause.code if isinstance(cause, HTTPException) else 400)
    if isinstance(cause, JseNoticesError):
        message = str(cause)
    elif isinstance(cause, InternalServerError):
        message = "The desk failed. The window in which you started it has the details, for a bug report."
    else:
        message = "The form is incomplete. Open the page again." if is_decision else "The desk has no such page."
    page = desk.render("refusal.html", message=message, is_stale=status == 409, is_decision=is_decision)
    return page, status or 400
