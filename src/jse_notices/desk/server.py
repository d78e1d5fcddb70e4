"""Serves the desk on the loopback address."""

import secrets
import socket
from pathlib import Path

from waitress.server import create_server

from jse_notices.archive.archive import Archive
from jse_notices.desk.app import create_app
from jse_notices.desk.guard import LOOPBACK
from jse_notices.errors import InputError
from jse_notices.model.limits import MEGABYTE
from jse_notices.model.options import Options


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
