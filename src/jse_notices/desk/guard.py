"""Keeps other web pages, and other users of this machine, out of the desk."""

import hmac

from flask import Flask, Response, request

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


def guard(app: Flask, token: str) -> None:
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
