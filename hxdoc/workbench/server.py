"""The workbench as a web application, on the loopback address alone."""

import dataclasses
import errno
import hashlib
import logging
import secrets
import socket
from collections.abc import Callable
from pathlib import Path
from typing import Any

import waitress
from flask import Flask, Response
from pydantic import ValidationError
from werkzeug.exceptions import HTTPException

from hxdoc.design.source import LARGEST_DESIGN
from hxdoc.errors import Problem, RefusedError
from hxdoc.report.fonts import math_font_for_browsers
from hxdoc.resources import TEMPLATES
from hxdoc.workbench.folder import ChangedOnDiskError, Folder
from hxdoc.workbench.guards import guard
from hxdoc.workbench.lanes import SupersededError, problems_in
from hxdoc.workbench.routes import LARGEST_REPORT, Calculations, file_routes

_LOOPBACK = "127.0.0.1"
_PORTS = range(20_000, 30_000)
_THREADS = 12  # most of them only wait for a lane


def application(
    folder: Folder, calculations: Calculations, port: int, token: str, first: str | None = None
) -> Flask:
    """The page, its files and all that it calls."""
    app = Flask(__name__, static_folder=TEMPLATES / "workbench", static_url_path="/static")
    app.config["MAX_CONTENT_LENGTH"] = 2 * LARGEST_DESIGN
    app.json.sort_keys = False  # type: ignore[attr-defined]
    guard(app, port, token)
    app.register_blueprint(file_routes(folder, first), url_prefix="/api")
    app.register_blueprint(calculations.routes(), url_prefix="/api")
    app.register_error_handler(Exception, _as_problems)

    @app.get("/")
    def page() -> Response:
        return app.send_static_file("index.html")

    @app.get("/maths.woff")
    def font() -> Response:
        return Response(math_font_for_browsers(), mimetype="font/woff")

    return app


def _as_problems(error: Exception) -> tuple[dict[str, Any], int]:
    if isinstance(error, SupersededError):
        return {"superseded": True}, 409
    if isinstance(error, HTTPException):
        problems, status = [Problem(error.description or error.name)], error.code or 400
    elif isinstance(error, ValidationError):
        problems, status = [Problem("this request is malformed", "reload the page")], 400
    elif isinstance(error, OSError):
        problems, status = [Problem(f"the folder cannot be used: {error.strerror}")], 422
    else:
        problems = problems_in(error)
        status = 409 if isinstance(error, ChangedOnDiskError) else 422
    return {"problems": [dataclasses.asdict(each) for each in problems]}, status


def serve(path: Path, port: int | None, announce: Callable[[str], object]) -> None:
    """Runs until Ctrl-C. `path` is a folder or a design, and `announce` gets the address."""
    if not path.exists():
        raise RefusedError(f"there is no {path}", "name a design file or a folder, or neither")
    folder, first = (Folder(path), None) if path.is_dir() else (Folder(path.parent), path.name)
    if first:
        folder.design(first)
    calculations, token = Calculations(folder), secrets.token_urlsafe(24)
    with _listening(folder, port) as listener:
        port = listener.getsockname()[1]
        app = application(folder, calculations, port, token, first)
        logging.getLogger("waitress").setLevel(logging.ERROR)
        server = waitress.create_server(
            app, sockets=[listener], threads=_THREADS, max_request_body_size=LARGEST_REPORT
        )
        calculations.warm_up()
        # What follows "#" stays in the browser, and so is in no log.
        announce(f"http://{_LOOPBACK}:{port}/#{token}")
        try:
            server.run()
        finally:
            calculations.close()


def _listening(folder: Folder, port: int | None) -> socket.socket:
    """A folder keeps its port, since the browser keeps unsaved work by address."""
    digest = hashlib.sha256(bytes(folder.path)).digest()
    usual = _PORTS[int.from_bytes(digest[:4]) % len(_PORTS)]
    try:
        return socket.create_server((_LOOPBACK, usual if port is None else port))
    except OSError as error:
        if port is None:
            return socket.create_server((_LOOPBACK, 0))
        reason = "is taken" if error.errno == errno.EADDRINUSE else "cannot be used"
        raise RefusedError(f"port {port} {reason}", "leave --port out, or name another") from None
