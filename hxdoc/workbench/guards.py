"""Keeps other programs and other web pages out of the workbench."""

import hmac

from flask import Flask, Response, abort, request

_TOKEN_HEADER = "X-Hxdoc-Token"
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; base-uri 'none'; form-action 'none'; "
        "frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


def guard(app: Flask, port: int, token: str) -> None:
    """Only the page's own files, which hold nothing of the user's, need no token."""
    hosts = [f"{name}:{port}" for name in ("127.0.0.1", "localhost")]

    @app.before_request
    def refuse_strangers() -> None:
        # Another site can make its own name lead to this machine, but cannot change that name.
        if (host := request.headers.get("Host")) not in hosts:
            abort(403, "this server answers only under the address that it printed")
        if request.headers.get("Origin", f"http://{host}") != f"http://{host}":
            abort(403, "this server answers only its own page")
        given = request.headers.get(_TOKEN_HEADER, "").encode("utf-8", "replace")
        is_public = request.endpoint in ("page", "static", "font")
        if not (is_public or hmac.compare_digest(given, token.encode())):
            abort(401, "open the address that `hxdoc serve` printed last")

    @app.after_request
    def restrict(response: Response) -> Response:
        response.headers.update(_HEADERS)
        return response
