"""Builds and serves the desk's web application: its routes, its _guard, and the pages that explain a refusal."""

import hmac
import secrets
import socket
from functools import partial
from pathlib import Path

from flask import Flask, Response, request
from flask.typing import ResponseReturnValue
from pydantic import ValidationError
from waitress.server import create_server
from werkzeug.exceptions import HTTPException, InternalServerError, NotFound

from jse_notices.archive.archive import Archive
from jse_notices.desk import deciding, pages
from jse_notices.desk.state import Desk
from jse_notices.errors import InputError, JseNoticesError, RecordChanged
from jse_notices.model.limits import MEGABYTE
from jse_notices.model.options import Options

_ASSETS = ("page.css", "desk.css", "notice.js", "desk.js")
_MEDIA_TYPES = {".css": "text/css", ".js": "text/javascript"}

LOOPBACK = "127.0.0.1"
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; img-src data:; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'",
    "X-Content-Type-Options": "nosniff",
    # With no-referrer, a browser would send its own forms with the Origin "null".
    "Referrer-Policy": "same-origin",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Cache-Control": "no-store",
}


def create_app(db: Path, options: Options, token: str, by: str) -> Flask:
    """Return the application. Every path starts with the token, and `by` is the name that the first form offers."""
    app, desk = Flask(__name__, static_folder=None), Desk(db, options, f"/{token}/", by)
    _guard(app, token)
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


def _guard(app: Flask, token: str) -> None:
    """Refuse any request that lacks the token or comes from another site.

    The token is the first part of every path, because a cookie would also go to every other port of this host.
    """

    @app.before_request
    def refuse_strangers() -> Response | None:
        problem = _problem(token)
        return Response(problem, 403, mimetype="text/plain") if problem else None

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response


def _problem(token: str) -> str | None:
    host, port = request.headers.get("Host"), request.environ["SERVER_PORT"]
    if host not in (f"{LOOPBACK}:{port}", f"localhost:{port}"):
        return f"The desk answers only as {LOOPBACK}:{port}. Open the address that `review serve` printed."
    origin = request.headers.get("Origin")
    if origin != f"http://{host}" and (origin is not None or request.method not in ("GET", "HEAD")):
        return "The request did not come from the desk's own page. Use the page, or the `review` commands."
    if not hmac.compare_digest(request.path.split("/")[1].encode(errors="replace"), token.encode()):
        return (
            "This address lacks the desk's token, which is new at each start. Open the one that `review serve` printed."
        )
    return None


class DeskServer:
    """The desk's web server. It listens at `address` from the moment it is made, on any free port if `port` is 0."""

    def __init__(self, db: Path, options: Options, port: int = 0, by: str = "") -> None:
        Archive(db).close()  # This reports a wrong path at once, and not later in the browser.
        try:
            listener = socket.create_server((LOOPBACK, port))
        except OSError as cause:
            raise InputError(f"Port {port} cannot be used: {cause.strerror}. Give another with --port.") from cause
        token = secrets.token_urlsafe(24)
        self.address = f"http://{LOOPBACK}:{listener.getsockname()[1]}/{token}/"
        app = create_app(db, options, token, by)
        self._server = create_server(app, sockets=[listener], threads=8, max_request_body_size=MEGABYTE)

    def run(self) -> None:
        """Answer requests until Ctrl-C is pressed."""
        self._server.run()
