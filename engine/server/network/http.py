"""Plain HTTP on the server's port: the pages, health, metrics, and who may open a WebSocket."""

import ipaddress
from http import HTTPStatus
from urllib.parse import urlsplit

from websockets import Request, Response
from websockets.asyncio.server import ServerConnection

from plyground.engine.server.network.connection import Connection
from plyground.engine.server.network.handlers import RequestHandler
from plyground.engine.server.network.pages import Pages


def _is_loopback(host: str | None) -> bool:
    try:
        return host == "localhost" or ipaddress.ip_address(host or "").is_loopback
    except ValueError:
        return False


class HttpEndpoint:
    def __init__(self, handler: RequestHandler) -> None:
        self.connections: set[Connection] = set()
        self._handler = handler
        self._pages = Pages(handler.settings.pages) if handler.settings.pages else None

    def check(self, connection: ServerConnection, request: Request) -> Response | None:
        """An answer in place of the handshake, if there is to be one."""
        path = request.path.partition("?")[0]
        if path == "/healthz":
            if not self._handler.pool.supervisor.ready:
                return connection.respond(
                    HTTPStatus.SERVICE_UNAVAILABLE, "no search worker is ready\n"
                )
            return connection.respond(HTTPStatus.OK, "ok\n")
        if path == "/metrics":
            from plyground.engine.server.network.metrics import Metrics  # slow to import

            return connection.respond(
                HTTPStatus.OK, Metrics(self._handler, len(self.connections)).text()
            )
        hosts = request.headers.get_all("Host")
        if self._pages and "Upgrade" not in request.headers:
            # A page that could not connect would only say that the connection is lost.
            origins = (f"{scheme}://{host}" for scheme in ("http", "https") for host in hosts)
            if not any(self._trusts(origin, hosts) for origin in origins):
                return connection.respond(
                    HTTPStatus.FORBIDDEN, "the pages are not served under this name; see --origin\n"
                )
            missing = HTTPStatus.NOT_FOUND, "there is no such page\n"
            return self._pages.answer(path, request) or connection.respond(*missing)
        if not all(self._trusts(origin, hosts) for origin in request.headers.get_all("Origin")):
            return connection.respond(
                HTTPStatus.FORBIDDEN, "this origin is not allowed; see --origin\n"
            )
        if len(self.connections) >= self._handler.settings.max_connections:
            return connection.respond(HTTPStatus.SERVICE_UNAVAILABLE, "too many connections\n")
        return None

    def _trusts(self, origin: str, hosts: list[str]) -> bool:
        settings = self._handler.settings
        if {origin.lower(), "*"} & {allowed.lower().rstrip("/") for allowed in settings.origins}:
            return True
        # Some libraries name the server itself. So would a page whose domain has been pointed at
        # this machine, which a server meant only for this machine must turn away.
        try:
            parts = urlsplit(origin)
        except ValueError:
            return False
        return [parts.netloc] == hosts and (
            not _is_loopback(settings.host.lower()) or _is_loopback(parts.hostname)
        )
