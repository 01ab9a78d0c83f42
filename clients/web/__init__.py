"""The pages that a server serves, and a tournament's report."""

from pathlib import Path

PAGES = Path(__file__).parent / "static"


def page_address(server_url: str, path: str = "/") -> str:
    return "http" + server_url.removeprefix("ws").rstrip("/") + path
