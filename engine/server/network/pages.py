"""The browser's files. They are read once, so no address ever reaches the file system."""

import hashlib
import re
from http import HTTPStatus
from pathlib import Path
from typing import NamedTuple

from websockets import Headers, Request, Response

_TYPES = {
    ".html": "text/html",
    ".css": "text/css",
    ".js": "text/javascript",
    ".svg": "image/svg+xml",
}
_PAGE = re.compile(r"/|/(match|tournament)/[^/]+/?")
_PROTECTION = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; "
    "img-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; "
    "frame-ancestors 'none'; require-trusted-types-for 'script'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
}


class _File(NamedTuple):
    content: bytes
    type: str
    tag: str


def _read(path: Path) -> _File:
    content = path.read_bytes()
    return _File(content, _TYPES[path.suffix], f'"{hashlib.sha256(content).hexdigest()[:16]}"')


class Pages:
    def __init__(self, folder: Path) -> None:
        self._files = {
            f"/static/{path.relative_to(folder).as_posix()}": _read(path)
            for path in folder.rglob("*")
            if path.suffix in _TYPES
        }

    def answer(self, path: str, request: Request) -> Response | None:
        if not (file := self._files.get("/static/index.html" if _PAGE.fullmatch(path) else path)):
            return None
        is_known = file.tag in request.headers.get_all("If-None-Match")
        status = HTTPStatus.NOT_MODIFIED if is_known else HTTPStatus.OK
        own = {
            "Content-Type": f"{file.type}; charset=utf-8",
            "Content-Length": str(len(file.content)),
            "Cache-Control": "no-cache",
            "ETag": file.tag,
            "Connection": "close",
        }
        body = b"" if is_known or request.method == "HEAD" else file.content
        return Response(status, status.phrase, Headers(_PROTECTION | own), body)
